// Moving medians and quantiles.

import { interpolate } from "../common/interval.ts";
import type { NumericArray } from "../common/numeric_array.ts";
import { checkProbability } from "../common/parameters.ts";
import { NativeKernel } from "../native/kernel.ts";
import { RankHeaps } from "./rank_heaps.ts";
import { type MovingOptions, overWindows, type SeriesAlgorithm } from "./series.ts";

const QUANTILE: SeriesAlgorithm = {
  kernel: /* @__PURE__ */ new NativeKernel("moving_quantile"),
  inPlace(values, { window, parameter: p, skipNaN, minCount }) {
    const heaps = new RankHeaps(values, window, p);
    for (let i = 0; i < window; i++) heaps.slideBack();
    for (let i = values.length - 1; i >= 0; i--) {
      const { count } = heaps;
      if (count < minCount || (!skipNaN && count < Math.min(i + 1, window))) {
        values[i] = NaN;
      } else {
        const position = (count - 1) * p, fraction = position - Math.floor(position);
        values[i] = fraction === 0 ? heaps.below : interpolate(heaps.below, heaps.above, fraction);
      }
      heaps.slideBack();
    }
  },
};

/**
 * The median of the last W values, at each place of `x`.
 *
 * @example
 * ```ts
 * import { movingMedian } from "@stridewise/core";
 *
 * movingMedian([5, 1, 900, 3, 4], 3);
 * // returns <Float64Array>[5, 3, 5, 3, 4]
 * ```
 */
export function movingMedian(x: NumericArray, W: number, options?: MovingOptions): Float64Array {
  return overWindows("compute movingMedian", QUANTILE, x, W, 0.5, options);
}

/**
 * The p-quantile of the last W values, at each place of `x`. Between two values it interpolates
 * linearly, as NumPy does by default.
 *
 * @example
 * ```ts
 * import { movingQuantile } from "@stridewise/core";
 *
 * movingQuantile([10, 20, 30, 40], 3, 0.75);
 * // returns <Float64Array>[10, 17.5, 25, 35]
 * ```
 */
export function movingQuantile(
  x: NumericArray,
  W: number,
  p: number,
  options?: MovingOptions,
): Float64Array {
  checkProbability("compute movingQuantile", p);
  return overWindows("compute movingQuantile", QUANTILE, x, W, p, options);
}
