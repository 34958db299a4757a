// Moving minima and maxima: the twin of csrc/kernels/windows/moving_extremum.c.

import type { NumericArray } from "../common/numeric_array.ts";
import { type MovingOptions, overWindows } from "./series.ts";
import { slidingAlgorithm, type WindowStatistic } from "./sliding.ts";

/** Math.min, but several times as fast where a is the lesser. */
function minimum(a: number, b: number): number {
  return (b <= a ? b < a || 1 / b < 0 : b !== b) ? b : a;
}

/** Its variant is the maximum: the negated minimum of the negated values. */
const EXTREMA: WindowStatistic = {
  rescueScale: 1,

  backwards({ values, variant, skipNaN, suffixes }, suffix, start, length) {
    const sign = variant ? -1 : 1;
    let { count, least } = suffix;
    for (let j = length - 1; j >= 0; j--) {
      suffixes[4 * j] = count;
      suffixes[4 * j + 1] = least;
      const value = sign * values[start + j];
      if (skipNaN && value !== value) continue;
      least = minimum(least, value);
      count++;
    }
    suffix.count = count, suffix.least = least;
  },

  forwards({ values, variant, skipNaN, minCount, suffixes }, prefix, start, length, results, at) {
    const sign = variant ? -1 : 1;
    let { count, least } = prefix;
    for (let j = 0; j < length; j++) {
      const value = sign * values[start + j];
      if (!skipNaN || value === value) {
        least = minimum(least, value);
        count++;
      }
      const before = suffixes[4 * j];
      const result = before === 0 ? least : minimum(suffixes[4 * j + 1], least);
      if (before + count < minCount) results[at + j] = NaN;
      else results[at + j] = sign * result;
    }
    prefix.count = count, prefix.least = least;
  },
};

const MIN = /* @__PURE__ */ slidingAlgorithm("moving_min", EXTREMA, false);
const MAX = /* @__PURE__ */ slidingAlgorithm("moving_max", EXTREMA, true);

/**
 * The least of the last W values, at each place of `x`. -0 is below +0.
 *
 * @example
 * ```ts
 * import { movingMin } from "@stridewise/core";
 *
 * movingMin([4, 2, 5, 7], 2);
 * // returns <Float64Array>[4, 2, 2, 5]
 * ```
 */
export function movingMin(x: NumericArray, W: number, options?: MovingOptions): Float64Array {
  return overWindows("compute movingMin", MIN, x, W, 0, options);
}

/**
 * The greatest of the last W values, at each place of `x`.
 *
 * @example
 * ```ts
 * import { movingMax } from "@stridewise/core";
 *
 * movingMax([4, 2, NaN, 7, 1], 2);
 * // returns <Float64Array>[4, 4, NaN, NaN, 7]
 * ```
 */
export function movingMax(x: NumericArray, W: number, options?: MovingOptions): Float64Array {
  return overWindows("compute movingMax", MAX, x, W, 0, options);
}
