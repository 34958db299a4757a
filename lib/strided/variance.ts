// Variances and standard deviations.

import { describe } from "../common/describe.ts";
import { lengthOf, type NumericArray } from "../common/numeric_array.ts";
import { NativeKernel } from "../native/kernel.ts";
import { reduceBlocks, walkOf } from "./blocks.ts";
import { deviationBlock, mergeDeviations, rescaling, settleSpread } from "./deviations.ts";
import { firstIndex, isWholeForm } from "./indexing.ts";
import { type Algorithm, coreOf, publish, type Variant } from "./reduction.ts";

/**
 * A variance or standard deviation, in its three call forms. The squared deviations are divided by
 * the count less `correction`: 1 for a sample, 0 for a population. NaN if that is not above 0.
 */
export interface Spread {
  /** Over the whole array, with correction 1. */
  (x: NumericArray): number;
  /** Over N elements, `stride` apart. A negative stride starts at the far end. */
  (N: number, correction: number, x: NumericArray, stride: number): number;
  /** Over N elements, `stride` apart, from `x[offset]` on. */
  ndarray(N: number, correction: number, x: NumericArray, stride: number, offset: number): number;
}

function spreadAlgorithm(kernelName: string, root: boolean): Algorithm {
  const reduce: Algorithm["reduce"] = (walk, correction) =>
    settleSpread(walk, reduceBlocks(walk, 1, deviationBlock, mergeDeviations), correction, root);
  return {
    kernel: new NativeKernel(kernelName),
    empty: NaN,
    reduce,
    reduceFew(N, x, stride, offset, correction) {
      let sum = 0, count = 0, drift = 0, squares = 0;
      for (let i = 0, at = offset; i < N; i++, at += stride) {
        const value = x[at];
        if (value === value) sum += value, count++;
      }
      const centre = sum / count;
      for (let i = 0, at = offset; i < N; i++, at += stride) {
        const deviation = x[at] - centre;
        if (deviation === deviation) drift += deviation, squares += deviation * deviation;
      }
      squares = (count * squares - drift * drift) / count;
      if (count <= correction || !Number.isFinite(sum) || rescaling(squares, centre) !== 1) {
        return reduce(walkOf(N, x, stride, offset), correction);
      }
      const variance = squares / (count - correction);
      return root ? Math.sqrt(variance) : variance;
    },
  };
}

function refuseCorrection(action: string, correction: unknown): never {
  throw new (typeof correction === "number" ? RangeError : TypeError)(
    `Cannot ${action}: the correction must be a finite number, but is ${describe(correction)}`,
  );
}

function spread(name: string, algorithm: Algorithm, { single }: Variant = {}): Spread {
  const action = `compute ${name}`;
  const core = coreOf(action, algorithm);
  const ndarray: Spread["ndarray"] = (N, correction, x, stride, offset) => {
    if (!Number.isFinite(correction)) refuseCorrection(action, correction);
    const result = core(N, x, stride, offset, correction);
    return single ? Math.fround(result) : result;
  };
  function main(
    N: number | NumericArray,
    correction?: number,
    x?: NumericArray,
    stride?: number,
  ): number {
    return isWholeForm(action, N, correction, x, stride)
      ? ndarray(lengthOf(action, "x", N), 1, N as NumericArray, 1, 0)
      : ndarray(N as number, correction!, x!, stride!, firstIndex(N as number, stride!));
  }
  return publish(name, main, ndarray);
}

const VARIANCE = /* @__PURE__ */ spreadAlgorithm("nanvariance", false);
const STDEV = /* @__PURE__ */ spreadAlgorithm("nanstdev", true);

/**
 * The variance, skipping NaN. An offset in the data costs no digits.
 *
 * @example
 * ```ts
 * import { nanvariance } from "@stridewise/core";
 *
 * const x = [1e9 + 1, NaN, 1e9 + 3];
 * nanvariance(x);
 * // returns 2
 * nanvariance(x.length, 0, x, 1);
 * // returns 1
 * ```
 */
export const nanvariance: Spread = /* @__PURE__ */ spread("nanvariance", VARIANCE);

/** {@linkcode nanvariance}, under its name for a Float64Array. */
export const dnanvariance: Spread = /* @__PURE__ */ spread("dnanvariance", VARIANCE);

/**
 * {@linkcode nanvariance}, under its name for a Float32Array: the result is rounded to float32.
 */
export const snanvariance: Spread = /* @__PURE__ */ spread("snanvariance", VARIANCE, {
  single: true,
});

/**
 * The standard deviation, skipping NaN. It is right even where the variance would overflow or
 * underflow.
 *
 * @example
 * ```ts
 * import { nanstdev } from "@stridewise/core";
 *
 * nanstdev([2, NaN, 4, 6]);
 * // returns 2
 * ```
 */
export const nanstdev: Spread = /* @__PURE__ */ spread("nanstdev", STDEV);

/** {@linkcode nanstdev}, under its name for a Float64Array. */
export const dnanstdev: Spread = /* @__PURE__ */ spread("dnanstdev", STDEV);

/** {@linkcode nanstdev}, under its name for a Float32Array: the result is rounded to float32. */
export const snanstdev: Spread = /* @__PURE__ */ spread("snanstdev", STDEV, { single: true });
