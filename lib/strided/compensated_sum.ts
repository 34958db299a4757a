// The compensated sum of the values that are not NaN: the twin of csrc/kernels/sums/sum.h and sum.c.

import { meanOf, SUM_SCALE, sumError } from "../common/compensated.ts";
import { type BlockReducer, reduceBlocks, STEP, type Totals, type Walk } from "./blocks.ts";

export const SUM_LANES = 16;

const LOW_COUNTS = 1 << 26;

const sums = /* @__PURE__ */ new Float64Array(SUM_LANES);
const errors = /* @__PURE__ */ new Float64Array(SUM_LANES);

/** Adds n elements, one by one, to `result`. */
const addInOrder: BlockReducer = (result, n, x, stride, offset) => {
  let { sum, error } = result, count = 0;
  for (let i = 0, at = offset; i < n; i++, at += stride) {
    const value = x[at];
    if (value !== value) continue;
    const next = sum + value;
    error += sumError(sum, value, next);
    sum = next;
    count++;
  }
  result.sum = sum;
  result.error = error;
  result.count += count;
};

export const sumBlock: BlockReducer = (result, n, x, stride, offset) => {
  const inLanes = n - n % STEP;
  result.count = 0;
  for (let lane = 0; lane < SUM_LANES; lane++) {
    result.sum = result.error = 0;
    addInOrder(result, inLanes / SUM_LANES, x, SUM_LANES * stride, offset + lane * stride);
    sums[lane] = result.sum;
    errors[lane] = result.error;
  }
  for (let half = SUM_LANES / 2; half > 0; half >>= 1) {
    for (let i = 0; i < half; i++) {
      const sum = sums[i] + sums[i + half];
      errors[i] = (errors[i] + errors[i + half]) + sumError(sums[i], sums[i + half], sum);
      sums[i] = sum;
    }
  }
  result.sum = sums[0];
  result.error = errors[0];
  addInOrder(result, n - inLanes, x, stride, offset + inLanes * stride);
};

export function mergeSums(total: Totals, next: Totals): void {
  const sum = total.sum + next.sum;
  total.error = (total.error + next.error) + sumError(total.sum, next.sum, sum);
  total.sum = sum;
  total.count += next.count;
}

/** The error term of an infinite sum is NaN, and means nothing. */
export function valueOfSum(total: Totals): number {
  return Number.isFinite(total.sum) ? total.sum + total.error : total.sum;
}

/** The sum from a walk's totals. If they overflowed, it goes over the input again, scaled. */
export function settleSum(walk: Walk, total: Totals): number {
  const sum = total.sum + total.error;
  if (Number.isFinite(sum)) return sum;
  return valueOfSum(reduceBlocks(walk, SUM_SCALE, sumBlock, mergeSums)) / SUM_SCALE;
}

/** {@linkcode meanOf} at any count: one too long for an exact product is taken in two parts. */
function meanOfTotal({ sum, error, count }: Totals): number {
  if (count < 2 * LOW_COUNTS) return meanOf(sum, error, count);
  const split = sum / count * 134217729;
  const head = split - (split - sum / count);
  const low = count % LOW_COUNTS;
  return head + (((sum - head * (count - low)) - head * low) + error) / count;
}

/** The mean, likewise. */
export function settleMean(walk: Walk, total: Totals): number {
  const mean = meanOfTotal(total);
  if (Number.isFinite(mean) || total.count === 0) return mean;
  const scaled = reduceBlocks(walk, SUM_SCALE, sumBlock, mergeSums);
  return Number.isFinite(scaled.sum) ? meanOfTotal(scaled) / SUM_SCALE : scaled.sum;
}
