/**
 * Turns on the native back end of the package from JSR, with no compiler and no download. The npm
 * package and a checkout find their library unaided, and there this import does nothing. If the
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
