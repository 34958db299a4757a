// The npm tarball: what `deno pack` makes, with the libraries as files and the commands as bins.

import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import config from "../../deno.json" with { type: "json" };
import { PREBUILT, run, stage, write, writeJson } from "./stage.ts";
import { builtLibrary, TARBALL, type Target, TARGETS } from "./targets.ts";

const COMMANDS = { "run-examples": "./run-examples", "stridewise-rename": "./rename" } as const;

/** What a bundler for browsers takes in place of modules of lib/native/, and of all they import. */
const FOR_BROWSERS = {
  library: `export function openLibrary() {
  throw new Error("this bundle is for browsers, which have no C library");
}
`,
  kernel: `export const extra = new Float64Array(6);
export class NativeKernel {
  reduce() {}
}
export const mapInC = () => false;
export const seriesInC = () => false;
`,
};

const libraryPath = ({ platform, file }: Target) => `libraries/${platform}/${basename(file)}`;
const asJavaScript = (path: string) => path.replace(/\.ts$/, ".js");

function ownLibraryModule(): string {
  const paths = Object.fromEntries(TARGETS.map((target) => [target.platform, libraryPath(target)]));
  return `import { libraryAmong } from "./prebuilt/files.ts";

export function ownLibrary(): URL {
  return libraryAmong(${JSON.stringify(paths, null, 2)});
}
`;
}

/** Returns the `bin` field. Node 20 has no import.meta.main, so a command needs a starter. */
function writeCommands(folder: string): Record<string, string> {
  const bin: Record<string, string> = {};
  for (const [name, entry] of Object.entries(COMMANDS)) {
    bin[name] = `bin/${name}.js`;
    write(
      folder,
      bin[name],
      `#!/usr/bin/env node
import process from "node:process";
import { main } from ".${asJavaScript(config.exports[entry])}";

process.exitCode = await main(process.argv.slice(2));
`,
    );
    Deno.chmodSync(join(folder, bin[name]), 0o755);
  }
  return bin;
}

/** Returns the `browser` field. */
function writeBrowserModules(folder: string): Record<string, string> {
  const browser: Record<string, string> = {};
  for (const [name, source] of Object.entries(FOR_BROWSERS)) {
    write(folder, browser[`./lib/native/${name}.js`] = `./lib/native/browser/${name}.js`, source);
  }
  return browser;
}

/** `deno pack` copies as they are the modules that no export reaches. */
function removeUnusedSources(folder: string): void {
  for (const name of readdirSync(folder, { recursive: true, encoding: "utf8" })) {
    if (/(?<!\.d)\.ts$/.test(name)) Deno.removeSync(join(folder, name));
  }
}

function complete(folder: string): void {
  removeUnusedSources(folder);
  for (const target of TARGETS) {
    write(folder, `${PREBUILT}/${libraryPath(target)}`, builtLibrary(target));
  }
  const manifest = JSON.parse(Deno.readTextFileSync(join(folder, "package.json")));
  writeJson(folder, "package.json", {
    ...manifest,
    description: "Fast, right statistics for arrays and streams with missing values",
    engines: { node: ">=20" },
    bin: writeCommands(folder),
    browser: writeBrowserModules(folder),
    // A bundler warns of a bare import that it drops, as it would drop ./native.
    sideEffects: ["./bin/*", asJavaScript(config.exports["./native"]), `./${PREBUILT}/shipped.js`],
  });
}

export async function writeTarball(): Promise<void> {
  const scratch = Deno.makeTempDirSync();
  try {
    const sources = join(scratch, "sources");
    stage(sources, { "own_library.ts": ownLibraryModule() });
    const pack = ["pack", "--allow-dirty", "--no-source-maps", "--output", "../plain.tgz"];
    await run(Deno.execPath(), pack, sources);
    await run("tar", ["-xzf", "plain.tgz"], scratch);
    complete(join(scratch, "package"));
    await run("tar", ["-czf", TARBALL, "package"], scratch);
  } finally {
    Deno.removeSync(scratch, { recursive: true });
  }
}
