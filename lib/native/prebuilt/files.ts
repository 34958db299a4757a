// An npm package lies on disk, so its libraries are files that load where they are.

import { type ByPlatform, forThisPlatform } from "./platforms.ts";

/** This platform's library, of paths that are relative to this folder. */
export function libraryAmong(paths: ByPlatform<string>): URL {
  const path = forThisPlatform(paths);
  // A bundle must not load a stranger's file that lies near it.
  const folder = /^(file:.*\/lib\/native\/prebuilt\/)files\.[jt]s$/.exec(import.meta.url)?.[1];
  if (folder === undefined) {
    throw new Error(
      "the libraries are files beside the package's modules: keep @stridewise/core out of the " +
        "bundle, or pass a library's path to configure({ library })",
    );
  }
  return new URL(folder + path);
}
