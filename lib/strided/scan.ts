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
import { type Mapping, NativeKernel } from "../native/kernel.ts";
import type { FloatArray } from "../native/library.ts";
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
const NATIVE_FROM = 96;

interface Ordering {
  kernel: NativeKernel;
  sign: number;
  ofMagnitudes: boolean;
}

type Loop<X, Y> = (
  sign: number,
  ofMagnitudes: boolean,
  N: number,
  x: X,
  strideX: number,
  offsetX: number,
  y: Y,
  strideY: number,
  offsetY: number,
) => void;

function fillWithNaN(N: number, y: Record<number, number>, stride: number, offset: number): void {
  if (stride === 1 && N > 16 && ArrayBuffer.isView(y)) {
    (y as Float64Array).fill(NaN, offset, offset + N);
  } else {
    for (let i = 0; i < N; i++) y[offset + i * stride] = NaN;
  }
}

// One loop twice: V8 makes a loop that has seen many types of array several times slower.
const scanDoubles: Loop<Float64Array, Float64Array> = (
  sign,
  abs,
  N,
  x,
  strideX,
  i,
  y,
  strideY,
  j,
) => {
  let best = abs ? Math.abs(x[i]) : x[i], least = sign * best;
  for (; N > 0; N--, i += strideX, j += strideY) {
    const value = abs ? Math.abs(x[i]) : x[i], key = sign * value;
    if (!(key > least)) {
      if (key < least || Object.is(key, -0)) least = key, best = value;
      else if (key !== key) return fillWithNaN(N, y, strideY, j);
    }
    y[j] = best;
  }
};

const scanIndexed: Loop<ArrayLike<number>, Record<number, number>> = (
  sign,
  abs,
  N,
  x,
  strideX,
  i,
  y,
  strideY,
  j,
) => {
  let best = abs ? Math.abs(x[i]) : x[i], least = sign * best;
  for (; N > 0; N--, i += strideX, j += strideY) {
    const value = abs ? Math.abs(x[i]) : x[i], key = sign * value;
    if (!(key > least)) {
      if (key < least || Object.is(key, -0)) least = key, best = value;
      else if (key !== key) return fillWithNaN(N, y, strideY, j);
    }
    y[j] = best;
  }
};

/** Lets the plain loop index an array that has accessors. */
function indexable<Indexed>(action: string, array: NumericArray): Indexed {
  if (!hasAccessors(array)) return array as Indexed;
  return new Proxy({}, {
    get: (_, index) => elementOf(action, array, Number(index)),
    set: (_, index, value: number) => (array.set(value, Number(index)), true),
  }) as Indexed;
}

function scanAnyArray(action: string, ordering: Ordering, mapping: Mapping): void {
  const { kernel, sign, ofMagnitudes } = ordering;
  const { N, strideX, offsetX, strideY, offsetY } = mapping;
  const x = mapping.x as NumericArray, y = mapping.y as WritableArray;
  checkWalk(action, "x", N, x, strideX, offsetX);
  checkWalk(action, "y", N, y, strideY, offsetY);
  if (N <= 0 || (N >= NATIVE_FROM && kernel.map(mapping))) return;
  if (x instanceof Float64Array && y instanceof Float64Array) {
    return scanDoubles(sign, ofMagnitudes, N, x, strideX, offsetX, y, strideY, offsetY);
  }
  checkElements(action, N, x, strideX, offsetX);
  const [from, to] = [indexable<ArrayLike<number>>(action, x), indexable<number[]>(action, y)];
  scanIndexed(sign, ofMagnitudes, N, from, strideX, offsetX, to, strideY, offsetY);
}

/** The `.ndarray` form. A few floats take a path small enough for V8 to inline into the caller. */
function ndarrayOf(action: string, ordering: Ordering, single: boolean): StridedWriter["ndarray"] {
  const { sign, ofMagnitudes } = ordering;
  const Type = single ? Float32Array : Float64Array;
  const loop = (single ? scanIndexed : scanDoubles) as Loop<FloatArray, FloatArray>;
  return (N, x, strideX, offsetX, y, strideY, offsetY) => {
    if (
      x instanceof Type && y instanceof Type && isInside(N, strideX, offsetX, x.length) &&
      isInside(N, strideY, offsetY, y.length) && N < NATIVE_FROM
    ) {
      loop(sign, ofMagnitudes, N, x, strideX, offsetX, y, strideY, offsetY);
    } else {
      scanAnyArray(action, ordering, {
        N,
        x,
        strideX,
        offsetX,
        y,
        strideY,
        offsetY,
        isFresh: false,
      });
    }
    return y;
  };
}

function scan<Fresh extends WritableArray>(
  name: string,
  ordering: Ordering,
  allocate: (length: number, x: NumericArray) => Fresh,
): Mapper<Fresh> {
  const action = `compute ${name}`;
  return withOutputForms(
    name,
    ndarrayOf(action, ordering, (allocate as unknown) === floats),
    undefined,
    (x) => {
      const N = lengthOf(action, "x", x), y = allocate(N, x);
      scanAnyArray(action, ordering, {
        N,
        x,
        strideX: 1,
        offsetX: 0,
        y,
        strideY: 1,
        offsetY: 0,
        isFresh: true,
      });
      return y;
    },
  );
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
