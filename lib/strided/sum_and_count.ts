import {
  hasAccessors,
  lengthOf,
  type NumericArray,
  type WritableArray,
} from "../common/numeric_array.ts";
import { extra } from "../native/kernel.ts";
import { checkWalk, isInside } from "./indexing.ts";
import { type Mapper, withOutputForms } from "./output.ts";
import { coreOf } from "./reduction.ts";
import { SUM } from "./sum.ts";

function sumAndCount(name: string): Mapper<Float64Array> {
  const action = `compute ${name}`;
  const core = coreOf(action, SUM);
  function ndarray<Out extends WritableArray>(
    N: number,
    x: NumericArray,
    stride: number,
    offset: number,
    out: Out,
    strideOut: number,
    offsetOut: number,
  ): Out {
    const sum = core(N, x, stride, offset, 0);
    const count = N > 0 ? extra[0] : 0;
    if (out instanceof Float64Array && isInside(2, strideOut, offsetOut, out.length)) {
      out[offsetOut] = sum;
      out[offsetOut + strideOut] = count;
    } else {
      writePair(action, sum, count, out, strideOut, offsetOut);
    }
    return out;
  }
  return withOutputForms(name, ndarray, 2, (x) => {
    return ndarray(lengthOf(action, "x", x), x, 1, 0, new Float64Array(2), 1, 0);
  });
}

function writePair(
  action: string,
  sum: number,
  count: number,
  out: WritableArray,
  stride: number,
  offset: number,
): void {
  checkWalk(action, "out", 2, out, stride, offset);
  if (hasAccessors(out)) {
    out.set(sum, offset);
    out.set(count, offset + stride);
  } else {
    out[offset] = sum;
    out[offset + stride] = count;
  }
}

/**
 * Writes the compensated sum of the values that are not NaN, and their count, to two elements of
 * the output.
 *
 * @example
 * ```ts
 * import { gnannsum } from "@stridewise/core";
 *
 * gnannsum(4, [2, NaN, 5, -1], 1, [0, 0], 1);
 * // returns [6, 3]
 * ```
 */
export const gnannsum: Mapper<Float64Array> = /* @__PURE__ */ sumAndCount("gnannsum");

/** {@linkcode gnannsum}, under its name for a Float64Array. */
export const dnannsum: Mapper<Float64Array> = /* @__PURE__ */ sumAndCount("dnannsum");
