// Sums of magnitudes: the twin of csrc/kernels/magnitude_sum.c, which gives the error bound.

import { NativeKernel } from "../native/kernel.ts";
import { type BlockReducer, foldLanes, reduceBlocks, STEP } from "./blocks.ts";
import { mergeSums, valueOfSum } from "./compensated_sum.ts";
import { type Algorithm, type Reduction, reduction } from "./reduction.ts";

const lanes = /* @__PURE__ */ new Float64Array(STEP);

function term(value: number, skipNaN: boolean): number {
  return skipNaN && value !== value ? 0 : Math.abs(value);
}

function addInOrder(
  sum: number,
  n: number,
  x: Float64Array,
  stride: number,
  offset: number,
  skipNaN: boolean,
): number {
  for (let i = 0, at = offset; i < n; i++, at += stride) sum += term(x[at], skipNaN);
  return sum;
}

/** Eight lanes at a time: as many as fit in registers, and one cache line of each step. */
function addLanes(
  steps: number,
  x: Float64Array,
  stride: number,
  offset: number,
  skipNaN: boolean,
): number {
  for (let lane = 0; lane < STEP; lane += 8) {
    let a = 0, b = 0, c = 0, d = 0, e = 0, f = 0, g = 0, h = 0;
    for (let i = 0, at = offset + lane * stride; i < steps; i++, at += (STEP - 7) * stride) {
      a += term(x[at], skipNaN);
      b += term(x[at += stride], skipNaN);
      c += term(x[at += stride], skipNaN);
      d += term(x[at += stride], skipNaN);
      e += term(x[at += stride], skipNaN);
      f += term(x[at += stride], skipNaN);
      g += term(x[at += stride], skipNaN);
      h += term(x[at += stride], skipNaN);
    }
    lanes[lane] = a, lanes[lane + 1] = b, lanes[lane + 2] = c, lanes[lane + 3] = d;
    lanes[lane + 4] = e, lanes[lane + 5] = f, lanes[lane + 6] = g, lanes[lane + 7] = h;
  }
  return foldLanes(lanes, STEP);
}

function magnitudeSum(kernelName: string, skipNaN: boolean): Algorithm {
  const reduceBlock: BlockReducer = (result, n, x, stride, offset) => {
    const rest = n % STEP;
    const sum = addLanes((n - rest) / STEP, x, stride, offset, skipNaN);
    result.sum = addInOrder(sum, rest, x, stride, offset + (n - rest) * stride, skipNaN);
    result.error = 0;
  };
  return {
    kernel: new NativeKernel(kernelName),
    empty: 0,
    reduce: (walk) => valueOfSum(reduceBlocks(walk, 1, reduceBlock, mergeSums)),
    reduceFew: (N, x, stride, offset) => addInOrder(0, N, x, stride, offset, skipNaN),
  };
}

const OF_ALL = /* @__PURE__ */ magnitudeSum("asum", false);
const OF_KNOWN = /* @__PURE__ */ magnitudeSum("nanasum", true);

const LEFT_TO_RIGHT: Algorithm = {
  kernel: /* @__PURE__ */ new NativeKernel("nanasumors"),
  empty: 0,
  reduce(walk) {
    let sum = 0;
    const carryOn: BlockReducer = (_result, n, x, stride, offset) => {
      sum = addInOrder(sum, n, x, stride, offset, true);
    };
    reduceBlocks(walk, 1, carryOn, () => {});
    return sum;
  },
  reduceFew: (N, x, stride, offset) => addInOrder(0, N, x, stride, offset, true),
};

/**
 * The sum of magnitudes, or L1 norm. As in reference BLAS, a stride of 0 or less gives 0; the
 * `.ndarray` form takes any stride.
 *
 * @example
 * ```ts
 * import { gasum } from "@stridewise/core";
 *
 * gasum([3, -4, 0.5]);
 * // returns 7.5
 * ```
 */
export const gasum: Reduction = /* @__PURE__ */ reduction("gasum", OF_ALL, { forwardOnly: true });

/** {@linkcode gasum}, under its name for a Float64Array. */
export const dasum: Reduction = /* @__PURE__ */ reduction("dasum", OF_ALL, { forwardOnly: true });

/** {@linkcode gasum}, under its name for a Float32Array: the result is rounded to float32. */
export const sasum: Reduction = /* @__PURE__ */ reduction("sasum", OF_ALL, {
  single: true,
  forwardOnly: true,
});

/**
 * The sum of magnitudes, skipping NaN.
 *
 * @example
 * ```ts
 * import { gnanasum } from "@stridewise/core";
 *
 * gnanasum([3, NaN, -4]);
 * // returns 7
 * ```
 */
export const gnanasum: Reduction = /* @__PURE__ */ reduction("gnanasum", OF_KNOWN);

/** {@linkcode gnanasum}, under its name for a Float64Array. */
export const dnanasum: Reduction = /* @__PURE__ */ reduction("dnanasum", OF_KNOWN);

/** {@linkcode gnanasum}, under its name for a Float32Array: the result is rounded to float32. */
export const snanasum: Reduction = /* @__PURE__ */ reduction("snanasum", OF_KNOWN, {
  single: true,
});

/**
 * {@linkcode dnanasum}, added strictly left to right: slower and less accurate, but with the bits
 * of a plain loop.
 */
export const dnanasumors: Reduction = /* @__PURE__ */ reduction("dnanasumors", LEFT_TO_RIGHT);
