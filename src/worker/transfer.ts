const handedOver = new WeakSet<object>();

/** Marks a partial result whose arrays the job will not touch again, so that they move uncopied. */
export function handOver<Value extends object>(value: Value): Value {
  handedOver.add(value);
  return value;
}

export function isHandedOver(value: unknown): boolean {
  return typeof value === 'object' && value !== null && handedOver.has(value);
}

/** The buffers of the typed arrays near the top of a value. */
export function buffersIn(value: unknown, found = new Set<ArrayBuffer>(), depth = 3) {
  if (ArrayBuffer.isView(value)) found.add(value.buffer as ArrayBuffer);
  else if (typeof value === 'object' && value && depth > 0) {
    for (const part of Object.values(value)) buffersIn(part, found, depth - 1);
  }
  return found;
}
