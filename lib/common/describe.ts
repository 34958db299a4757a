import { typedArrayName } from "./typed_array.ts";

/** Names a rejected value in an error message, without running any of its code. */
export function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.slice(0, 40));
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  return Array.isArray(value)
    ? "an array"
    : `an object of type ${typedArrayName(value) ?? "Object"}`;
}
