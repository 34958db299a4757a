// What counts as an array of numbers, and how any kind of one is read.

import { describe } from "./describe.ts";
import { typedArrayLength, typedArrayName } from "./typed_array.ts";

/** An array that is read and written through methods, as stdlib's accessor arrays are. */
export interface AccessorArray {
  /** The number of elements. */
  readonly length: number;
  /** Reads an element. */
  get(index: number): number | undefined;
  /** Writes an element. */
  set(value: number, index: number): unknown;
}

/** A plain, typed or accessor array of numbers. A missing value is NaN. */
export type NumericArray = ArrayLike<number> | AccessorArray;

/** A plain, typed or accessor array that results can be written to. */
export type WritableArray = { readonly length: number; [index: number]: number } | AccessorArray;

export function hasAccessors(x: NumericArray): x is AccessorArray {
  return typeof (x as AccessorArray).get === "function" &&
    typeof (x as AccessorArray).set === "function";
}

/** Returns the length of the argument called `name`, or throws if it is no numeric array. */
export function lengthOf(action: string, name: string, x: unknown): number {
  const type = typedArrayName(x);
  if (type !== undefined) {
    if (type !== "BigInt64Array" && type !== "BigUint64Array") return typedArrayLength(x);
  } else if (typeof x === "object" && x !== null) {
    const { length } = x as NumericArray;
    if (Number.isSafeInteger(length) && length >= 0) return length;
  }
  throw new TypeError(`Cannot ${action}: ${name} must be a numeric array, but is ${describe(x)}`);
}

/** Arithmetic would take `null` for 0 and a string for a number, so they are refused. */
export function refuseElement(action: string, index: number, value: unknown): never {
  throw new TypeError(
    `Cannot ${action}: element ${index} is ${describe(value)}, not a number; write a gap as NaN`,
  );
}

/** Reads one element of any kind of array, and throws if it is no number. */
export function elementOf(action: string, x: NumericArray, index: number): number {
  const value = hasAccessors(x) ? x.get(index) : x[index];
  return typeof value === "number" ? value : refuseElement(action, index, value);
}

/** Throws if one of N strided elements is no number. */
export function checkElements(
  action: string,
  N: number,
  x: NumericArray,
  stride: number,
  offset: number,
): void {
  if (Array.isArray(x) && !hasAccessors(x)) {
    for (let i = 0, at = offset; i < N; i++, at += stride) {
      if (typeof x[at] !== "number") refuseElement(action, at, x[at]);
    }
  } else if (!ArrayBuffer.isView(x)) {
    for (let i = 0; i < N; i++) elementOf(action, x, offset + i * stride);
  }
}

/**
 * Copies N strided elements to the start of `target`, so that kernels meet one type of array only.
 * The common types have a loop each: V8 makes one that has seen many types several times slower.
 */
export function gather(
  action: string,
  N: number,
  x: NumericArray,
  stride: number,
  offset: number,
  target: Float64Array,
): void {
  if (stride === 1 && N >= 64 && typedArrayName(x) !== undefined) {
    target.set((x as Float32Array).subarray(offset, offset + N));
  } else if (x instanceof Float32Array) {
    for (let i = 0, at = offset; i < N; i++, at += stride) target[i] = x[at];
  } else if (Array.isArray(x) && !hasAccessors(x)) {
    for (let i = 0, at = offset; i < N; i++, at += stride) {
      const value: unknown = x[at];
      target[i] = typeof value === "number" ? value : refuseElement(action, at, value);
    }
  } else {
    for (let i = 0; i < N; i++) target[i] = elementOf(action, x, offset + i * stride);
  }
}
