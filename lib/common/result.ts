// Where a function over a whole series writes its results.

import { describe } from "./describe.ts";
import { typedArrayLength, typedArrayName } from "./typed_array.ts";

/** The user's `out`, checked, or else a new array, every element of which must be written. */
export function resultArray(action: string, out: unknown, length: number): Float64Array {
  if (out === undefined) return new Float64Array(length);
  if (typedArrayName(out) !== "Float64Array") {
    throw new TypeError(`Cannot ${action}: out must be a Float64Array, but is ${describe(out)}`);
  }
  const outLength = typedArrayLength(out);
  if (outLength === length) return out as Float64Array;
  throw new RangeError(`Cannot ${action}: out has length ${outLength}, and x has ${length}`);
}

/** Whether two arrays may have memory in common. Two shared buffers may be one and the same. */
export function mayOverlap(a: Float64Array, b: Float64Array): boolean {
  const isShared = ({ buffer }: Float64Array) => buffer[Symbol.toStringTag] === "SharedArrayBuffer";
  return (a.buffer === b.buffer || (isShared(a) && isShared(b))) &&
    a.byteOffset < b.byteOffset + b.byteLength && b.byteOffset < a.byteOffset + a.byteLength;
}

/** An input that writing to `out` cannot change: itself, or a copy. */
export function apartFrom(out: Float64Array | undefined, input: Float64Array): Float64Array {
  return out !== undefined && mayOverlap(out, input) ? new Float64Array(input) : input;
}
