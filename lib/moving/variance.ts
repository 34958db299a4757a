// Moving variances: the twin of csrc/kernels/windows/moving_variance.c, which gives the method.

import type { Series } from "../common/input/mod.ts";
import { NativeKernel } from "../native/kernel.ts";
import { overWindows, type WindowStatistic } from "./driver.ts";
import type { SpreadOptions } from "./options.ts";
import { prefix, SETTLE_EVERY, type SidedStatistic, slideSides, suffixes } from "./pivots.ts";

/** Its variant is the standard deviation. */
const SPREADS: SidedStatistic = {
  fields: 4,

  backwards({ job: { x }, scaleX, chunk, chunkEnd }, start) {
    const rows = suffixes;
    let row = 4 * (chunkEnd - chunk);
    let count = rows[row], centre = rows[row + 1], drift = rows[row + 2], squares = rows[row + 3];
    for (let place = chunkEnd - 1; place >= start; place--) {
      const value = x[place] * scaleX;
      if (value === value) {
        if (++count === 1) centre = value;
        drift += value - centre;
        squares += (value - centre) * (value - centre);
      }
      if ((place - chunk) % SETTLE_EVERY === 0) {
        const mean = centre + drift / (count || 1), move = mean - centre;
        squares -= move * (drift + (drift -= count * move));
        centre = mean;
      }
      row -= 4;
      rows[row] = count, rows[row + 1] = centre, rows[row + 2] = drift, rows[row + 3] = squares;
    }
  },

  forwards(pass, k) {
    const { job, edges, variant: wantsRoot, scaleX, isMending, pivot, chunk, chunkEnd } = pass;
    const { x, y, skipNaN, minCount, correction } = job,
      { first, count: last, starts, ends } = edges;
    const rows = suffixes, unscale = 1 / scaleX;
    let { end } = pass,
      count = prefix[0],
      centre = prefix[1],
      drift = prefix[2],
      squares = prefix[3];
    for (; k < last && starts[k] <= chunkEnd; k++) {
      for (; end < ends[k]; end++) {
        if ((end - pivot) % SETTLE_EVERY === 0) {
          const mean = centre + drift / (count || 1), move = mean - centre;
          squares -= move * (drift + (drift -= count * move));
          centre = mean;
        }
        const value = x[end] * scaleX;
        if (value !== value) continue;
        if (++count === 1) centre = value;
        drift += value - centre;
        squares += (value - centre) * (value - centre);
      }
      if (isMending && y[first + k] === y[first + k]) continue;
      const row = 4 * (starts[k] - chunk), before = rows[row], driftBefore = rows[row + 2];
      const counted = before + count, a = Math.max(before, 1), b = Math.max(count, 1);
      const spreads = b * (before * rows[row + 3] - driftBefore * driftBefore) +
        a * (count * squares - drift * drift);
      const gap = before * count * (centre - rows[row + 1]) +
        (before * drift - count * driftBefore);
      const variance = Math.abs(counted * spreads + gap * gap) /
        (a * b * (counted * Math.max(counted - correction, 1)));
      const isSpoilt = counted < minCount || (!skipNaN && counted < end - starts[k]);
      if (isSpoilt || variance === Infinity) y[first + k] = NaN;
      else if (wantsRoot) y[first + k] = Math.sqrt(variance) * unscale;
      else y[first + k] = variance * unscale * unscale;
    }
    pass.end = end, prefix[0] = count, prefix[1] = centre, prefix[2] = drift, prefix[3] = squares;
    return k;
  },
};

const VARIANCE: WindowStatistic = {
  takesCorrection: true,
  countKernel: /* @__PURE__ */ new NativeKernel("moving_variance"),
  timeKernel: /* @__PURE__ */ new NativeKernel("timed_variance"),
  byEdges: (job, edges) => slideSides(SPREADS, job, edges, false),
};
const STDEV: WindowStatistic = {
  takesCorrection: true,
  countKernel: /* @__PURE__ */ new NativeKernel("moving_stdev"),
  timeKernel: /* @__PURE__ */ new NativeKernel("timed_stdev"),
  byEdges: (job, edges) => slideSides(SPREADS, job, edges, true),
};

/**
 * The variance of the last W values, at each place of `x`: of a sample, or with `correction: 0` of a
 * population. It is exactly 0 for a constant window, and for a single value.
 *
 * @example
 * ```ts
 * import { movingVariance } from "@stridewise/core";
 *
 * movingVariance([1e17, 40, 46, 46], 2);
 * // returns <Float64Array>[0, ~5e33, 18, 0]
 * ```
 */
export function movingVariance(x: Series, W: number, options?: SpreadOptions): Float64Array {
  return overWindows("compute movingVariance", VARIANCE, { x }, W, options);
}

/**
 * The standard deviation of the last W values, at each place of `x`: of a sample, or with
 * `correction: 0` of a population.
 *
 * @example
 * ```ts
 * import { movingStdev } from "@stridewise/core";
 *
 * movingStdev([2, 4, 6, 8], 3, { minCount: 3 });
 * // returns <Float64Array>[NaN, NaN, 2, 2]
 *
 * movingStdev([1, 2, 2, 1], 4, { correction: 0 }).at(-1);
 * // returns 0.5
 * ```
 */
export function movingStdev(x: Series, W: number, options?: SpreadOptions): Float64Array {
  return overWindows("compute movingStdev", STDEV, { x }, W, options);
}
