// All the moving moments and extrema at once, over one ring.

import { midpoint, span } from "../common/interval.ts";
import { equip } from "./accumulator.ts";
import { WindowExtremum } from "./moving_extrema.ts";
import { WindowSum } from "./moving_sum.ts";
import { WindowVariance } from "./moving_variance.ts";
import { openRing } from "./ring.ts";
import type { Accumulator, AccumulatorOptions, MovingSummary } from "./types.ts";

/**
 * Returns an accumulator of a summary of the last `W` values. It returns `{}` before the first
 * value, and the same object each time after it.
 *
 * @example
 * ```ts
 * import { incrmsummary } from "@stridewise/core/incr";
 *
 * const summary = incrmsummary(3);
 * summary(); // returns {}
 * summary.pushAll([100, 3, 5]);
 * const { mean, stdev, range } = summary(7);
 * mean; // returns 5
 * stdev; // returns 2
 * range; // returns 4
 * ```
 */
export function incrmsummary(
  W: number,
  options?: AccumulatorOptions,
): Accumulator<MovingSummary, "incrmsummary", Partial<MovingSummary>> {
  const ring = openRing("incrmsummary", W, options);
  const [total, spread] = [new WindowSum(ring, "mean"), new WindowVariance(ring)];
  const [least, greatest] = [new WindowExtremum(ring, "min"), new WindowExtremum(ring, "max")];
  const empty = {};
  const summary: MovingSummary = {
    window: W,
    sum: NaN,
    mean: NaN,
    variance: NaN,
    stdev: NaN,
    min: NaN,
    max: NaN,
    range: NaN,
    midrange: NaN,
  };
  return equip(ring, function (x?: number) {
    if (arguments.length > 0) ring.push(+x!);
    else if (ring.end === 0) return empty;
    total.update();
    spread.update();
    const min = least.read();
    const max = greatest.read();
    summary.window = W;
    summary.sum = total.sum;
    summary.mean = total.mean;
    summary.variance = spread.variance;
    summary.stdev = spread.stdev;
    summary.min = min;
    summary.max = max;
    summary.range = span(min, max);
    summary.midrange = midpoint(min, max);
    return summary;
  });
}
