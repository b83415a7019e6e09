/** A Float64Array that is appended to. */
export class GrowingArray {
  values = new Float64Array(1024);
  length = 0;

  /** Makes room for `count` more values, and returns the index of the first. */
  extend(count: number): number {
    const start = this.length;
    this.length += count;
    if (this.length > this.values.length) {
      const larger = new Float64Array(Math.max(this.length, 2 * this.values.length));
      larger.set(this.values);
      this.values = larger;
    }
    return start;
  }

  append(values: ArrayLike<number>): void {
    const start = this.extend(values.length);
    this.values.set(values, start);
  }

  /** A copy of exactly its length, with `tail` added. */
  copy(tail: ArrayLike<number> = []): Float64Array {
    const copy = new Float64Array(this.length + tail.length);
    copy.set(this.values.subarray(0, this.length));
    copy.set(tail, this.length);
    return copy;
  }
}
