// Exponentially weighted means, variances and standard deviations.

import { SQUARES_SCALE } from "../common/compensated.ts";
import { equip, outOfLine, type State } from "./accumulator.ts";
import { readSettings, type Settings, withAlpha } from "./settings.ts";
import type { Fields } from "./snapshot.ts";
import type { Accumulator, AccumulatorOptions } from "./types.ts";

/**
 * The mean is `high - excess`, in twice the precision, so that small steps are not lost at a large
 * offset. The excess is subtracted, not added, because -0 - 0 keeps its sign.
 */
class ExponentialMean implements State {
  /** NaN before the first value, which so takes the path of the rare cases. */
  high = NaN;
  excess = 0;
  /** Whether a value has been counted, and whether a NaN was skipped before any was. */
  counted = false;
  private skipped = false;
  private readonly alpha: number = NaN;
  private x = NaN;
  readonly settings: Settings;

  constructor(settings: Settings) {
    this.settings = settings;
    this.alpha = settings.alpha!;
  }

  get mean(): number {
    return this.high - this.excess;
  }

  isEmpty(): boolean {
    return !this.counted && !this.skipped;
  }

  pushAll(values: Float64Array): void {
    for (let i = 0; i < values.length; i++) this.push(values[i]);
  }

  push(x: number): void {
    const { alpha, high, excess } = this;
    const deviation = x - high + excess;
    if (!(Math.abs(deviation) < Infinity)) {
      this.x = x;
      return outOfLine(this, this.absorbRare);
    }
    // Step from whichever of the old mean and x weighs more, lest the step cancel it.
    const base = this.high = alpha > 0.5 ? x : high - excess;
    const rest = alpha > 0.5 ? (1 - alpha) * deviation : base - high + excess - alpha * deviation;
    // Left to decay on a constant stream, the excess would end as a subnormal, which is slow.
    this.excess = Math.abs(rest) > Math.abs(base) * 2 ** -200 ? rest : 0;
  }

  /** The first value, a NaN or an infinity on either side, or a deviation that overflows. */
  private absorbRare(): void {
    const { x, alpha, mean } = this;
    if (x !== x && this.settings.skipNaN) {
      this.skipped = !this.counted;
      return;
    }
    if (!this.counted || x !== x) this.high = x;
    else if (mean !== mean || alpha === 0) this.high = mean;
    else this.high = alpha === 1 ? x : (1 - alpha) * mean + alpha * x;
    this.excess = 0;
    this.counted = true;
    this.skipped = false;
  }

  save(): Fields {
    const { counted, high, excess } = this;
    return { started: !this.isEmpty(), counted, mean: high, meanExcess: excess };
  }

  load(fields: Fields): string | undefined {
    this.counted = fields.counted as boolean;
    this.skipped = fields.started as boolean && !this.counted;
    this.high = fields.mean as number;
    this.excess = fields.meanExcess as number;
    if (!this.counted && !Number.isNaN(this.high)) return "it has a mean of no values";
    if (this.counted && !fields.started) return "it has counted values, but has not started";
  }
}

/** West's update, `variance = (1 - alpha) * (variance + alpha * deviation^2)`. */
class ExponentialVariance implements State {
  private readonly center: ExponentialMean;
  private readonly alpha: number = NaN;
  /** The variance of the values times `scale`. */
  private spread = NaN;
  /** Below 1 only while the variance is near overflow or past it, from where it decays again. */
  private scale = 1;
  private x = NaN;
  readonly settings: Settings;

  constructor(settings: Settings) {
    this.settings = settings;
    this.center = new ExponentialMean(settings);
    this.alpha = settings.alpha!;
  }

  get variance(): number {
    return this.scale === 1 ? this.spread : this.spread / this.scale / this.scale;
  }

  get stdev(): number {
    return this.scale === 1 ? Math.sqrt(this.spread) : Math.sqrt(this.spread) / this.scale;
  }

  isEmpty(): boolean {
    return this.center.isEmpty();
  }

  push(x: number): void {
    this.x = x;
    this.absorb();
  }

  pushAll(values: Float64Array): void {
    for (let i = 0; i < values.length; i++) this.push(values[i]);
  }

  private absorb(): void {
    const { x, alpha, center, spread } = this;
    const deviation = x - center.high + center.excess;
    const square = deviation * deviation;
    // 1 - alpha is exact only from 0.5 up. Below that, its error would bias every decay alike.
    const next = alpha > 0.5
      ? (1 - alpha) * (spread + alpha * square)
      : spread + alpha * ((1 - alpha) * square - spread);
    if (!(next < Infinity && this.scale === 1)) return outOfLine(this, this.absorbRare);
    this.spread = next;
    center.push(x);
  }

  /** The first value, a NaN or an infinity on either side, or a variance near overflow. */
  private absorbRare(): void {
    const { x, alpha, center } = this;
    const isFirst = !center.counted;
    const deviation = x * SQUARES_SCALE - center.high * SQUARES_SCALE +
      center.excess * SQUARES_SCALE;
    center.push(x);
    if (x !== x && this.settings.skipNaN) return;
    if (!Number.isFinite(center.mean) || isFirst || alpha === 0 || alpha === 1) {
      this.spread = Number.isFinite(center.mean) ? 0 : NaN;
      this.scale = 1;
      return;
    }
    const rescale = SQUARES_SCALE / this.scale;
    const spread = (1 - alpha) * (this.spread * rescale * rescale + alpha * deviation * deviation);
    const isLarge = spread > 2 ** -200;
    this.scale = isLarge ? SQUARES_SCALE : 1;
    this.spread = isLarge ? spread : spread / SQUARES_SCALE / SQUARES_SCALE;
  }

  save(): Fields {
    return { ...this.center.save(), variance: this.spread, varianceScaled: this.scale !== 1 };
  }

  load(fields: Fields): string | undefined {
    this.spread = fields.variance as number;
    this.scale = fields.varianceScaled ? SQUARES_SCALE : 1;
    return this.spread < 0 ? "its variance is negative" : this.center.load(fields);
  }
}

/**
 * Returns an accumulator of the exponentially weighted mean. The first value starts the mean, and
 * each later one has the weight `alpha`, in [0, 1].
 *
 * @example
 * ```ts
 * import { increwmean } from "@stridewise/core/incr";
 *
 * const mean = increwmean(0.25);
 * mean(8); // returns 8
 * mean(4); // returns 7
 * ```
 */
export function increwmean(
  alpha: number,
  options?: AccumulatorOptions,
): Accumulator<number, "increwmean"> {
  const center = new ExponentialMean(withAlpha(readSettings("increwmean", options), alpha));
  return equip(center, function (x?: number) {
    if (arguments.length > 0) center.push(+x!);
    else if (center.isEmpty()) return null;
    return center.mean;
  });
}

/**
 * Returns an accumulator of the exponentially weighted variance, about the mean that `increwmean`
 * gives and without a correction for bias.
 *
 * @example
 * ```ts
 * import { increwvariance } from "@stridewise/core/incr";
 *
 * const variance = increwvariance(0.25);
 * variance(8); // returns 0
 * variance(4); // returns 3
 * ```
 */
export function increwvariance(
  alpha: number,
  options?: AccumulatorOptions,
): Accumulator<number, "increwvariance"> {
  const spread = new ExponentialVariance(withAlpha(readSettings("increwvariance", options), alpha));
  return equip(spread, function (x?: number) {
    if (arguments.length > 0) spread.push(+x!);
    else if (spread.isEmpty()) return null;
    return spread.variance;
  });
}

/**
 * Returns an accumulator of the square root of the exponentially weighted variance.
 *
 * @example
 * ```ts
 * import { increwstdev } from "@stridewise/core/incr";
 *
 * const stdev = increwstdev(0.5);
 * stdev(8); // returns 0
 * stdev(4); // returns 2
 * ```
 */
export function increwstdev(
  alpha: number,
  options?: AccumulatorOptions,
): Accumulator<number, "increwstdev"> {
  const spread = new ExponentialVariance(withAlpha(readSettings("increwstdev", options), alpha));
  return equip(spread, function (x?: number) {
    if (arguments.length > 0) spread.push(+x!);
    else if (spread.isEmpty()) return null;
    return spread.stdev;
  });
}
