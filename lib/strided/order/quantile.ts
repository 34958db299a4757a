// Medians and quantiles. A selection is exact, so this need not mirror csrc/kernels/order/quantile.c.

import { gather } from "../../common/input/mod.ts";
import { interpolate } from "../../common/interval.ts";
import { NativeKernel } from "../../native/kernel.ts";
import { BLOCK, borrowBuffer, returnBuffer, type Walk } from "../blocks.ts";
import { checkWalk } from "../indexing.ts";
import { type Reduction, withForms } from "../reduction.ts";
import { select } from "./select.ts";

const KERNEL = /* @__PURE__ */ new NativeKernel("nanquantile");

/** The length from which a call into C pays. */
const NATIVE_FROM = 16;

/** C goes over the input once for each p. Past so many, one selection of them all is faster. */
const NATIVE_QUANTILES = 32;

/** Moves the values of the first N elements to the front, and returns their number. */
function dropGaps(values: Float64Array, N: number): number {
  let count = 0;
  for (let i = 0; i < N; i++) {
    const value = values[i];
    values[count] = value;
    count += +(value === value);
  }
  return count;
}

/** The rank of the first value above -0. */
function countNegatives(values: Float64Array, count: number): number {
  let negatives = 0;
  for (let i = 0; i < count; i++) negatives += +(values[i] < 0) | +Object.is(values[i], -0);
  return negatives;
}

/** The quantiles of the first N elements, which it rearranges. */
function quantilesInPlace(values: Float64Array, N: number, ps: readonly number[]): number[] {
  const count = dropGaps(values, N);
  if (count === 0) return ps.map(() => NaN);
  const ranks: number[] = [];
  for (const p of ps) ranks.push(Math.floor((count - 1) * p), Math.ceil((count - 1) * p));
  select(values, count, ps.length > 1 ? ranks.sort((a, b) => a - b) : ranks);

  let negatives: number | undefined;
  const valueOf = (rank: number): number =>
    values[rank] !== 0
      ? values[rank]
      : rank < (negatives ??= countNegatives(values, count))
      ? -0
      : 0;
  return ps.map((p) => {
    const position = (count - 1) * p, rank = Math.floor(position);
    return interpolate(valueOf(rank), valueOf(Math.ceil(position)), position - rank);
  });
}

/** Undefined if C cannot take the input, or would be slower. */
function quantilesInC({ N, x, stride, offset }: Walk, ps: readonly number[]): number[] | undefined {
  if (N < NATIVE_FROM || ps.length > NATIVE_QUANTILES) return undefined;
  const results: number[] = [];
  for (const p of ps) {
    const result = KERNEL.reduce(N, x, stride, offset, p);
    if (result === undefined) return undefined;
    results.push(result);
  }
  return results;
}

/** The checked `.ndarray` form. It copies the input once at most, whatever its kind. */
function quantiles(walk: Walk, ps: readonly number[]): number[] {
  const { action, N, x, stride, offset } = walk;
  checkWalk(action, "x", N, x, stride, offset);
  if (N <= 0) return ps.map(() => NaN);
  const direct = quantilesInC(walk, ps);
  if (direct !== undefined) return direct;
  const copy = N <= BLOCK ? borrowBuffer() : new Float64Array(N);
  gather(action, N, x, stride, offset, copy);
  const results = quantilesInC({ action, N, x: copy, stride: 1, offset: 0 }, ps) ??
    quantilesInPlace(copy, N, ps);
  if (N <= BLOCK) returnBuffer(copy);
  return results;
}

/**
 * The median, skipping gaps: the middle value, or the mean of the middle two. NaN if there are no
 * values. The input is left as it was.
 *
 * @example
 * ```ts
 * import { nanmedian } from "@stridewise/core";
 *
 * nanmedian([5, NaN, 1, 900, 3]);
 * // returns 4
 * ```
 */
export const nanmedian: Reduction = /* @__PURE__ */ withForms(
  "nanmedian",
  (N, x, stride, offset) =>
    quantiles({ action: "compute nanmedian", N, x, stride, offset }, [0.5])[0],
);
