// Moving variances: the twin of csrc/kernels/windows/moving_variance.c, which gives the method.

import { SQUARES_SCALE } from "../common/compensated.ts";
import type { NumericArray } from "../common/numeric_array.ts";
import { type MovingOptions, overWindows } from "./series.ts";
import { slidingAlgorithm, type WindowStatistic } from "./sliding.ts";

/** Its variant is the standard deviation. */
const SPREADS: WindowStatistic = {
  rescueScale: SQUARES_SCALE,

  backwards({ values, scale, skipNaN, suffixes }, suffix, start, length) {
    let { count, centre, drift, squares } = suffix;
    for (let j = length - 1; j >= 0; j--) {
      suffixes[4 * j] = count;
      suffixes[4 * j + 1] = centre;
      suffixes[4 * j + 2] = drift;
      suffixes[4 * j + 3] = count * squares - drift * drift;
      const value = values[start + j] * scale;
      if (skipNaN && value !== value) continue;
      if (++count === 1) centre = value;
      drift += value - centre;
      squares += (value - centre) * (value - centre);
    }
    suffix.count = count, suffix.centre = centre, suffix.drift = drift, suffix.squares = squares;
  },

  forwards(pass, prefix, start, length, results, at) {
    const { values, scale, variant: wantsRoot, skipNaN, minCount, suffixes } = pass;
    const unscale = 1 / scale;
    let { count, centre, drift, squares } = prefix;
    for (let j = 0; j < length; j++) {
      const value = values[start + j] * scale;
      if (!skipNaN || value === value) {
        if (++count === 1) centre = value;
        drift += value - centre;
        squares += (value - centre) * (value - centre);
      }
      const before = suffixes[4 * j], counted = before + count;
      const a = before || 1, b = count || 1;
      const spreads = b * suffixes[4 * j + 3] + a * (count * squares - drift * drift);
      const gap = before * count * (centre - suffixes[4 * j + 1]) +
        (before * drift - count * suffixes[4 * j + 2]);
      const variance = Math.abs(counted * spreads + gap * gap) /
        (a * b * (counted * (counted > 1 ? counted - 1 : 1)));
      if (counted < minCount) results[at + j] = NaN;
      else if (wantsRoot) results[at + j] = Math.sqrt(variance) * unscale;
      else results[at + j] = variance * unscale * unscale;
    }
    prefix.count = count, prefix.centre = centre, prefix.drift = drift, prefix.squares = squares;
  },

  settle(side) {
    const centre = side.centre + side.drift / (side.count || 1);
    const move = centre - side.centre;
    const drift = side.drift - side.count * move;
    side.squares -= move * (side.drift + drift);
    side.centre = centre;
    side.drift = drift;
  },
};

const VARIANCE = /* @__PURE__ */ slidingAlgorithm("moving_variance", SPREADS, false);
const STDEV = /* @__PURE__ */ slidingAlgorithm("moving_stdev", SPREADS, true);

/**
 * The sample variance of the last W values, at each place of `x`. It is exactly 0 for a constant
 * window, and for a single value.
 *
 * @example
 * ```ts
 * import { movingVariance } from "@stridewise/core";
 *
 * movingVariance([1e17, 40, 46, 46], 2);
 * // returns <Float64Array>[0, ~5e33, 18, 0]
 * ```
 */
export function movingVariance(x: NumericArray, W: number, options?: MovingOptions): Float64Array {
  return overWindows("compute movingVariance", VARIANCE, x, W, 0, options);
}

/**
 * The sample standard deviation of the last W values, at each place of `x`.
 *
 * @example
 * ```ts
 * import { movingStdev } from "@stridewise/core";
 *
 * movingStdev([2, 4, 6, 8], 3, { minCount: 3 });
 * // returns <Float64Array>[NaN, NaN, 2, 2]
 * ```
 */
export function movingStdev(x: NumericArray, W: number, options?: MovingOptions): Float64Array {
  return overWindows("compute movingStdev", STDEV, x, W, 0, options);
}
