// Signed sums and means.

import { meanOf } from "../common/compensated.ts";
import { extra, NativeKernel } from "../native/kernel.ts";
import { reduceBlocks, Totals, walkOf } from "./blocks.ts";
import { mergeSums, settleMean, settleSum, sumBlock, sumFew } from "./compensated_sum.ts";
import { type Algorithm, type Reduction, reduction } from "./reduction.ts";

const few = /* @__PURE__ */ new Totals();

/** It leaves the count in `extra[0]`. */
export const SUM: Algorithm = {
  kernel: /* @__PURE__ */ new NativeKernel("nansum"),
  empty: 0,
  reduce(walk) {
    const total = reduceBlocks(walk, 1, sumBlock, mergeSums);
    const sum = settleSum(walk, total);
    extra[0] = total.count;
    return sum;
  },
  reduceFew(N, x, stride, offset) {
    sumFew(few, N, x, stride, offset);
    extra[0] = few.count;
    const sum = few.sum + few.error;
    return Number.isFinite(sum) ? sum : settleSum(walkOf(N, x, stride, offset), few);
  },
};

const MEAN: Algorithm = {
  kernel: /* @__PURE__ */ new NativeKernel("nanmean"),
  empty: NaN,
  reduce: (walk) => settleMean(walk, reduceBlocks(walk, 1, sumBlock, mergeSums)),
  reduceFew(N, x, stride, offset) {
    sumFew(few, N, x, stride, offset);
    const mean = meanOf(few.sum, few.error, few.count);
    return Number.isFinite(mean) ? mean : settleMean(walkOf(N, x, stride, offset), few);
  },
};

/**
 * The sum, skipping NaN. It is compensated: as if added in twice the precision and rounded once.
 *
 * @example
 * ```ts
 * import { gnansum } from "@stridewise/core";
 *
 * gnansum([1, 1e100, NaN, 1, -1e100]);
 * // returns 2
 * ```
 */
export const gnansum: Reduction = /* @__PURE__ */ reduction("gnansum", SUM);

/** {@linkcode gnansum}, under its name for a Float64Array. */
export const dnansum: Reduction = /* @__PURE__ */ reduction("dnansum", SUM);

/** {@linkcode gnansum}, under its name for a Float32Array: the result is rounded to float32. */
export const snansum: Reduction = /* @__PURE__ */ reduction("snansum", SUM, { single: true });

/**
 * The arithmetic mean, skipping NaN, or NaN for no values. The mean of finite values is finite.
 *
 * @example
 * ```ts
 * import { nanmean } from "@stridewise/core";
 *
 * nanmean([20.5, NaN, 21.5, 24]);
 * // returns 22
 * ```
 */
export const nanmean: Reduction = /* @__PURE__ */ reduction("nanmean", MEAN);

/** {@linkcode nanmean}, under its name for a Float64Array. */
export const dnanmean: Reduction = /* @__PURE__ */ reduction("dnanmean", MEAN);

/** {@linkcode nanmean}, under its name for a Float32Array: the result is rounded to float32. */
export const snanmean: Reduction = /* @__PURE__ */ reduction("snanmean", MEAN, { single: true });
