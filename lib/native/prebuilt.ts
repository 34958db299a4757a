/**
 * Turns on the native back end of an installed package, with no compiler and no download. If the
 * library cannot be had, the program goes on in TypeScript, and `backend().reason` says why.
 *
 * @example
 * ```ts
 * import "@stridewise/core/native";
 * import { backend, nanmax } from "@stridewise/core";
 *
 * nanmax(new Float64Array(1000).fill(7));
 * // returns 7
 * backend().name;
 * // returns "native" || "typescript"
 * ```
 *
 * @module
 */

import "./prebuilt/shipped.ts";
