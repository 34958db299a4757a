// Sums of magnitudes: the twin of csrc/kernels/magnitude_sum.c, which gives the error bound.

import { NativeKernel } from "../native/kernel.ts";
import { type BlockReducer, foldLanes, reduceBlocks, STEP } from "./blocks.ts";
import { mergeSums, valueOfSum } from "./compensated_sum.ts";
import { type Algorithm, type Reduction, reduction } from "./reduction.ts";

const lanes = /* @__PURE__ */ new Float64Array(STEP);

/** Adds n magnitudes to `start`, one by one. */
type Adder = (sum: number, n: number, x: Float64Array, stride: number, offset: number) => number;

/** Fills the lanes from a number of whole steps. */
type LaneFiller = (steps: number, x: Float64Array, stride: number, offset: number) => void;

// Both start with Math.abs, which changes nothing: from a bare argument, V8 boxes each partial sum.
const addAll: Adder = (start, n, x, stride, offset) => {
  let sum = Math.abs(start);
  for (let i = 0, at = offset; i < n; i++, at += stride) sum += Math.abs(x[at]);
  return sum;
};

const addKnown: Adder = (start, n, x, stride, offset) => {
  let sum = Math.abs(start);
  for (let i = 0, at = offset; i < n; i++, at += stride) {
    const value = x[at];
    if (value === value) sum += Math.abs(value);
  }
  return sum;
};

/** Eight lanes at a time: as many as fit in registers, and one cache line of each step. */
const fillWithAll: LaneFiller = (steps, x, stride, offset) => {
  for (let lane = 0; lane < STEP; lane += 8) {
    let a = 0, b = 0, c = 0, d = 0, e = 0, f = 0, g = 0, h = 0;
    for (let i = 0, at = offset + lane * stride; i < steps; i++, at += (STEP - 7) * stride) {
      a += Math.abs(x[at]);
      b += Math.abs(x[at += stride]);
      c += Math.abs(x[at += stride]);
      d += Math.abs(x[at += stride]);
      e += Math.abs(x[at += stride]);
      f += Math.abs(x[at += stride]);
      g += Math.abs(x[at += stride]);
      h += Math.abs(x[at += stride]);
    }
    lanes[lane] = a, lanes[lane + 1] = b, lanes[lane + 2] = c, lanes[lane + 3] = d;
    lanes[lane + 4] = e, lanes[lane + 5] = f, lanes[lane + 6] = g, lanes[lane + 7] = h;
  }
};

/** The test for NaN doubles the time, so if the first step has none, only spoiled lanes take it. */
const fillWithKnown: LaneFiller = (steps, x, stride, offset) => {
  let probe = 0;
  for (let i = 0; i < STEP && steps > 0; i++) probe += Math.abs(x[offset + i * stride]);
  if (probe === probe) {
    fillWithAll(steps, x, stride, offset);
  } else {
    lanes.fill(NaN);
  }
  for (let lane = 0; lane < STEP; lane++) {
    if (lanes[lane] === lanes[lane]) continue;
    lanes[lane] = addKnown(0, steps, x, STEP * stride, offset + lane * stride);
  }
};

function magnitudeSum(kernelName: string, add: Adder, fillLanes: LaneFiller): Algorithm {
  const reduceBlock: BlockReducer = (result, n, x, stride, offset) => {
    const rest = n % STEP;
    fillLanes((n - rest) / STEP, x, stride, offset);
    result.sum = add(foldLanes(lanes, STEP), rest, x, stride, offset + (n - rest) * stride);
    result.error = 0;
  };
  return {
    kernel: new NativeKernel(kernelName),
    empty: 0,
    reduce: (walk) => valueOfSum(reduceBlocks(walk, 1, reduceBlock, mergeSums)),
    reduceFew: (N, x, stride, offset) => add(0, N, x, stride, offset),
  };
}

const OF_ALL = /* @__PURE__ */ magnitudeSum("asum", addAll, fillWithAll);
const OF_KNOWN = /* @__PURE__ */ magnitudeSum("nanasum", addKnown, fillWithKnown);

const LEFT_TO_RIGHT: Algorithm = {
  kernel: /* @__PURE__ */ new NativeKernel("nanasumors"),
  empty: 0,
  reduce(walk) {
    let sum = 0;
    const carryOn: BlockReducer = (_result, n, x, stride, offset) => {
      // `valueOf` keeps V8's middle tier from inlining the loop, where it would box every sum.
      sum = (addKnown.valueOf() as Adder).call(null, sum, n, x, stride, offset);
    };
    reduceBlocks(walk, 1, carryOn, () => {});
    return sum;
  },
  reduceFew: (N, x, stride, offset) => addKnown(0, N, x, stride, offset),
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
