// The TypeScript twin of csrc/kernels/order/scan.c. All four scans are the running minimum of a key:
// the value or its magnitude, times a sign that is -1 for a maximum.

import type { FloatArray } from "../native/library.ts";
import { fillNaN } from "./output.ts";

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

// One loop twice: V8 makes a loop that has seen both types of array slower. Of two zeros, the last
// test keeps -0 if either is.
export const scanDoubles: ExtremumLoop = (
  direction,
  abs,
  skipNaN,
  N,
  x,
  strideX,
  i,
  y,
  strideY,
  j,
) => {
  const sign = +direction, ofMagnitudes = abs === true;
  let least = sign * (ofMagnitudes ? Math.abs(x[i]) : x[i]);
  for (; N > 0; N--, i += strideX, j += strideY) {
    const key = sign * (ofMagnitudes ? Math.abs(x[i]) : x[i]);
    if (key < least) least = key;
    else if (!(key > least)) {
      if (key !== key && !skipNaN) break;
      if (key === 0) least = -(-least - key);
    }
    y[j] = sign * least;
  }
  fillNaN(N, y, strideY, j);
};

export const scanFloats: ExtremumLoop = (
  direction,
  abs,
  skipNaN,
  N,
  x,
  strideX,
  i,
  y,
  strideY,
  j,
) => {
  const sign = +direction, ofMagnitudes = abs === true;
  let least = sign * (ofMagnitudes ? Math.abs(x[i]) : x[i]);
  for (; N > 0; N--, i += strideX, j += strideY) {
    const key = sign * (ofMagnitudes ? Math.abs(x[i]) : x[i]);
    if (key < least) least = key;
    else if (!(key > least)) {
      if (key !== key && !skipNaN) break;
      if (key === 0) least = -(-least - key);
    }
    y[j] = sign * least;
  }
  fillNaN(N, y, strideY, j);
};
