// Moving covariances and correlations: the twin of csrc/kernels/windows/moving_covariance.c.

import type { Series } from "../common/input/mod.ts";
import { NativeKernel } from "../native/kernel.ts";
import { overWindows, type WindowStatistic } from "./driver.ts";
import type { MovingOptions, SpreadOptions } from "./options.ts";
import { CHUNK, settlesAt, type SidedStatistic, slideSides } from "./pivots.ts";

// The fields of a side. A drift is a sum of deviations from a centre; the last three sum products.
const COUNT = 0, CENTRE_X = 1, CENTRE_Y = 2, DRIFT_X = 3, DRIFT_Y = 4, XX = 5, YY = 6, XY = 7;
const FIELDS = 8;
const prefix = /* @__PURE__ */ new Float64Array(FIELDS);
const suffixes = /* @__PURE__ */ new Float64Array(FIELDS * (CHUNK + 1));

/** 2^-800: a smaller sum of squares may have lost digits to underflow. */
const LEAST_SQUARES = 1.499696813895631e-241;

/** Writes at `to` the side at `from`, with one more pair unless it has a gap. */
function take(sides: Float64Array, from: number, to: number, x: number, y: number): void {
  if (x !== x || y !== y) {
    for (let f = 0; f < FIELDS; f++) sides[to + f] = sides[from + f];
    return;
  }
  const isFirst = (sides[to + COUNT] = sides[from + COUNT] + 1) === 1;
  const dx = x - (sides[to + CENTRE_X] = isFirst ? x : sides[from + CENTRE_X]);
  const dy = y - (sides[to + CENTRE_Y] = isFirst ? y : sides[from + CENTRE_Y]);
  sides[to + DRIFT_X] = sides[from + DRIFT_X] + dx;
  sides[to + DRIFT_Y] = sides[from + DRIFT_Y] + dy;
  sides[to + XX] = sides[from + XX] + dx * dx;
  sides[to + YY] = sides[from + YY] + dy * dy;
  sides[to + XY] = sides[from + XY] + dx * dy;
}

/** Moves the centres to the means. */
function settle(sides: Float64Array, at: number): void {
  const count = sides[at + COUNT], driftX = sides[at + DRIFT_X], driftY = sides[at + DRIFT_Y];
  const centreX = sides[at + CENTRE_X], centreY = sides[at + CENTRE_Y];
  const moveX = (sides[at + CENTRE_X] = centreX + driftX / (count || 1)) - centreX;
  const moveY = (sides[at + CENTRE_Y] = centreY + driftY / (count || 1)) - centreY;
  const driftsX = driftX + (sides[at + DRIFT_X] = driftX - count * moveX);
  const driftsY = driftY + (sides[at + DRIFT_Y] = driftY - count * moveY);
  sides[at + XX] -= moveX * driftsX;
  sides[at + YY] -= moveY * driftsY;
  sides[at + XY] -= (moveX * driftsY + moveY * driftsX) / 2;
}

/** How far the prefix's mean of one series lies from the suffix's, times both counts. */
function gapOf(row: number, centre: number, drift: number): number {
  const before = suffixes[row + COUNT], count = prefix[COUNT];
  return before * count * (prefix[centre] - suffixes[row + centre]) +
    (before * prefix[drift] - count * suffixes[row + drift]);
}

/** The part of a window's sum of products that lies within its two sides, on the gaps' scale. */
function within(row: number, products: number, driftA: number, driftB: number): number {
  const before = suffixes[row + COUNT], count = prefix[COUNT];
  const ofSuffix = before * suffixes[row + products] -
    suffixes[row + driftA] * suffixes[row + driftB];
  const ofPrefix = count * prefix[products] - prefix[driftA] * prefix[driftB];
  return (before + count) * (Math.max(count, 1) * ofSuffix + Math.max(before, 1) * ofPrefix);
}

function correlationOf(xx: number, yy: number, xy: number): number {
  if (!(Math.min(xx, yy) >= LEAST_SQUARES && Math.max(xx, yy, Math.abs(xy)) < Infinity)) return NaN;
  // One root gives exactly 1 for a series with itself.
  const both = xx * yy, fits = both >= LEAST_SQUARES && both < Infinity;
  return Math.max(-1, Math.min(xy / (fits ? Math.sqrt(both) : Math.sqrt(xx) * Math.sqrt(yy)), 1));
}

/** Its variant is the correlation. */
const COMOMENTS: SidedStatistic = {
  prefix,
  suffixes,

  backwards({ job: { x, other }, scaleX, scaleY, chunk, chunkEnd }, start) {
    for (let place = chunkEnd - 1; place >= start; place--) {
      const row = FIELDS * (place - chunk);
      take(suffixes, row + FIELDS, row, x[place] * scaleX, other![place] * scaleY);
      if (settlesAt(place - chunk)) settle(suffixes, row);
    }
  },

  forwards(pass, k) {
    const { job, edges, variant, scaleX, scaleY, isMending, pivot, chunk, chunkEnd } = pass;
    const { x, other, y, skipNaN, minCount, correction } = job, { first, starts, ends } = edges;
    let { end } = pass;
    for (; k < edges.count && starts[k] <= chunkEnd; k++) {
      for (; end < ends[k]; end++) {
        if (settlesAt(end - pivot)) settle(prefix, 0);
        take(prefix, 0, 0, x[end] * scaleX, other![end] * scaleY);
      }
      if (isMending && y[first + k] === y[first + k]) continue;
      const row = FIELDS * (starts[k] - chunk), counted = suffixes[row + COUNT] + prefix[COUNT];
      const gapX = gapOf(row, CENTRE_X, DRIFT_X), gapY = gapOf(row, CENTRE_Y, DRIFT_Y);
      const xy = within(row, XY, DRIFT_X, DRIFT_Y) + gapX * gapY;
      const isSpoilt = counted < minCount || (!skipNaN && counted < end - starts[k]);
      if (isSpoilt || Math.abs(xy) === Infinity) {
        y[first + k] = NaN;
      } else if (variant) {
        const xx = within(row, XX, DRIFT_X, DRIFT_X) + gapX * gapX;
        y[first + k] = correlationOf(xx, within(row, YY, DRIFT_Y, DRIFT_Y) + gapY * gapY, xy);
      } else {
        const counts = Math.max(suffixes[row + COUNT], 1) * Math.max(prefix[COUNT], 1);
        y[first + k] = xy / (counts * (counted * Math.max(counted - correction, 1))) / scaleX /
          scaleY;
      }
      if (!isSpoilt && y[first + k] !== y[first + k]) pass.hasMisses = true;
    }
    pass.end = end;
    return k;
  },
};

function statisticOf(name: string, isCorrelation: boolean): WindowStatistic {
  return {
    takesCorrection: !isCorrelation,
    countKernel: new NativeKernel(name),
    byEdges: (job, edges) => slideSides(COMOMENTS, job, edges, isCorrelation, isCorrelation),
  };
}

const COVARIANCE = /* @__PURE__ */ statisticOf("moving_covariance", false);
const CORRELATION = /* @__PURE__ */ statisticOf("moving_correlation", true);

/**
 * The covariance of the last W pairs, at each place of `x` and `y`: of a sample, or with
 * `correction: 0` of a population. A pair with a gap is a gap, and one pair gives 0.
 *
 * @example
 * ```ts
 * import { movingCovariance } from "@stridewise/core";
 *
 * movingCovariance([1e17, 1, 2, 4], [0, 0, 2, 8], 2);
 * // returns <Float64Array>[0, 0, 1, 6]
 * ```
 */
export function movingCovariance(
  x: Series,
  y: Series,
  W: number,
  options?: SpreadOptions,
): Float64Array {
  return overWindows("compute movingCovariance", COVARIANCE, { x, pair: { y } }, W, options);
}

/**
 * Pearson's correlation of the last W pairs, at each place of `x` and `y`. It lies in [-1, 1], and
 * is NaN where either side is constant. A pair with a gap is a gap.
 *
 * @example
 * ```ts
 * import { movingCorrelation } from "@stridewise/core";
 *
 * movingCorrelation([1, 2, 3, 3, 3], [1, 3, 2, 5, 4], 3);
 * // returns <Float64Array>[NaN, 1, 0.5, ~0.189, NaN]
 * ```
 */
export function movingCorrelation(
  x: Series,
  y: Series,
  W: number,
  options?: MovingOptions,
): Float64Array {
  return overWindows("compute movingCorrelation", CORRELATION, { x, pair: { y } }, W, options);
}
