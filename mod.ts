/**
 * Fast, right statistics for arrays and streams with missing values.
 *
 * @example
 * ```ts
 * import { nanmean } from "@stridewise/core";
 *
 * nanmean([20.5, NaN, 21.5]);
 * // returns 21
 * ```
 *
 * @module
 */

export * from "./lib/strided/mod.ts";
export * from "./lib/moving/mod.ts";
export * from "./lib/series/mod.ts";
export * from "./lib/incr/mod.ts";
export * from "./lib/special/mod.ts";
export * from "./lib/native/mod.ts";
