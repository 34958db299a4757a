/** The seed of every property test, so that a failure repeats. */
export const SEED = 20_261_221;

/** A repeatable source of doubles in [0, 1) with 53 random bits, from a 32-bit counter hash. */
export function seededRandom(seed: number = SEED): () => number {
  let counter = seed | 0;
  const next = () => {
    let bits = counter = (counter + 0x9e3779b9) | 0;
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return (bits ^ (bits >>> 16)) >>> 0;
  };
  return () => ((next() >>> 5) * 2 ** 26 + (next() >>> 6)) / 2 ** 53;
}
