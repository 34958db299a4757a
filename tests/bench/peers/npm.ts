// The peers from npm, installed outside the checkout on first use.

import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { homedir } from "node:os";
import { join } from "node:path";
import process from "node:process";

/** Where the peers are installed. */
export const PEERS_FOLDER: string = process.env.STRIDEWISE_PEERS ??
  join(process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache"), "stridewise-peers");

const isInstalled = (name: string): boolean => existsSync(join(PEERS_FOLDER, "node_modules", name));

export function peerVersion(name: string): string {
  const manifest = join(PEERS_FOLDER, "node_modules", name, "package.json");
  return JSON.parse(readFileSync(manifest, "utf8")).version;
}

/** Installs those that are missing. A name may end in a version. */
function install(specifiers: readonly string[]): void {
  const missing = specifiers.filter((specifier) => !isInstalled(specifier.replace(/\b@.*/, "")));
  if (missing.length === 0) return;
  mkdirSync(PEERS_FOLDER, { recursive: true });
  const args = ["install", "--ignore-scripts", "--silent", "--prefix", PEERS_FOLDER, ...missing];
  const { error } = spawnSync("npm", args, { stdio: "inherit" });
  if (error) console.log(`npm could not be started: ${error.message}`);
}

/** Loads a package. One that cannot be installed is named on the console. */
export function loadPeer<T>(name: string, specifiers: readonly string[] = [name]): T | undefined {
  install(specifiers);
  if (isInstalled(name)) return createRequire(join(PEERS_FOLDER, "index.js"))(name);
  console.log(`Missing peer: ${name}`);
}

/** nodejs-polars. On Node 20, npm leaves its binary out unless that is named too. */
export function loadPolars<T>(): T | undefined {
  const abi = process.platform === "linux" ? "-gnu" : process.platform === "win32" ? "-msvc" : "";
  const binary = `nodejs-polars-${process.platform}-${process.arch}${abi}`;
  return loadPeer("nodejs-polars", ["nodejs-polars@0.25.2", `${binary}@0.25.2`]);
}

/** stdlib's JavaScript, one package a function, keyed by names such as "stats-incr-mmin". */
export function loadStdlib<T>(names: readonly string[]): Partial<Record<string, T>> {
  install(names.map((name) => `@stdlib/${name}`));
  return Object.fromEntries(names.map((name) => [name, loadPeer<T>(`@stdlib/${name}`, [])]));
}
