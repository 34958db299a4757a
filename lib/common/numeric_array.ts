import { gather, type NumericArray } from "./input/mod.ts";

export { type AccessorArray, gather, lengthOf, type NumericArray } from "./input/mod.ts";

/** Throws if one of N strided elements is no number. */
export function checkElements(
  action: string,
  N: number,
  x: NumericArray,
  stride: number,
  offset: number,
): void {
  if (!ArrayBuffer.isView(x)) gather(action, N, x, stride, offset, new Float64Array(N));
}
