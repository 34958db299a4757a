// Makes the public forms of a reduction from its algorithm: checks, the choice of back end, and
// the rounding of the float32 names.

import { gather, lengthOf, type NumericArray } from "../common/numeric_array.ts";
import type { NativeKernel } from "../native/kernel.ts";
import type { FloatArray } from "../native/library.ts";
import { borrowBuffer, returnBuffer, STEP, type Walk } from "./blocks.ts";
import { checkInteger, checkWalk, firstIndex, isInside, isWholeForm } from "./indexing.ts";

/** A statistic of a strided array, in its three call forms. */
export interface Reduction<Result = number> {
  /** Over the whole array. */
  (x: NumericArray): Result;
  /** Over N elements, `stride` apart. A negative stride starts at the far end. */
  (N: number, x: NumericArray, stride: number): Result;
  /** Over N elements, `stride` apart, from `x[offset]` on. */
  ndarray(N: number, x: NumericArray, stride: number, offset: number): Result;
}

export interface Algorithm {
  kernel: NativeKernel;
  /** The result for no elements. */
  empty: number;
  /** The TypeScript twin of the kernel. */
  reduce(walk: Walk, parameter: number): number;
  /** Below this length `reduceFew` beats a call into C. STEP at most, if the kernel has lanes. */
  fewBelow?: number;
  /** The same bits at less overhead, for one element or a few. */
  reduceFew(N: number, x: FloatArray, stride: number, offset: number, parameter: number): number;
}

/** The checked `.ndarray` form, with the algorithm's one parameter. */
export type Core = (
  N: number,
  x: NumericArray,
  stride: number,
  offset: number,
  parameter: number,
) => number;

function reduceAnyArray(algorithm: Algorithm, walk: Walk, parameter: number): number {
  const { action, N, x, stride, offset } = walk;
  checkWalk(action, "x", N, x, stride, offset);
  if (N >= (algorithm.fewBelow ?? STEP)) {
    return algorithm.kernel.reduce(N, x, stride, offset, parameter) ??
      algorithm.reduce(walk, parameter);
  }
  if (N <= 0) return algorithm.empty;
  const buffer = borrowBuffer();
  gather(action, N, x, stride, offset, buffer);
  const result = algorithm.reduceFew(N, buffer, 1, 0, parameter);
  returnBuffer(buffer);
  return result;
}

export function coreOf(action: string, algorithm: Algorithm): Core {
  const { kernel, reduceFew, fewBelow = STEP } = algorithm;
  // Arrays of floats take a path small enough for V8 to inline into the caller.
  return (N, x, stride, offset, parameter) => {
    const isFloats = x instanceof Float64Array || x instanceof Float32Array;
    if (isFloats && isInside(N, stride, offset, x.length)) {
      if (N < fewBelow) return reduceFew(N, x, stride, offset, parameter);
      const result = kernel.reduce(N, x, stride, offset, parameter);
      if (result !== undefined) return result;
    }
    return reduceAnyArray(algorithm, { action, N, x, stride, offset }, parameter);
  };
}

/** Gives a public function its name, for stack traces and the console, and its `.ndarray` form. */
export function publish<Forms>(name: string, main: object, ndarray: object): Forms {
  return Object.assign(Object.defineProperty(main, "name", { value: name }), { ndarray }) as Forms;
}

/** Adds the whole-array and BLAS forms to an `.ndarray` form. */
export function withForms<Result>(
  name: string,
  ndarray: Reduction<Result>["ndarray"],
  forwardOnly = false,
): Reduction<Result> {
  const action = `compute ${name}`;
  function main(N: number | NumericArray, x?: NumericArray, stride?: number): Result {
    if (typeof N !== "number" && isWholeForm(action, x, stride)) {
      return ndarray(lengthOf(action, "x", N), N as NumericArray, 1, 0);
    }
    if (forwardOnly && typeof stride === "number" && stride <= 0) {
      checkInteger(action, "N", N);
      return ndarray(0, x!, stride!, 0);
    }
    return ndarray(N as number, x!, stride!, firstIndex(N as number, stride!));
  }
  return publish(name, main, ndarray);
}

export interface Variant {
  /** Round the result to float32. */
  single?: boolean;
  /** A stride of 0 or less means no values, as in reference BLAS. */
  forwardOnly?: boolean;
}

export function reduction(name: string, algorithm: Algorithm, variant: Variant = {}): Reduction {
  const core = coreOf(`compute ${name}`, algorithm);
  return withForms(
    name,
    variant.single
      ? (N, x, stride, offset) => Math.fround(core(N, x, stride, offset, 0))
      : (N, x, stride, offset) => core(N, x, stride, offset, 0),
    variant.forwardOnly,
  );
}
