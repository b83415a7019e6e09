/** A bijection of 32-bit integers with full avalanche: MurmurHash3's finaliser. */
function scramble(bits: number): number {
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

const GOLDEN = 0x9e3779b9;

/** Standard normal draws that depend on the seed and the step alone, so a replay needs no state. */
export function fillGaussian(out: Float64Array, seed: number, step: number): void {
  const key = scramble(scramble(step + 1) ^ scramble(seed + GOLDEN));
  for (let i = 0; i < out.length; i += 2) {
    const first = scramble(key ^ scramble(i + 1)) >>> 0;
    const second = scramble((key + GOLDEN) ^ scramble(i + 2)) >>> 0;
    // Box–Muller
    const radius = Math.sqrt(-2 * Math.log((first + 0.5) / 2 ** 32));
    const angle = (2 * Math.PI * second) / 2 ** 32;
    out[i] = radius * Math.cos(angle);
    if (i + 1 < out.length) out[i + 1] = radius * Math.sin(angle);
  }
}
