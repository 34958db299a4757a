// The flags that Deno still needs for the cache.

import { system } from "./system.ts";

/** For `folder` alone, or for any path if it is unknown. */
export function missingFlags(folder?: string): string[] {
  // A comma would split the path in two.
  const scope = folder === undefined || folder.includes(",")
    ? ""
    : `=${folder.includes(" ") ? `"${folder}"` : folder}`;
  return (["ffi", "read", "write"] as const)
    .filter((name) => !system().isGranted({ name, path: folder }))
    .map((name) => `--allow-${name}${scope}`);
}

export function notPermitted(flags: readonly string[]): Error {
  return new Error(`the prebuilt library needs more permissions: run with ${flags.join(" ")}`);
}
