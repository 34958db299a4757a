// A module from JSR has no files beside it, so each library travels as text in a module of its own.

import { locateWith } from "../state.ts";
import { cachedCopy } from "./cache.ts";
import { type ByPlatform, thisPlatform, unknownPlatform } from "./platform.ts";

/** A module that holds a library. */
export interface EmbeddedLibrary {
  /** The library's SHA-256, and the platform's extension. */
  fileName: string;
  base64: string;
}

function decode(base64: string): Uint8Array {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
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
  const load = modules[thisPlatform() ?? ""];
  if (load === undefined) return giveUp(unknownPlatform());
  // Modules that do not import this one run on during the await.
  giveUp(new Error('import "@stridewise/core/native" in this module too, so that it waits for it'));
  try {
    const { fileName, base64 } = await load();
    locateWith(() => cachedCopy(fileName, decode(base64)));
  } catch (cause) {
    giveUp(new Error(`the library's module does not load (${(cause as Error).message})`));
  }
}
