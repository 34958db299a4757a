/** Whether a value is a Date, of any realm. */
export function isDate(value: unknown): value is Date {
  return Object.prototype.toString.call(value) === "[object Date]";
}

/** Names a rejected value in an error message. */
export function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.slice(0, 40));
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  if (Array.isArray(value)) return "an array";
  if (isDate(value)) return "a Date";
  const type = Object.prototype.toString.call(value).slice(8, -1);
  if (type !== "Object") return `an object of type ${type}`;
  const keys = Object.keys(value);
  if (keys.length === 0) return "an object with no keys";
  return `an object with the keys ${keys.slice(0, 5).join(", ")}${keys.length > 5 ? ", ..." : ""}`;
}
