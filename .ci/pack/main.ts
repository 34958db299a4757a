// deno task pack: builds every platform's library, stages dist/jsr/, and writes the npm tarball.

import { relative } from "node:path";
import { stageForJsr } from "./jsr.ts";
import { writeTarball } from "./npm.ts";
import { run } from "./stage.ts";
import { JSR_FOLDER, prefixOf, ROOT, TARBALL, type Target, TARGETS } from "./targets.ts";

/** Linux gets the C test program too, so that the very libraries that ship can be tested. */
async function build({ platform, triple }: Target): Promise<void> {
  console.error(`Building for ${platform}`);
  const steps = platform.startsWith("linux") ? ["c-test"] : [];
  const options = ["--prefix", prefixOf(platform), `-Dtarget=${triple}`];
  await run(Deno.execPath(), ["task", "-q", "build", ...steps, ...options], ROOT);
}

try {
  // Side by side, since Zig builds a platform's C runtime on one core.
  await Promise.all(TARGETS.map(build));
  stageForJsr();
  await writeTarball();
  console.error(`Wrote ${relative(ROOT, JSR_FOLDER)} and ${relative(ROOT, TARBALL)}`);
} catch (error) {
  console.error(`Cannot pack: ${(error as Error).message}`);
  Deno.exit(1);
}
