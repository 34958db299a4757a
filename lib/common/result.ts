// Where a function over a whole series writes its results.

import { describe } from "./describe.ts";
import { typedArrayLength, typedArrayName } from "./typed_array.ts";

/** From this length on, getting the memory is much of a call's time. */
const LARGE = 16384;

/** Just under the largest block that glibc's malloc learns from. */
const LESSON_BYTES = 32 * 1024 * 1024 - 8192;

let hasTaughtMalloc = false;

interface Host {
  Deno?: unknown;
  Buffer?: { allocUnsafeSlow?(bytes: number): Uint8Array };
}

function allocateLarge(length: number): Float64Array {
  // The collector frees results in batches, which glibc hands back to the system, to be faulted in
  // again at twice the cost of a moving sum. It keeps up to twice the largest block that it has
  // seen freed, so it is shown one, whose pages are never touched.
  if (!hasTaughtMalloc) hasTaughtMalloc = new ArrayBuffer(LESSON_BYTES).byteLength > 0;
  // Node and Bun can leave out the zeroing. Deno's Buffer cannot, and is slow to load.
  const host = globalThis as Host;
  const bytes = host.Deno === undefined ? host.Buffer?.allocUnsafeSlow?.(8 * length) : undefined;
  return bytes?.buffer.byteLength === 8 * length
    ? new Float64Array(bytes.buffer)
    : new Float64Array(length);
}

/** The user's `out`, checked, or else a new array, every element of which must be written. */
export function resultArray(action: string, out: unknown, length: number): Float64Array {
  if (out === undefined) return length < LARGE ? new Float64Array(length) : allocateLarge(length);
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
