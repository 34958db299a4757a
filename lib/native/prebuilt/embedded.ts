// A module from JSR has no files beside it, so each library travels as text in a module of its own.

import { locateWith } from "../state.ts";
import { cachedCopy } from "./cache.ts";
import { type ByPlatform, forThisPlatform } from "./platforms.ts";

/** A module that holds a library. */
export interface EmbeddedLibrary {
  /** The library's SHA-256, and the platform's extension. */
  fileName: string;
  base64: string;
}

function giveUp(reason: Error): void {
  locateWith(() => {
    throw reason;
  });
}

/** Imports this platform's module alone. The disk is not touched before the first need. */
export async function useEmbedded(
  modules: ByPlatform<() => Promise<EmbeddedLibrary>>,
): Promise<void> {
  let load: () => Promise<EmbeddedLibrary>;
  try {
    load = forThisPlatform(modules);
  } catch (reason) {
    return giveUp(reason as Error);
  }
  // Modules that do not import this one run on during the await.
  giveUp(new Error('import "@stridewise/core/native" in this module too, so that it waits for it'));
  try {
    const { fileName, base64 } = await load();
    locateWith(() => cachedCopy(fileName, base64));
  } catch (cause) {
    giveUp(new Error(`the library's module does not load (${(cause as Error).message})`));
  }
}
