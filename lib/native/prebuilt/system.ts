// What the cache asks of the system, in Deno and in Node or Bun. Deno has `node:fs` too, but takes
// longer to load it than to do all the rest.

import { hostProcess, isDeno } from "../platform.ts";

/** An entry of a folder. Windows has no true mode or owner. */
export interface Entry {
  isFile: boolean;
  isDirectory: boolean;
  size: number;
  mode: number | null;
  uid: number | null;
}

export interface System {
  /** Found out without a prompt. Where it cannot be, the call itself fails instead. */
  isGranted(permission: Deno.PermissionDescriptor): boolean;
  variable(name: string): string | undefined;
  user(): number;
  /** Of a link, the link itself. */
  entry(path: string): Entry;
  folderMode(path: string): number;
  readBase64(path: string): string;
  /** Makes a file that only its owner may open. Throws if the name is taken. */
  create(path: string, base64: string): void;
  /** With those above it, for their owner alone. */
  makeFolder(path: string): void;
  rename(from: string, to: string): void;
  remove(path: string): void;
}

function inDeno(): System {
  if (!("fromBase64" in Uint8Array)) throw new Error("this Deno is too old: upgrade it");
  return {
    isGranted: (permission) => Deno.permissions.querySync(permission).state === "granted",
    variable: (name) => Deno.env.get(name),
    user: () => Deno.uid()!,
    entry: Deno.lstatSync,
    folderMode: (path) => Deno.statSync(path).mode!,
    readBase64: (path) => Deno.readFileSync(path).toBase64(),
    create: (path, base64) =>
      Deno.writeFileSync(path, Uint8Array.fromBase64(base64), { createNew: true, mode: 0o600 }),
    makeFolder: (path) => Deno.mkdirSync(path, { recursive: true, mode: 0o700 }),
    rename: Deno.renameSync,
    remove: Deno.removeSync,
  };
}

function inNode(): System {
  const host = hostProcess()!;
  // An import would put `node:fs` in a browser's bundle.
  const fs = host.getBuiltinModule?.("node:fs") as typeof import("node:fs") | undefined;
  if (fs === undefined) throw new Error("the cache needs Node 20.16, 22.3 or later: upgrade it");
  return {
    isGranted: () => true,
    variable: (name) => host.env[name],
    user: () => host.geteuid!(),
    entry(path) {
      const stats = fs.lstatSync(path);
      return { ...stats, isFile: stats.isFile(), isDirectory: stats.isDirectory() };
    },
    folderMode: (path) => fs.statSync(path).mode,
    readBase64: (path) => fs.readFileSync(path, "base64"),
    create: (path, base64) =>
      fs.writeFileSync(path, base64, { encoding: "base64", flag: "wx", mode: 0o600 }),
    makeFolder: (path) => fs.mkdirSync(path, { recursive: true, mode: 0o700 }),
    rename: fs.renameSync,
    remove: fs.unlinkSync,
  };
}

/** Throws what to do if the runtime is too old. */
export function system(): System {
  return isDeno() ? inDeno() : inNode();
}
