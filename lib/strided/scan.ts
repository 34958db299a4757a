// Cumulative extrema.

import { lengthOf, type NumericArray, type WritableArray } from "../common/numeric_array.ts";
import { type Mapping, NativeKernel } from "../native/kernel.ts";
import { checkWalk, isInside } from "./indexing.ts";
import { type Mapper, type StridedWriter, withOutputForms } from "./output.ts";
import { scanArrays, scanDoubles, scanIndexed } from "./scan_loops.ts";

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
const NATIVE_FROM = 128;

interface Ordering {
  kernel: NativeKernel;
  /** -1 for a maximum. */
  sign: number;
  ofMagnitudes: boolean;
}

function scanAnyArray(action: string, ordering: Ordering, mapping: Mapping): void {
  const { N, x, strideX, offsetX, y, strideY, offsetY } = mapping;
  checkWalk(action, "x", N, x, strideX, offsetX);
  checkWalk(action, "y", N, y, strideY, offsetY);
  if (N >= NATIVE_FROM && ordering.kernel.map(mapping)) return;
  scanArrays(action, ordering.sign, ordering.ofMagnitudes, mapping);
}

/** The `.ndarray` form. A few floats take a path small enough for V8 to inline into the caller. */
function ndarrayOf(action: string, ordering: Ordering, single: boolean): StridedWriter["ndarray"] {
  const { sign, ofMagnitudes } = ordering;
  const Type = single ? Float32Array : Float64Array;
  const loop = single ? scanIndexed : scanDoubles;
  return (N, x, strideX, offsetX, y, strideY, offsetY) => {
    if (
      x instanceof Type && y instanceof Type && isInside(N, strideX, offsetX, x.length) &&
      isInside(N, strideY, offsetY, y.length) && N < NATIVE_FROM
    ) {
      loop(sign, ofMagnitudes, sign * Infinity, N, x, strideX, offsetX, y, strideY, offsetY);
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
