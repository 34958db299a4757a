// Runs in the block's process, sent there as text: the function may use nothing outside itself.

import type { Pattern } from "../../claims/pattern.ts";

/** Whether a value is what a claim says. */
export function matches(expected: Pattern, actual: unknown): boolean {
  function isClose(text: string, value: number): boolean {
    const wanted = (text[0] === "-" ? -1 : 1) * Number(text.replace(/^[-+]/, ""));
    // Few write -0 where they get it, but who writes it means it.
    if (!Number.isFinite(wanted) || Object.is(wanted, -0)) return Object.is(wanted, value);
    return Math.abs(value - wanted) <= 10 * Number.EPSILON * Math.abs(wanted);
  }

  function roundsTo(text: string, value: number): boolean {
    const [digits, exponent = "0"] = text.toLowerCase().split("e");
    const lastDigit = Number(exponent) - (digits.split(".")[1]?.length ?? 0);
    const wanted = Number(text);
    // The second term allows for `wanted` being no double, so that a tie matches either way.
    const bound = Number(`5e${lastDigit - 1}`) + Number.EPSILON * Math.abs(wanted);
    return Number.isFinite(bound) && Math.abs(value - wanted) <= bound;
  }

  function tagOf(value: unknown): string {
    return Object.prototype.toString.call(value).slice(8, -1);
  }

  function hasType(name: string, value: unknown): boolean {
    if (value === null || value === undefined) return name === String(value);
    if (name === typeof value || name === tagOf(value)) return true;
    if (name === "Object") return Object(value) === value;
    for (let p = Object.getPrototypeOf(value); p; p = Object.getPrototypeOf(p)) {
      if (p.constructor?.name === name) return true;
    }
    return false;
  }

  /** Other collections, and complex numbers, count as lists only where their type is named. */
  function elementsOf(value: unknown, typed: boolean): ArrayLike<unknown> | undefined {
    if (Array.isArray(value)) return value;
    if (typeof value !== "object" || value === null) return undefined;
    if (ArrayBuffer.isView(value) && "length" in value) return value as Uint8Array;
    if (!typed) return undefined;
    if ("re" in value && "im" in value) return [value.re, value.im];
    // An iterator would be used up by looking at it.
    if (Symbol.iterator in value && !("next" in value)) return [...value as Iterable<unknown>];
  }

  /** Like a file name against a glob: on a mismatch, the last `...` takes one element more. */
  function matchesList(items: Pattern[], values: ArrayLike<unknown>): boolean {
    let [item, afterRest, restEnd] = [0, -1, 0];
    for (let index = 0; index < values.length;) {
      if (items[item]?.kind === "rest") [afterRest, restEnd] = [++item, index];
      else if (item < items.length && test(items[item], values[index])) {
        item++;
        index++;
      } else if (afterRest < 0) return false;
      else [item, index] = [afterRest, ++restEnd];
    }
    return items.slice(item).every(({ kind }) => kind === "rest");
  }

  function test(pattern: Pattern, value: unknown, typed = false): boolean {
    switch (pattern.kind) {
      case "number":
        return typeof value === "number" && isClose(pattern.text, value);
      case "rounded":
        return typeof value === "number" && roundsTo(pattern.text, value);
      case "bigint":
        return value ===
          (pattern.text[0] === "-" ? -1n : 1n) * BigInt(pattern.text.replace("-", ""));
      case "word":
        return value === (pattern.text === "undefined" ? undefined : JSON.parse(pattern.text));
      case "string":
        return value === pattern.value;
      case "rest":
        return true;
      case "either":
        return pattern.options.some((option) => test(option, value));
      case "type":
        return hasType(pattern.name, value) &&
          (!pattern.contents || test(pattern.contents, value, true));
      case "array": {
        const elements = elementsOf(value, typed);
        return elements !== undefined && matchesList(pattern.items, elements);
      }
      case "object": {
        if (typeof value !== "object" || value === null || elementsOf(value, false)) return false;
        // A missing `await` must not pass for `{...}`, nor a Map with entries for `<Map>{}`.
        if (!typed && tagOf(value) === "Promise") return false;
        if (!pattern.open && pattern.entries.length === 0 && elementsOf(value, true)?.length) {
          return false;
        }
        // A Map or a Date has no keys, and is not `{}` for that.
        const isPlain = tagOf(value) === "Object" || Object.keys(value).length > 0;
        const keys = new Set(pattern.entries.map(([key]) => key));
        const isComplete = (typed || isPlain) && Object.keys(value).every((key) => keys.has(key));
        return (pattern.open || isComplete) &&
          pattern.entries.every(([key, part]) =>
            key in value && test(part, Reflect.get(value, key))
          );
      }
    }
  }

  return test(expected, actual);
}
