// The TypeScript twin of csrc/kernels/order/scan.c. All four scans are the running minimum of a key:
// the value or its magnitude, times a sign that is -1 for a maximum.

import type { FloatArray } from "../native/library.ts";

export type ExtremumLoop = (
  sign: number,
  ofMagnitudes: boolean,
  skipNaN: boolean,
  N: number,
  x: FloatArray,
  strideX: number,
  offsetX: number,
  y: FloatArray,
  strideY: number,
  offsetY: number,
) => void;

function fillNaN(N: number, y: FloatArray, stride: number, offset: number): void {
  if (stride === 1 && N > 32) y.fill(NaN, offset, offset + N);
  else for (; N > 0; N--, offset += stride) y[offset] = NaN;
}

// One loop twice: V8 makes a loop that has seen both types of array slower.
export const scanDoubles: ExtremumLoop = (sign, abs, skipNaN, N, x, strideX, i, y, strideY, j) => {
  for (let least = Infinity, best = sign * least; N > 0; N--, i += strideX, j += strideY) {
    const value = abs ? Math.abs(x[i]) : x[i], key = sign * value;
    if (key < least || (key === least && 1 / key < 0)) least = key, best = value;
    else if (key !== key && !skipNaN) return fillNaN(N, y, strideY, j);
    y[j] = best;
  }
};

export const scanFloats: ExtremumLoop = (sign, abs, skipNaN, N, x, strideX, i, y, strideY, j) => {
  for (let least = Infinity, best = sign * least; N > 0; N--, i += strideX, j += strideY) {
    const value = abs ? Math.abs(x[i]) : x[i], key = sign * value;
    if (key < least || (key === least && 1 / key < 0)) least = key, best = value;
    else if (key !== key && !skipNaN) return fillNaN(N, y, strideY, j);
    y[j] = best;
  }
};
