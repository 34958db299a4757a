// Reads a nodejs-polars Series. Its `get` and its indices wrap at 32 bits, so neither is used.

import type { ArrowColumn } from "./arrow.ts";

export interface PolarsSeries {
  length: number;
  dtype: unknown;
  nullCount(): number;
  fillNull(strategy: "zero"): PolarsSeries;
  isNull(): PolarsSeries;
  argTrue(): PolarsSeries;
  toArray(): unknown[];
  toTypedArray(): Float64Array;
}

export function isPolars(x: object): x is PolarsSeries {
  return typeof (x as PolarsSeries).toTypedArray === "function" &&
    typeof (x as PolarsSeries).fillNull === "function";
}

/** Numbers leave Polars as typed arrays: `toArray` is slow, and rounds large integers. */
export function unpackPolars(series: PolarsSeries): ArrowColumn | ArrayLike<unknown> {
  const kind = /^DataType\((Float|U?Int)(8|16|32|64)\)$/.exec(String(series.dtype))?.[1];
  const { length } = series, nullCount = series.nullCount();
  if (kind === undefined || nullCount === length) return series.toArray();
  if (nullCount === 0) return series.toTypedArray();
  const validity = new Uint8Array(Math.ceil(length / 8)).fill(255);
  for (const at of series.isNull().argTrue().toTypedArray()) validity[at >>> 3] ^= 1 << (at & 7);
  const type = { typeId: kind === "Float" ? 3 : 2 };
  const values = series.fillNull("zero").toTypedArray();
  const data = [{ type, length, nullCount, values, validity }];
  return { length, type, data, get: () => undefined } as ArrowColumn;
}
