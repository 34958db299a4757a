// An npm package lies on disk, so its libraries are files that load where they are.

import { locateWith } from "../state.ts";
import { type ByPlatform, thisPlatform, unknownPlatform } from "./platform.ts";

/** Loads this platform's library on first need. The paths are relative to this folder. */
export function useFiles(paths: ByPlatform<string>): void {
  locateWith(() => {
    const path = paths[thisPlatform() ?? ""];
    if (path === undefined) throw unknownPlatform();
    // A bundle must not load a stranger's file that lies near it.
    if (!/^file:.*\/lib\/native\/prebuilt\/files\.[jt]s$/.test(import.meta.url)) {
      throw new Error(
        "the libraries are files beside the package's modules: keep @stridewise/core out of the " +
          "bundle, or pass a library's path to configure({ library })",
      );
    }
    return new URL(path, import.meta.url);
  });
}
