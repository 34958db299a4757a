// Moving variances and standard deviations.

import { equip } from "./accumulator.ts";
import { readMeanArguments, readMovingPairArguments, withWindow } from "./settings.ts";
import type { Accumulator, AccumulatorOptions, PairOutput } from "./types.ts";
import { WindowMoments } from "./window_moments.ts";

/**
 * Returns an accumulator of the unbiased sample variance of the last `W` values. It is 0 for one
 * value or equal ones, and NaN while an infinity is among them.
 *
 * @example
 * ```ts
 * import { incrmvariance } from "@stridewise/core/incr";
 *
 * const variance = incrmvariance(2);
 * variance.pushAll([2.1e17, 2.6e17, 40, 46]); // returns 18
 * ```
 */
export function incrmvariance(
  W: number,
  options?: AccumulatorOptions,
): Accumulator<number, "incrmvariance">;
/** The same about a known `mean`, which divides by the count and not by one less. */
export function incrmvariance(
  W: number,
  mean: number | undefined,
  options?: AccumulatorOptions,
): Accumulator<number, "incrmvariance">;
export function incrmvariance(
  W: number,
  mean?: unknown,
  options?: unknown,
): Accumulator<number, "incrmvariance"> {
  const settings = withWindow(readMeanArguments("incrmvariance", mean, options), W);
  const moments = new WindowMoments(settings, "variance");
  return equip(moments, function (x?: number) {
    if (arguments.length > 0) moments.push(+x!);
    else if (moments.end === 0) return null;
    return moments.variance;
  });
}

/**
 * Returns an accumulator of the corrected sample standard deviation of the last `W` values.
 *
 * @example
 * ```ts
 * import { incrmstdev } from "@stridewise/core/incr";
 *
 * const stdev = incrmstdev(3);
 * stdev.pushAll([3e15, 2, 4, 6]); // returns 2
 * ```
 */
export function incrmstdev(
  W: number,
  options?: AccumulatorOptions,
): Accumulator<number, "incrmstdev">;
/** The same about a known `mean`, which divides by the count and not by one less. */
export function incrmstdev(
  W: number,
  mean: number | undefined,
  options?: AccumulatorOptions,
): Accumulator<number, "incrmstdev">;
export function incrmstdev(
  W: number,
  mean?: unknown,
  options?: unknown,
): Accumulator<number, "incrmstdev"> {
  const settings = withWindow(readMeanArguments("incrmstdev", mean, options), W);
  const moments = new WindowMoments(settings, "variance");
  return equip(moments, function (x?: number) {
    if (arguments.length > 0) moments.push(+x!);
    else if (moments.end === 0) return null;
    return moments.stdev;
  });
}

/**
 * Returns an accumulator of the mean and the unbiased sample variance of the last `W` values. It
 * returns the same array each time.
 *
 * @example
 * ```ts
 * import { incrmmeanvar } from "@stridewise/core/incr";
 *
 * const moments = incrmmeanvar(3);
 * moments.pushAll([100, 3, 5, 7]); // returns [ 5, 4 ]
 * ```
 */
export function incrmmeanvar(
  W: number,
  options?: AccumulatorOptions,
): Accumulator<[number, number], "incrmmeanvar">;
/** The same, writing both results into `out`. */
export function incrmmeanvar<Out extends PairOutput>(
  out: Out,
  W: number,
  options?: AccumulatorOptions,
): Accumulator<Out, "incrmmeanvar">;
export function incrmmeanvar(...args: unknown[]): Accumulator<PairOutput, "incrmmeanvar"> {
  const [out, settings] = readMovingPairArguments("incrmmeanvar", args);
  const moments = new WindowMoments(settings, "all");
  return equip(moments, function (x?: number) {
    if (arguments.length > 0) moments.push(+x!);
    else if (moments.end === 0) return null;
    out[0] = moments.mean;
    out[1] = moments.variance;
    return out;
  });
}
