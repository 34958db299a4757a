// Cumulative extrema: the twin of csrc/kernels/scan.c. All four are the running minimum of a key:
// the value or its magnitude, times a sign that is -1 for a maximum.

import {
  checkElements,
  elementOf,
  hasAccessors,
  lengthOf,
  type NumericArray,
  type WritableArray,
} from "../common/numeric_array.ts";
import { NativeKernel } from "../native/kernel.ts";
import { checkWalk, isInside } from "./indexing.ts";
import { type Mapper, type StridedWriter, withOutputForms } from "./output.ts";

/** A cumulative scan of any array, in its three call forms. */
export interface Scan extends StridedWriter {
  /** Over a whole plain array, into a new one. */
  (x: readonly number[]): number[];
  /** Over a whole Float32Array, into a new one. */
  (x: Float32Array): Float32Array;
  /** Over a whole array of another kind, into a new Float64Array. */
  (
    x: Exclude<NumericArray, ArrayLike<number>> | (ArrayLike<number> & ArrayBufferView),
  ): Float64Array;
  /** Over a whole array whose kind is not known. */
  (x: NumericArray): number[] | Float32Array | Float64Array;
}

/** The length from which a call into C pays (docs/performance.md). */
const NATIVE_FROM = 48;

interface Ordering {
  kernel: NativeKernel;
  sign: number;
  ofMagnitudes: boolean;
}

/** The running key after one more value. Most values set no record, and leave by the first test. */
function advance(least: number, value: number, sign: number, ofMagnitudes: boolean): number {
  const key = sign * (ofMagnitudes ? Math.abs(value) : value);
  return key > least ? least : key < least ? key : Math.min(least, key);
}

function writerOf(action: string, { kernel, sign, ofMagnitudes }: Ordering) {
  type Loop<X, Y> = (
    N: number,
    x: X,
    strideX: number,
    offsetX: number,
    y: Y,
    strideY: number,
    offsetY: number,
  ) => void;

  // One loop thrice: V8 makes a loop that has seen many types of array several times slower.
  const scanDoubles: Loop<Float64Array, Float64Array> = (N, x, strideX, i, y, strideY, j) => {
    for (let least = Infinity; N > 0; N--, i += strideX, j += strideY) {
      y[j] = sign * (least = advance(least, x[i], sign, ofMagnitudes));
    }
  };
  const scanIndexed: Loop<ArrayLike<number>, number[]> = (N, x, strideX, i, y, strideY, j) => {
    for (let least = Infinity; N > 0; N--, i += strideX, j += strideY) {
      y[j] = sign * (least = advance(least, x[i], sign, ofMagnitudes));
    }
  };
  const scanAccessors: Loop<NumericArray, WritableArray> = (N, x, strideX, i, y, strideY, j) => {
    for (let least = Infinity; N > 0; N--, i += strideX, j += strideY) {
      least = advance(least, elementOf(action, x, i), sign, ofMagnitudes);
      if (hasAccessors(y)) y.set(sign * least, j);
      else y[j] = sign * least;
    }
  };

  function general(
    N: number,
    x: NumericArray,
    strideX: number,
    offsetX: number,
    y: WritableArray,
    strideY: number,
    offsetY: number,
    isFresh: boolean,
  ): void {
    checkWalk(action, "x", N, x, strideX, offsetX);
    checkWalk(action, "y", N, y, strideY, offsetY);
    if (N >= NATIVE_FROM && kernel.map({ N, x, strideX, offsetX, y, strideY, offsetY, isFresh })) {
      return;
    }
    if (x instanceof Float64Array && y instanceof Float64Array) {
      return scanDoubles(N, x, strideX, offsetX, y, strideY, offsetY);
    }
    checkElements(action, N, x, strideX, offsetX);
    if (hasAccessors(x) || hasAccessors(y)) {
      scanAccessors(N, x, strideX, offsetX, y, strideY, offsetY);
    } else scanIndexed(N, x, strideX, offsetX, y as number[], strideY, offsetY);
  }

  const ndarray: StridedWriter["ndarray"] = (N, x, strideX, offsetX, y, strideY, offsetY) => {
    if (
      x instanceof Float64Array && y instanceof Float64Array &&
      isInside(N, strideX, offsetX, x.length) && isInside(N, strideY, offsetY, y.length) &&
      N < NATIVE_FROM
    ) {
      scanDoubles(N, x, strideX, offsetX, y, strideY, offsetY);
    } else {
      general(N, x, strideX, offsetX, y, strideY, offsetY, false);
    }
    return y;
  };
  return { ndarray, general };
}

function scan<Fresh extends WritableArray>(
  name: string,
  ordering: Ordering,
  allocate: (length: number, x: NumericArray) => Fresh,
): Mapper<Fresh> {
  const action = `compute ${name}`;
  const { ndarray, general } = writerOf(action, ordering);
  return withOutputForms(name, ndarray, undefined, (x) => {
    const y = allocate(lengthOf(action, "x", x), x);
    general(y.length, x, 1, 0, y, 1, 0, true);
    return y;
  });
}

const doubles = (length: number): Float64Array => new Float64Array(length);
const floats = (length: number): Float32Array => new Float32Array(length);

function alike(length: number, x: NumericArray): number[] | Float32Array | Float64Array {
  if (Array.isArray(x)) return new Array<number>(length).fill(NaN);
  return x instanceof Float32Array ? floats(length) : doubles(length);
}

function ordering(kernelName: string, sign: number, ofMagnitudes: boolean): Ordering {
  return { kernel: new NativeKernel(kernelName), sign, ofMagnitudes };
}

const MAX = /* @__PURE__ */ ordering("cumax", -1, false);
const MIN = /* @__PURE__ */ ordering("cumin", 1, false);
const MAX_ABS = /* @__PURE__ */ ordering("cumaxabs", -1, true);
const MIN_ABS = /* @__PURE__ */ ordering("cuminabs", 1, true);

/**
 * The cumulative maximum, which is NaN from the first NaN on. `y` may be `x`.
 *
 * @example
 * ```ts
 * import { cumax } from "@stridewise/core";
 *
 * cumax([2, -5, 1, 7]);
 * // returns [2, 2, 2, 7]
 * ```
 */
export const cumax: Scan = /* @__PURE__ */ scan("cumax", MAX, alike) as Scan;

/** {@linkcode cumax}, under its name for a Float64Array. */
export const dcumax: Mapper<Float64Array> = /* @__PURE__ */ scan("dcumax", MAX, doubles);

/** {@linkcode cumax}, under its name for a Float32Array. */
export const scumax: Mapper<Float32Array> = /* @__PURE__ */ scan("scumax", MAX, floats);

/**
 * The cumulative minimum, which is NaN from the first NaN on. `y` may be `x`.
 *
 * @example
 * ```ts
 * import { cumin } from "@stridewise/core";
 *
 * cumin([2, -5, 1, 7]);
 * // returns [2, -5, -5, -5]
 * ```
 */
export const cumin: Scan = /* @__PURE__ */ scan("cumin", MIN, alike) as Scan;

/** {@linkcode cumin}, under its name for a Float64Array. */
export const dcumin: Mapper<Float64Array> = /* @__PURE__ */ scan("dcumin", MIN, doubles);

/** {@linkcode cumin}, under its name for a Float32Array. */
export const scumin: Mapper<Float32Array> = /* @__PURE__ */ scan("scumin", MIN, floats);

/**
 * The cumulative largest magnitude, which is NaN from the first NaN on. `y` may be `x`.
 *
 * @example
 * ```ts
 * import { cumaxabs } from "@stridewise/core";
 *
 * cumaxabs([2, -5, 1, 7]);
 * // returns [2, 5, 5, 7]
 * ```
 */
export const cumaxabs: Scan = /* @__PURE__ */ scan("cumaxabs", MAX_ABS, alike) as Scan;

/** {@linkcode cumaxabs}, under its name for a Float64Array. */
export const dcumaxabs: Mapper<Float64Array> = /* @__PURE__ */ scan("dcumaxabs", MAX_ABS, doubles);

/** {@linkcode cumaxabs}, under its name for a Float32Array. */
export const scumaxabs: Mapper<Float32Array> = /* @__PURE__ */ scan("scumaxabs", MAX_ABS, floats);

/**
 * The cumulative smallest magnitude, which is NaN from the first NaN on. `y` may be `x`.
 *
 * @example
 * ```ts
 * import { cuminabs } from "@stridewise/core";
 *
 * cuminabs([2, -5, 1, 7]);
 * // returns [2, 2, 1, 1]
 * ```
 */
export const cuminabs: Scan = /* @__PURE__ */ scan("cuminabs", MIN_ABS, alike) as Scan;

/** {@linkcode cuminabs}, under its name for a Float64Array. */
export const dcuminabs: Mapper<Float64Array> = /* @__PURE__ */ scan("dcuminabs", MIN_ABS, doubles);

/** {@linkcode cuminabs}, under its name for a Float32Array. */
export const scuminabs: Mapper<Float32Array> = /* @__PURE__ */ scan("scuminabs", MIN_ABS, floats);
