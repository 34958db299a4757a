// What Deno permits, found out without a prompt.

export function isGranted(permission: Deno.PermissionDescriptor): boolean {
  return Deno.permissions.querySync(permission).state === "granted";
}

/** The flags that the cache still needs: for `folder` alone, or for any path if it is unknown. */
export function missingFlags(folder?: string): string[] {
  // A comma would split the path in two.
  const scope = folder === undefined || folder.includes(",")
    ? ""
    : `=${folder.includes(" ") ? `"${folder}"` : folder}`;
  return (["ffi", "read", "write"] as const)
    .filter((name) => !isGranted({ name, path: folder }))
    .map((name) => `--allow-${name}${scope}`);
}

export function notPermitted(flags: readonly string[]): Error {
  return new Error(`the prebuilt library needs more permissions: run with ${flags.join(" ")}`);
}
