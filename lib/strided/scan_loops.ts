// The TypeScript twin of csrc/kernels/order/scan.c. All four scans are the running minimum of a key: the
// value or its magnitude, times a sign that is -1 for a maximum.

import {
  checkElements,
  elementOf,
  hasAccessors,
  type NumericArray,
} from "../common/numeric_array.ts";
import type { Mapping } from "../native/kernel.ts";
import type { FloatArray } from "../native/library.ts";

/** How many elements go by between looks for a NaN, after which there is no more to read. */
const STRETCH = 256;

/** Goes on from the result `before`, and returns the last result. */
export type Loop = (
  sign: number,
  ofMagnitudes: boolean,
  before: number,
  N: number,
  x: FloatArray,
  strideX: number,
  offsetX: number,
  y: FloatArray,
  strideY: number,
  offsetY: number,
) => number;

// One loop twice: V8 makes a loop that has seen many types of array several times slower. A key
// takes over if it is less, or -0 against a zero, or NaN; and nothing else takes over from NaN.
export const scanDoubles: Loop = (sign, abs, before, N, x, strideX, i, y, strideY, j) => {
  let least = sign * before;
  for (let best = sign * least; N > 0; N--, i += strideX, j += strideY) {
    const value = abs ? Math.abs(x[i]) : x[i], key = sign * value;
    if (key <= least ? key < least || 1 / key < 0 : key !== key) least = key, best = value;
    y[j] = best;
  }
  return sign * least;
};

export const scanIndexed: Loop = (sign, abs, before, N, x, strideX, i, y, strideY, j) => {
  let least = sign * before;
  for (let best = sign * least; N > 0; N--, i += strideX, j += strideY) {
    const value = abs ? Math.abs(x[i]) : x[i], key = sign * value;
    if (key <= least ? key < least || 1 / key < 0 : key !== key) least = key, best = value;
    y[j] = best;
  }
  return sign * least;
};

/** Lets the loops index an array that has accessors. */
function indexable(action: string, array: NumericArray): FloatArray {
  if (!hasAccessors(array)) return array as FloatArray;
  return new Proxy({} as FloatArray, {
    get: (_, index) => elementOf(action, array, Number(index)),
    set: (_, index, value: number) => (array.set(value, Number(index)), true),
  });
}

/** Scans arrays of any kind, whose bounds are checked. */
export function scanArrays(
  action: string,
  sign: number,
  ofMagnitudes: boolean,
  mapping: Mapping,
): void {
  const { N, strideX, offsetX, strideY, offsetY } = mapping;
  checkElements(action, N, mapping.x as NumericArray, strideX, offsetX);
  const x = indexable(action, mapping.x as NumericArray);
  const y = indexable(action, mapping.y as NumericArray);
  const loop = x instanceof Float64Array && y instanceof Float64Array ? scanDoubles : scanIndexed;
  for (let done = 0, last = sign * Infinity; done < N; done += STRETCH) {
    const i = offsetX + done * strideX, j = offsetY + done * strideY;
    if (Number.isNaN(last) && strideY === 1 && ArrayBuffer.isView(y)) {
      y.fill(NaN, j, offsetY + N);
      return;
    }
    last = loop(
      sign,
      ofMagnitudes,
      last,
      Math.min(STRETCH, N - done),
      x,
      strideX,
      i,
      y,
      strideY,
      j,
    );
  }
}
