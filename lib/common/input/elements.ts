// What one element, or one value of a stream, stands for.

import { describe } from "../describe.ts";

/** Turns an element that is not of type number into one, or throws. */
export type Converter = (action: string, value: unknown, index: number) => number;

/** Takes gaps and exact bigints. Text is refused: arithmetic would take an empty cell for 0. */
export const readElement: Converter = (action, value, index) => {
  if (value === null || value === undefined) return NaN;
  const fault = `Cannot ${action}: element ${index} is`;
  if (typeof value === "bigint") {
    // A comparison of the two types is exact.
    if (Number(value) >= value && Number(value) <= value) return Number(value);
    throw new RangeError(
      `${fault} ${value}n, which no double holds; to round it, use column(x, Number)`,
    );
  }
  const isRow = typeof value === "object" && !(value instanceof Date);
  const advice = isRow ? "pick one field of each row with column(x, key)" : "use column(x)";
  throw new TypeError(`${fault} ${describe(value)}, not a number or a gap; ${advice}`);
};

function readOtherValue(x: unknown): number {
  return x === null || (typeof x === "string" && x.trim() === "") ? NaN : +(x as number);
}

/** What an accumulator makes of its argument: unary plus, but `null` and blank text are gaps. */
export function readValue(x: unknown): number {
  return typeof x === "number" ? x : readOtherValue(x);
}
