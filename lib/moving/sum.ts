// Moving sums and means: the twin of csrc/kernels/totals/moving_sum.c.

import { meanOf, SUM_SCALE, sumError } from "../common/compensated.ts";
import type { NumericArray } from "../common/numeric_array.ts";
import { type MovingOptions, overWindows } from "./series.ts";
import { slidingAlgorithm, type WindowStatistic } from "./sliding.ts";

/** Its variant is the mean. */
const SUMS: WindowStatistic = {
  rescueScale: SUM_SCALE,

  backwards({ values, scale, skipNaN, suffixes }, suffix, start, length) {
    let { count, sum, error } = suffix;
    for (let j = length - 1; j >= 0; j--) {
      suffixes[4 * j] = count;
      suffixes[4 * j + 1] = sum;
      suffixes[4 * j + 2] = error;
      const value = values[start + j] * scale;
      if (skipNaN && value !== value) continue;
      const next = sum + value;
      error += sumError(sum, value, next);
      sum = next;
      count++;
    }
    suffix.count = count, suffix.sum = sum, suffix.error = error;
  },

  forwards(pass, prefix, start, length, results, at) {
    const { values, scale, variant: wantsMean, skipNaN, minCount, suffixes } = pass;
    const unscale = 1 / scale;
    let { count, sum, error } = prefix;
    for (let j = 0; j < length; j++) {
      const value = values[start + j] * scale;
      if (!skipNaN || value === value) {
        const next = sum + value;
        error += sumError(sum, value, next);
        sum = next;
        count++;
      }
      const counted = suffixes[4 * j] + count;
      const total = suffixes[4 * j + 1] + sum;
      const totalError = (suffixes[4 * j + 2] + error) + sumError(suffixes[4 * j + 1], sum, total);
      if (counted < minCount) results[at + j] = NaN;
      else if (scale !== 1 && !Number.isFinite(total)) results[at + j] = total;
      else if (wantsMean) results[at + j] = meanOf(total, totalError, counted) * unscale;
      else results[at + j] = (total + totalError) * unscale;
    }
    prefix.count = count, prefix.sum = sum, prefix.error = error;
  },
};

const SUM = /* @__PURE__ */ slidingAlgorithm("moving_sum", SUMS, false);
const MEAN = /* @__PURE__ */ slidingAlgorithm("moving_mean", SUMS, true);

/**
 * The compensated sum of the last W values, at each place of `x`. A value that has left the window
 * leaves no trace.
 *
 * @example
 * ```ts
 * import { movingSum } from "@stridewise/core";
 *
 * movingSum([1e17, 1, 2, 3], 2);
 * // returns <Float64Array>[1e17, 1e17, 3, 5]
 * ```
 */
export function movingSum(x: NumericArray, W: number, options?: MovingOptions): Float64Array {
  return overWindows("compute movingSum", SUM, x, W, 0, options);
}

/**
 * The mean of the last W values, at each place of `x`.
 *
 * @example
 * ```ts
 * import { movingMean } from "@stridewise/core";
 *
 * movingMean([2, 4, NaN, 8], 2, { skipNaN: true });
 * // returns <Float64Array>[2, 3, 4, 8]
 * ```
 */
export function movingMean(x: NumericArray, W: number, options?: MovingOptions): Float64Array {
  return overWindows("compute movingMean", MEAN, x, W, 0, options);
}
