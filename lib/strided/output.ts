// The call forms of the functions that write to an array.

import type { NumericArray, WritableArray } from "../common/numeric_array.ts";
import { firstIndex, isWholeForm } from "./indexing.ts";
import { publish } from "./reduction.ts";

/** The call forms that are handed an output `y`, and return it. */
export interface StridedWriter {
  /** Over N elements of `x`. A negative stride starts at the far end. */
  <Y extends WritableArray>(N: number, x: NumericArray, strideX: number, y: Y, strideY: number): Y;
  /** Over N elements from `x[offsetX]` on, writing from `y[offsetY]` on. */
  ndarray<Y extends WritableArray>(
    N: number,
    x: NumericArray,
    strideX: number,
    offsetX: number,
    y: Y,
    strideY: number,
    offsetY: number,
  ): Y;
}

/** A function from a strided array to an array, in its three call forms. */
export interface Mapper<Fresh> extends StridedWriter {
  /** Over the whole array, into a new one. */
  (x: NumericArray): Fresh;
}

/** Adds the BLAS and whole-array forms. `outputs` is how many elements are written, if not N. */
export function withOutputForms<Fresh>(
  name: string,
  ndarray: StridedWriter["ndarray"],
  outputs: number | undefined,
  whole: (x: NumericArray) => Fresh,
): Mapper<Fresh> {
  const action = `compute ${name}`;
  function main(
    N: number,
    x: NumericArray,
    strideX: number,
    y: WritableArray,
    strideY: number,
  ): WritableArray | Fresh {
    if (typeof N !== "number" && isWholeForm(action, x, strideX, y)) return whole(N);
    const offsetY = firstIndex(outputs ?? N, strideY);
    return ndarray(N, x, strideX, firstIndex(N, strideX), y, strideY, offsetY);
  }
  return publish(name, main, ndarray);
}
