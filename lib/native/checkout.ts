import { thisPlatform } from "./platform.ts";

/** Where `deno task build` puts the library. Throws if these modules are not in a checkout. */
export function checkoutLibrary(): URL {
  // A bundle fails this test too, and so never loads a stranger's file that lies near it.
  const root = /^(file:.*\/)lib\/native\/checkout\.ts$/.exec(import.meta.url)?.[1];
  if (root === undefined) {
    throw new Error(
      "this copy is source only: install a package made by `deno task pack`, or pass a " +
        "library's path to configure({ library })",
    );
  }
  const [system] = thisPlatform()!.split("-");
  const file = system === "windows"
    ? "bin/stridewise.dll"
    : `lib/libstridewise.${system === "darwin" ? "dylib" : "so"}`;
  return new URL(`${root}zig-out/${file}`);
}
