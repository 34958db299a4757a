// stdlib's JavaScript, one npm package a function, installed outside the checkout on first use.

import { existsSync, mkdirSync } from "node:fs";
import { createRequire } from "node:module";
import { homedir } from "node:os";
import { join } from "node:path";

/** Where the peers are installed. */
export const PEERS_FOLDER: string = Deno.env.get("STRIDEWISE_PEERS") ??
  join(Deno.env.get("XDG_CACHE_HOME") ?? join(homedir(), ".cache"), "stridewise-peers");

/**
 * Loads packages such as "stats-incr-mmin", keyed by those names. One that cannot be installed is
 * named on the console and left out.
 */
export function loadStdlib<T>(names: readonly string[]): Partial<Record<string, T>> {
  const installed = (name: string) => existsSync(join(PEERS_FOLDER, "node_modules/@stdlib", name));
  const missing = names.filter((name) => !installed(name)).map((name) => `@stdlib/${name}`);
  if (missing.length > 0) {
    mkdirSync(PEERS_FOLDER, { recursive: true });
    const args = ["install", "--ignore-scripts", "--silent", "--prefix", PEERS_FOLDER, ...missing];
    try {
      new Deno.Command("npm", { args, stderr: "inherit" }).outputSync();
    } catch (error) {
      console.log(`npm could not be started: ${(error as Error).message}`);
    }
  }
  const require = createRequire(join(PEERS_FOLDER, "index.js"));
  const loaded: Partial<Record<string, T>> = {};
  for (const name of names) {
    if (installed(name)) loaded[name] = require(`@stdlib/${name}`);
    else console.log(`Missing peer: @stdlib/${name}`);
  }
  return loaded;
}
