/**
 * Moving and exponentially weighted statistics over a whole array.
 *
 * @module
 */

export type { AccessorArray, Cell, NumericArray, Series, Times } from "../common/input/mod.ts";
export * from "./covariance.ts";
export * from "./extrema.ts";
export * from "./quantile.ts";
export type { Closed, MovingOptions, SeriesOptions, SpreadOptions } from "./options.ts";
export * from "./sum.ts";
export * from "./variance.ts";
export * from "./weighted.ts";
