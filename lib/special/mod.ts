/**
 * The beta function, for one pair of numbers or along two streams.
 *
 * @module
 */

export { beta } from "./beta.ts";
export { type BetaIterator, type BetaSource, iterBeta } from "./iter_beta.ts";
