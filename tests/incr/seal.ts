import type { Snapshot } from "../../lib/incr/mod.ts";

export function sortKeys(_key: string, value: unknown): unknown {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => a < b ? -1 : 1));
}

/** Gives a snapshot its checksum, by the recipe in the manual. */
export function seal(snapshot: object): Snapshot {
  let hash = 2166136261n;
  const text = JSON.stringify({ ...snapshot, checksum: undefined }, sortKeys);
  for (const byte of new TextEncoder().encode(text)) {
    hash = (hash ^ BigInt(byte)) * 16777619n % 2n ** 32n;
  }
  return JSON.parse(JSON.stringify({ ...snapshot, checksum: hash.toString(16).padStart(8, "0") }));
}
