// What all moving statistics share: their options, their checks, and the choice of back end.

import { describe } from "../common/describe.ts";
import { typedArrayName } from "../common/typed_array.ts";
import { checkElements, gather, lengthOf, type NumericArray } from "../common/numeric_array.ts";
import { checkAlpha, checkOptionKeys, checkWindow, readSkipNaN } from "../common/parameters.ts";
import type { NativeKernel, WindowSettings } from "../native/kernel.ts";

/** The options of every moving and exponentially weighted statistic. */
export interface MovingOptions {
  /** Leave NaN out, though it keeps its place in a window. By default it makes the result NaN. */
  skipNaN?: boolean;
  /** Below this many counted values the result is NaN. From 1, the default, to the window. */
  minCount?: number;
  /** Where to write the results: as long as the input, and it may be the input. */
  out?: Float64Array;
}

export interface SeriesAlgorithm {
  kernel: NativeKernel;
  /** The TypeScript twin of the kernel. It replaces one or more values by their results. */
  inPlace(values: Float64Array, settings: WindowSettings): void;
}

/** The length from which a call into C pays (docs/performance.md). */
const NATIVE_FROM = 16;

function readMinCount(action: string, window: number, minCount: unknown = 1): number {
  if (typeof minCount === "number" && Number.isInteger(minCount)) {
    if (minCount >= 1 && minCount <= window) return minCount;
  }
  const allowed = window === Infinity ? "a positive integer" : `an integer from 1 to ${window}`;
  throw new (typeof minCount === "number" ? RangeError : TypeError)(
    `Cannot ${action}: minCount must be ${allowed}, but is ${describe(minCount)}`,
  );
}

function checkOut(action: string, out: Float64Array, length: number): void {
  if (typedArrayName(out) !== "Float64Array") {
    throw new TypeError(`Cannot ${action}: out must be a Float64Array, but is ${describe(out)}`);
  }
  const outLength = lengthOf(action, "out", out);
  if (outLength !== length) {
    throw new RangeError(`Cannot ${action}: out has length ${outLength}, and x has ${length}`);
  }
}

function copyInto(action: string, N: number, x: NumericArray, y: Float64Array): void {
  if (x === y) return;
  // `set` is right however the two overlap.
  if (ArrayBuffer.isView(x)) y.set(x as ArrayLike<number>);
  else gather(action, N, x, 1, 0, y);
}

function overSeries(
  action: string,
  { kernel, inPlace }: SeriesAlgorithm,
  x: NumericArray,
  window: number,
  parameter: number,
  options: MovingOptions = {},
): Float64Array {
  checkOptionKeys(action, options, ["skipNaN", "minCount", "out"]);
  const { out } = options;
  const skipNaN = readSkipNaN(action, options.skipNaN);
  const minCount = readMinCount(action, window, options.minCount);
  const N = lengthOf(action, "x", x);
  if (out !== undefined) {
    checkOut(action, out, N);
    // The copy checks them too, but only after it has begun to write.
    checkElements(action, N, x, 1, 0);
  }
  const y = out ?? new Float64Array(N);
  if (N === 0) return y;

  if (typedArrayName(x) !== "Float64Array") {
    copyInto(action, N, x, y);
    x = y;
  }
  const settings = { window: Math.min(window, N), parameter, skipNaN, minCount };
  const isFresh = out === undefined && x !== y;
  if (N < NATIVE_FROM || !kernel.series({ x: x as Float64Array, y, isFresh, ...settings })) {
    copyInto(action, N, x, y);
    inPlace(y, settings);
  }
  return y;
}

/** Runs a statistic of a moving window over `x`. */
export function overWindows(
  action: string,
  algorithm: SeriesAlgorithm,
  x: NumericArray,
  window: number,
  p: number,
  options?: MovingOptions,
): Float64Array {
  checkWindow(action, window);
  return overSeries(action, algorithm, x, window, p, options);
}

/** Runs an exponentially weighted statistic over `x`. */
export function withWeights(
  action: string,
  algorithm: SeriesAlgorithm,
  x: NumericArray,
  alpha: number,
  options?: MovingOptions,
): Float64Array {
  checkAlpha(action, alpha);
  return overSeries(action, algorithm, x, Infinity, alpha, options);
}
