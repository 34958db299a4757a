// Moving variances and standard deviations.

import { equip } from "./accumulator.ts";
import { DEVIATION_SCALE } from "./compensated.ts";
import { WindowSum } from "./moving_sum.ts";
import { fitTails, Ring, RingFollower } from "./ring.ts";
import { readMeanArguments, readMovingPairArguments, withWindow } from "./settings.ts";
import type { Accumulator, AccumulatorOptions, PairOutput } from "./types.ts";

/**
 * The variance of a window. Head and tails grow by the update of Youngs and Cramer and are joined
 * by the formula of Chan, Golub and LeVeque, so only squares are added and the relative error is
 * of the order of W ulp at worst. Each is shifted by its own first value, which is in the window
 * as long as any of its values is: an offset costs no accuracy, and equal values give exactly 0.
 */
export class WindowVariance extends RingFollower {
  /** As of the last `update`. */
  variance = NaN;
  private readonly scale: number = NaN;
  private readonly meanIsKnown: boolean;
  private count = 0;
  /** The first counted value, or the known mean. */
  private shift = NaN;
  private shiftedSum = 0;
  /** The sum of squared deviations from the mean. */
  private squares = 0;
  /** Rows of count, shifted sum and squares. */
  private tails: Float64Array = new Float64Array(3);
  private tailShift = NaN;
  /** The same window scaled down, which is followed only while this one is not finite. */
  private scaled: WindowVariance | undefined;

  constructor(ring: Ring, scale = 1) {
    super(ring);
    this.scale = scale;
    this.meanIsKnown = ring.settings.mean !== undefined;
    this.shift = (ring.settings.mean ?? NaN) * scale;
  }

  /** As of the last `update`, and finite even where the variance overflows. */
  get stdev(): number {
    const { variance } = this;
    if (variance !== Infinity) return Math.sqrt(variance);
    return Math.sqrt(this.scaled!.variance) / DEVIATION_SCALE;
  }

  update(): void {
    const { ring } = this;
    if (this.lap !== ring.lap) this.startLap();
    while (this.next < ring.end) this.include(this.next++);
    const { tails, count: headCount } = this;
    const row = 3 * ring.tailLength();
    const tailCount = tails[row];
    const count = headCount + tailCount;
    const pairs = headCount * tailCount;
    let squares = this.squares + tails[row + 2];
    if (pairs > 0 && this.meanIsKnown === false) {
      const gap = pairs * (this.shift - this.tailShift) +
        (tailCount * this.shiftedSum - headCount * tails[row + 1]);
      squares += gap * gap / (pairs * count);
    }
    this.variance = squares / (count > 1 && this.meanIsKnown === false ? count - 1 : count);
    if (!(squares < Infinity)) this.updateScaled();
  }

  private updateScaled(): void {
    if (this.scale !== 1) {
      this.variance = NaN; // only an infinity or NaN keeps scaled squares from being finite
      return;
    }
    const scaled = this.scaled ??= new WindowVariance(this.ring, DEVIATION_SCALE);
    scaled.update();
    this.variance = scaled.variance / DEVIATION_SCALE / DEVIATION_SCALE;
  }

  private include(index: number): void {
    const x = this.ring.values[index] * this.scale;
    if (x !== x && this.skipNaN) return;
    const count = this.count++;
    const shifted = x - this.shift;
    if (this.meanIsKnown === true) {
      this.squares += shifted * shifted;
    } else if (count === 0) {
      this.shift = x;
      this.squares = x * 0 + 0; // NaN unless x is finite
    } else {
      const gap = count * shifted - this.shiftedSum;
      this.squares += gap * gap / (count * (count + 1));
      this.shiftedSum += shifted;
    }
  }

  private startLap(): void {
    const { end, lastEnd, lap } = this.ring;
    const tails = this.tails = fitTails(this.tails, this.ring, 3);
    this.count = this.shiftedSum = this.squares = 0;
    for (let i = lastEnd - 1, row = 3; i >= end; i--, row += 3) {
      this.include(i);
      tails[row] = this.count;
      tails[row + 1] = this.shiftedSum;
      tails[row + 2] = this.squares;
    }
    this.tailShift = this.shift;
    this.count =
      this.shiftedSum =
      this.squares =
      this.next =
        0;
    this.lap = lap;
  }
}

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
  const ring = new Ring(withWindow(readMeanArguments("incrmvariance", mean, options), W));
  const spread = new WindowVariance(ring);
  return equip(ring, function (x?: number) {
    if (arguments.length > 0) ring.push(+x!);
    else if (ring.end === 0) return null;
    spread.update();
    return spread.variance;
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
  const ring = new Ring(withWindow(readMeanArguments("incrmstdev", mean, options), W));
  const spread = new WindowVariance(ring);
  return equip(ring, function (x?: number) {
    if (arguments.length > 0) ring.push(+x!);
    else if (ring.end === 0) return null;
    spread.update();
    return spread.stdev;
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
  const ring = new Ring(settings);
  const [total, spread] = [new WindowSum(ring, "mean"), new WindowVariance(ring)];
  return equip(ring, function (x?: number) {
    if (arguments.length > 0) ring.push(+x!);
    else if (ring.end === 0) return null;
    total.update();
    spread.update();
    out[0] = total.mean;
    out[1] = spread.variance;
    return out;
  });
}
