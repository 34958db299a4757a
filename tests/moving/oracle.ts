// Each moving statistic computed again from its window alone.

import * as s from "../../mod.ts";
import {
  exactMean,
  exactStdev,
  exactSum,
  exactVariance,
  fromUnits,
  toUnits,
} from "../support/exact.ts";

const U = Number.EPSILON / 2;

export interface Statistic {
  moving(x: s.Series, W: number, options?: s.MovingOptions): Float64Array;
  accumulator(W: number, options: { skipNaN: boolean }): (x: number) => number;
  /** Of one or more values, none NaN. */
  exact(values: number[]): number;
  /** The relative and the absolute error allowed. */
  tolerance(values: number[]): [number, number];
}

const cancellation = (values: number[]) =>
  values.length ** 2 * exactSum(values.map((value) => Math.abs(value) * U * U)) + Number.MIN_VALUE;

function exactQuantile(values: number[], p: number): number {
  const sorted = Float64Array.from(values).sort();
  const position = (values.length - 1) * p, fraction = position % 1;
  const low = sorted[Math.floor(position)], high = sorted[Math.ceil(position)];
  if (fraction === 0) return low;
  if (!Number.isFinite(low) || !Number.isFinite(high) || (low === 0 && high === 0)) {
    return low + high;
  }
  const [weight, whole] = [toUnits(fraction), toUnits(1)];
  return fromUnits(toUnits(low) * (whole - weight) + toUnits(high) * weight, whole);
}

const largestFinite = (values: number[]) =>
  Math.max(0, ...values.filter(Number.isFinite).map(Math.abs));

function quantile(p: number): Statistic {
  return {
    moving: (x, W, options) => s.movingQuantile(x, W, p, options),
    accumulator: (W, options) => s.incrmquantile(W, p, options),
    exact: (values) => exactQuantile(values, p),
    tolerance(values) {
      const sorted = Float64Array.from(values).sort(), rank = Math.floor((values.length - 1) * p);
      return [0, 4 * U * largestFinite([...sorted.subarray(rank, rank + 2)]) + Number.MIN_VALUE];
    },
  };
}

/** Bits must match, the sign of zero too, where the tolerance is [0, 0]. */
export const STATISTICS: Record<string, Statistic> = {
  sum: {
    moving: s.movingSum,
    accumulator: s.incrmsum,
    exact: exactSum,
    tolerance: (values) => [2 * U, cancellation(values)],
  },
  mean: {
    moving: s.movingMean,
    accumulator: s.incrmmean,
    exact: exactMean,
    tolerance: (values) => [2 * U, cancellation(values)],
  },
  variance: {
    moving: s.movingVariance,
    accumulator: s.incrmvariance,
    exact: (values) => exactVariance(values, Math.min(1, values.length - 1)),
    tolerance: () => [1e-12, 4 * Number.MIN_VALUE],
  },
  stdev: {
    moving: s.movingStdev,
    accumulator: s.incrmstdev,
    exact: (values) => exactStdev(values, Math.min(1, values.length - 1)),
    tolerance: () => [1e-12, 1e-161],
  },
  min: {
    moving: s.movingMin,
    accumulator: s.incrmmin,
    exact: (values) => Math.min(...values),
    tolerance: () => [0, 0],
  },
  max: {
    moving: s.movingMax,
    accumulator: s.incrmmax,
    exact: (values) => Math.max(...values),
    tolerance: () => [0, 0],
  },
  median: {
    moving: s.movingMedian,
    accumulator: s.incrmmedian,
    exact: (values) => exactQuantile(values, 0.5),
    tolerance: () => [0, 0],
  },
  p0: quantile(0),
  p10: quantile(0.1),
  p75: quantile(0.75),
  p100: quantile(1),
};
