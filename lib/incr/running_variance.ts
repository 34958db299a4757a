// The variance and the standard deviation of a whole stream.

import { SQUARES_SCALE, sumError } from "../common/compensated.ts";
import { equipMergeable, type MergeableState, outOfLine } from "./accumulator.ts";
import { Tally } from "./running_sum.ts";
import { readMeanArguments, type Settings } from "./settings.ts";
import type { Fields } from "./snapshot.ts";
import type { AccumulatorOptions, MergeableAccumulator } from "./types.ts";

/** The values are scaled down once their squared deviations sum to this. */
const LARGE = 2 ** 1020;

/**
 * Welford's update and the merge of Chan, Golub and LeVeque. The mean, `center - excess`, and the
 * sum of squared deviations, `squares + rest`, are kept in twice the precision, so that neither an
 * offset nor the count costs accuracy. All are of the values times `scale`.
 */
export class RunningVariance extends Tally implements MergeableState {
  squares = 0;
  /** Of the last update or merge: `squares` before it, and the new values' mean less the old. */
  priorSquares = NaN;
  gap = NaN;
  /** Unless the mean is known, NaN before the first value, which so takes the rare path. */
  private center = NaN;
  private excess = 0;
  private rest = 0;
  private scale = 1;
  /** 1 if the mean is estimated, which costs a degree of freedom, and 0 if it is known. */
  private readonly correction: number = 1;
  private x = NaN;

  constructor(settings: Settings) {
    super(settings);
    this.center = settings.mean ?? NaN;
    this.correction = settings.mean === undefined ? 1 : 0;
  }

  private get scaledVariance(): number {
    const { count } = this;
    return (this.squares + this.rest) / (count > 1 ? count - this.correction : count);
  }

  get variance(): number {
    const { scaledVariance, scale } = this;
    return scale === 1 ? scaledVariance : scaledVariance / scale / scale;
  }

  get stdev(): number {
    const root = Math.sqrt(this.scaledVariance);
    return this.scale === 1 ? root : root / this.scale;
  }

  pushAll(values: Float64Array): void {
    for (let i = 0; i < values.length; i++) this.push(values[i]);
  }

  push(x: number): void {
    const { center, excess, squares } = this;
    const count = this.count + 1;
    const gap = x * this.scale - center + excess;
    const step = gap * (this.correction / count);
    const term = gap * (gap - step);
    const total = squares + term;
    if (!(total < LARGE)) {
      this.x = x;
      return outOfLine(this, this.absorbRare);
    }
    const nextCenter = this.center = center - excess;
    this.excess = nextCenter - center + excess - step;
    this.rest += squares - total + term;
    this.squares = total;
    this.count = count;
    this.priorSquares = squares;
    this.gap = gap;
  }

  /** The first value, a NaN or an infinity now or earlier, or squares near overflow. */
  private absorbRare(): void {
    const { x } = this;
    if (x !== x && this.settings.skipNaN) {
      this.skipped = true;
    } else if (this.count === 0 && this.correction === 1 && Number.isFinite(x)) {
      this.center = x;
      this.count = 1;
    } else if (Number.isFinite(x) && this.squares >= 0 && this.scale === 1) {
      this.scaleDown();
      this.push(x);
    } else {
      this.squares = NaN;
      this.count++;
    }
  }

  private scaleDown(): void {
    if (this.scale !== 1) return;
    const scale = this.scale = SQUARES_SCALE;
    this.center *= scale;
    this.excess *= scale;
    this.squares = this.squares * scale * scale;
    this.rest = this.rest * scale * scale;
  }

  merge(other: RunningVariance): void {
    if (this.count === 0 && other.count > 0) return void this.load(other.save());
    if (other.count === 0) return this.mergeCount(other);
    const gap = other.center - this.center - (other.excess - this.excess);
    const step = gap * (other.count / (this.count + other.count));
    const term = other.squares + gap * step * this.count;
    const total = this.squares + term;
    if (this.scale !== other.scale || (this.scale === 1 && !(total < LARGE))) {
      this.scaleDown();
      other.scaleDown();
      return this.merge(other);
    }
    const advance = step - this.excess;
    const center = this.center + advance;
    this.excess = -sumError(this.center, advance, center);
    this.center = center;
    this.rest += other.rest + sumError(this.squares, term, total);
    this.priorSquares = this.squares;
    this.squares = total;
    this.gap = gap;
    this.mergeCount(other);
  }

  override save(): Fields {
    return {
      ...super.save(),
      mean: this.center,
      meanExcess: this.excess,
      squares: this.squares,
      squaresRest: this.rest,
      momentsScaled: this.scale !== 1,
    };
  }

  override load(fields: Fields): string | undefined {
    this.center = fields.mean as number;
    this.excess = fields.meanExcess as number;
    this.squares = fields.squares as number;
    this.rest = fields.squaresRest as number;
    this.scale = fields.momentsScaled ? SQUARES_SCALE : 1;
    return this.squares < 0 ? "its sum of squares is negative" : super.load(fields);
  }
}

/**
 * Returns an accumulator of the unbiased sample variance of a whole stream. It is 0 for one value
 * or equal ones, and NaN for good after an infinity.
 *
 * @example
 * ```ts
 * import { incrvariance } from "@stridewise/core/incr";
 *
 * const variance = incrvariance();
 * variance.pushAll([1e9 + 3, 1e9 + 5, 1e9 + 7]); // returns 4
 * ```
 */
export function incrvariance(
  options?: AccumulatorOptions,
): MergeableAccumulator<number, "incrvariance">;
/** The same about a known `mean`, which divides by the count and not by one less. */
export function incrvariance(
  mean: number | undefined,
  options?: AccumulatorOptions,
): MergeableAccumulator<number, "incrvariance">;
export function incrvariance(
  mean?: unknown,
  options?: unknown,
): MergeableAccumulator<number, "incrvariance"> {
  const spread = new RunningVariance(readMeanArguments("incrvariance", mean, options));
  return equipMergeable(spread, function (x?: number) {
    if (arguments.length > 0) spread.push(+x!);
    else if (spread.isEmpty()) return null;
    return spread.variance;
  });
}

/**
 * Returns an accumulator of the corrected sample standard deviation of a whole stream.
 *
 * @example
 * ```ts
 * import { incrstdev } from "@stridewise/core/incr";
 *
 * const stdev = incrstdev();
 * stdev.pushAll([3, 5, 7]); // returns 2
 * ```
 */
export function incrstdev(options?: AccumulatorOptions): MergeableAccumulator<number, "incrstdev">;
/** The same about a known `mean`, which divides by the count and not by one less. */
export function incrstdev(
  mean: number | undefined,
  options?: AccumulatorOptions,
): MergeableAccumulator<number, "incrstdev">;
export function incrstdev(
  mean?: unknown,
  options?: unknown,
): MergeableAccumulator<number, "incrstdev"> {
  const spread = new RunningVariance(readMeanArguments("incrstdev", mean, options));
  return equipMergeable(spread, function (x?: number) {
    if (arguments.length > 0) spread.push(+x!);
    else if (spread.isEmpty()) return null;
    return spread.stdev;
  });
}
