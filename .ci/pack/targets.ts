// The platforms that a package has a library for, and where the build leaves them.

import { join } from "node:path";
import { fileURLToPath } from "node:url";
import config from "../../deno.json" with { type: "json" };

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const DIST = join(ROOT, "dist");
export const JSR_FOLDER = join(DIST, "jsr");
export const TARBALL = join(DIST, `stridewise-core-${config.version}.tgz`);

export interface Target {
  /** `Deno.build.os` and `Deno.build.arch`. */
  platform: string;
  /** Zig's name for it, with the oldest system that the library loads on. */
  triple: string;
  /** The library, within the build's prefix. */
  file: string;
}

export const TARGETS: readonly Target[] = [
  { platform: "linux-x86_64", triple: "x86_64-linux-gnu.2.17", file: "lib/libstridewise.so" },
  { platform: "linux-aarch64", triple: "aarch64-linux-gnu.2.17", file: "lib/libstridewise.so" },
  { platform: "darwin-x86_64", triple: "x86_64-macos.11.0", file: "lib/libstridewise.dylib" },
  { platform: "darwin-aarch64", triple: "aarch64-macos.11.0", file: "lib/libstridewise.dylib" },
  { platform: "windows-x86_64", triple: "x86_64-windows-gnu", file: "bin/stridewise.dll" },
];

export function prefixOf(platform: string): string {
  return join(DIST, "targets", platform);
}

export function builtLibrary({ platform, file }: Target): Uint8Array {
  return Deno.readFileSync(join(prefixOf(platform), file));
}
