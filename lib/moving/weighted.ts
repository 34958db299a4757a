// Exponentially weighted statistics: the twin of csrc/kernels/weights/weighted.c.
//
// 1 - alpha is exact only from 0.5 up; below, its rounding would bias every step alike. So there
// the old state takes a step towards the new value, and from 0.5 up it is the other way round.

import { SQUARES_SCALE } from "../common/compensated.ts";
import type { NumericArray } from "../common/numeric_array.ts";
import { NativeKernel, type WindowSettings } from "../native/kernel.ts";
import { type MovingOptions, type SeriesAlgorithm, withWeights } from "./series.ts";

/** 2^-400: a scaled variance below this fits without its scale. */
const SMALL_ENOUGH = 3.8725919148493183e-121;

/** For a NaN, an infinity or an overflow, where a difference would be meaningless. */
function meanByDefinition(mean: number, value: number, alpha: number): number {
  if (Number.isNaN(value) || Number.isNaN(mean)) return NaN;
  return alpha === 0 ? mean : alpha === 1 ? value : (1 - alpha) * mean + alpha * value;
}

/**
 * A small step's rounding error is put back two steps later, so that a tiny alpha does not stall at
 * a large offset. Putting it back sooner would lengthen the chain that bounds the speed.
 */
function weightedMean(values: Float64Array, settings: WindowSettings): void {
  const { parameter: alpha, skipNaN, minCount } = settings;
  let mean = NaN, olderError = 0, newerError = 0, count = 0;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (value === value || !skipNaN) {
      let next: number;
      if (alpha < 0.5) {
        const move = (alpha * value + olderError) - alpha * mean;
        next = mean + move;
        olderError = newerError;
        newerError = (mean - next) + move;
      } else {
        next = value + (1 - alpha) * (mean - value);
      }
      if (!Number.isFinite(next)) {
        next = count === 0 ? value : meanByDefinition(mean, value, alpha);
        olderError = newerError = 0;
      }
      mean = next;
      count++;
    }
    values[i] = count < minCount ? NaN : mean;
  }
}

/**
 * The mean is held as its distance from the last value, so an offset in the data costs no digits.
 * While the variance is past overflow it is held scaled down, and so can decay back into range.
 */
class Spread {
  last = NaN;
  lag = NaN;
  variance = NaN;
  scale = 1;

  restart(value: number): void {
    this.last = value, this.lag = 0, this.variance = value - value, this.scale = 1;
  }

  push(value: number, alpha: number): void {
    if (this.scale === 1) {
      const { last, lag, variance } = this;
      this.#step(value, alpha);
      if (Number.isFinite(this.variance)) return;
      this.last = last, this.lag = lag, this.variance = variance;
      this.#rescale(SQUARES_SCALE);
    }
    this.#step(value, alpha);
    if (!Number.isFinite(this.variance)) this.variance = NaN;
    if (this.variance < SMALL_ENOUGH) this.#rescale(1 / SQUARES_SCALE);
  }

  #step(value: number, alpha: number): void {
    const deviation = (value * this.scale - this.last * this.scale) - this.lag;
    const square = (1 - alpha) * deviation * deviation;
    if (alpha < 0.5) {
      this.lag = alpha * deviation - deviation;
      this.variance += alpha * (square - this.variance);
    } else {
      this.lag = (alpha - 1) * deviation;
      this.variance = (1 - alpha) * this.variance + alpha * square;
    }
    this.last = value;
  }

  #rescale(factor: number): void {
    this.lag *= factor;
    this.variance = this.variance * factor * factor;
    this.scale *= factor;
  }
}

function weightedSpread(values: Float64Array, settings: WindowSettings, root: boolean): void {
  const { parameter: alpha, skipNaN, minCount } = settings;
  const spread = new Spread();
  let result = NaN, count = 0;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (value === value) {
      if (count++ === 0 || alpha === 1) spread.restart(value);
      else if (alpha > 0) spread.push(value, alpha);
      result = root ? Math.sqrt(spread.variance) : spread.variance;
      if (spread.scale !== 1) result = result / SQUARES_SCALE / (root ? 1 : SQUARES_SCALE);
    } else if (!skipNaN) {
      values.fill(NaN, i);
      return;
    }
    values[i] = count < minCount ? NaN : result;
  }
}

const MEAN: SeriesAlgorithm = {
  kernel: /* @__PURE__ */ new NativeKernel("ew_mean"),
  inPlace: weightedMean,
};
const VARIANCE: SeriesAlgorithm = {
  kernel: /* @__PURE__ */ new NativeKernel("ew_variance"),
  inPlace: (values, settings) => weightedSpread(values, settings, false),
};
const STDEV: SeriesAlgorithm = {
  kernel: /* @__PURE__ */ new NativeKernel("ew_stdev"),
  inPlace: (values, settings) => weightedSpread(values, settings, true),
};

/**
 * The exponentially weighted mean at each place of `x`. The first value starts it, and each later
 * one has the weight `alpha`, in [0, 1].
 *
 * @example
 * ```ts
 * import { ewMean } from "@stridewise/core";
 *
 * ewMean([8, 4, NaN, 11], 0.25, { skipNaN: true });
 * // returns <Float64Array>[8, 7, 7, 8]
 * ```
 */
export function ewMean(x: NumericArray, alpha: number, options?: MovingOptions): Float64Array {
  return withWeights("compute ewMean", MEAN, x, alpha, options);
}

/**
 * The exponentially weighted variance at each place of `x`, about the mean that {@linkcode ewMean}
 * gives, and without a correction for bias.
 *
 * @example
 * ```ts
 * import { ewVariance } from "@stridewise/core";
 *
 * ewVariance([8, 4], 0.25);
 * // returns <Float64Array>[0, 3]
 * ```
 */
export function ewVariance(x: NumericArray, alpha: number, options?: MovingOptions): Float64Array {
  return withWeights("compute ewVariance", VARIANCE, x, alpha, options);
}

/**
 * The square root of {@linkcode ewVariance}.
 *
 * @example
 * ```ts
 * import { ewStdev } from "@stridewise/core";
 *
 * ewStdev([8, 4], 0.5);
 * // returns <Float64Array>[0, 2]
 * ```
 */
export function ewStdev(x: NumericArray, alpha: number, options?: MovingOptions): Float64Array {
  return withWeights("compute ewStdev", STDEV, x, alpha, options);
}
