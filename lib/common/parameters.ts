// Checks shared by the accumulators and the whole-array statistics. `action` completes the
// message "Cannot <action>: ...". The error classes are those of stdlib.

import { describe } from "./describe.ts";

/** Throws unless the window length is a positive integer. */
export function checkWindow(action: string, window: unknown): asserts window is number {
  if (!Number.isInteger(window) || (window as number) < 1) {
    throw new TypeError(
      `Cannot ${action}: the window must be a positive integer, but is ${describe(window)}`,
    );
  }
}

/** Throws unless the smoothing factor lies in [0, 1]. */
export function checkAlpha(action: string, alpha: unknown): asserts alpha is number {
  if (typeof alpha === "number" && alpha >= 0 && alpha <= 1) return;
  const Fault = typeof alpha === "number" && alpha > 1 ? RangeError : TypeError;
  throw new Fault(`Cannot ${action}: alpha must be a number in [0, 1], but is ${describe(alpha)}`);
}

/** Throws unless the probability of a quantile lies in [0, 1]. */
export function checkProbability(action: string, p: unknown): asserts p is number {
  if (typeof p === "number" && p >= 0 && p <= 1) return;
  const Fault = typeof p === "number" && !Number.isNaN(p) ? RangeError : TypeError;
  throw new Fault(`Cannot ${action}: p must be a number in [0, 1], but is ${describe(p)}`);
}

/** Throws unless `options` is a plain object with no key but the `known` ones. */
export function checkOptionKeys(action: string, options: unknown, known: readonly string[]): void {
  if (
    typeof options !== "object" || options === null || Array.isArray(options) ||
    ArrayBuffer.isView(options)
  ) {
    throw new TypeError(
      `Cannot ${action}: the options must be a plain object, but are ${describe(options)}`,
    );
  }
  for (const key of Object.keys(options)) {
    if (!known.includes(key)) {
      throw new TypeError(
        `Cannot ${action}: unknown option ${describe(key)}; the options are ${known.join(", ")}`,
      );
    }
  }
}

/** Returns the `skipNaN` option, which is false when left out. */
export function readSkipNaN(action: string, skipNaN: unknown = false): boolean {
  if (typeof skipNaN === "boolean") return skipNaN;
  throw new TypeError(`Cannot ${action}: skipNaN must be a boolean, but is ${describe(skipNaN)}`);
}
