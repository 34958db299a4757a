/**
 * Reductions and cumulative scans over strided arrays, with stdlib's names and signatures.
 *
 * @module
 */

export type {
  AccessorArray,
  NumericArray,
  Series,
  SeriesElement,
  WritableArray,
} from "../common/input/mod.ts";
export * from "./covariance.ts";
export * from "./cusum.ts";
export {
  dnanmax,
  dnanmin,
  dnanrange,
  nanmax,
  nanmin,
  nanrange,
  snanmax,
  snanmin,
  snanrange,
} from "./extrema.ts";
export * from "./magnitude_sum.ts";
export * from "./order/count.ts";
export * from "./order/place.ts";
export * from "./order/quantile.ts";
export type { Mapper, StridedWriter } from "./output.ts";
export type { Reduction } from "./reduction.ts";
export * from "./running_extrema.ts";
export type { ScanOptions, WholeScan, WholeTypedScan } from "./scan.ts";
export { dnanmean, dnansum, gnansum, nanmean, nansum, snanmean, snansum } from "./sum.ts";
export * from "./sum_and_count.ts";
export * from "./summarize.ts";
export * from "./variance.ts";
