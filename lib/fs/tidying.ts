// A runtime that checks permissions tidies a path as text before the system sees it: "link/../x"
// becomes "x", and "file/" becomes "file". Either can name the wrong file, so what tidying would
// lose is settled here first. A path with nothing to tidy costs no call of the system.

import { lstatSync, realpathSync } from "node:fs";
import { constants } from "node:os";
import { posix } from "node:path";
import process from "node:process";
import { pathFault, type Role, type SystemPath, tidiesPaths } from "./path.ts";

export type PathPair = [from: SystemPath, to: SystemPath];

const WORDING = {
  EBUSY: "resource busy or locked",
  EINVAL: "invalid argument",
  ENOENT: "no such file or directory",
  ENOTDIR: "not a directory",
} as const;

/** The error that the system would have given. */
function refusal(code: keyof typeof WORDING): Error {
  const fields = { code, errno: -constants.errno[code], syscall: "rename" };
  return Object.assign(new Error(WORDING[code]), fields);
}

/** Throws unless names can be looked up in `folder`, as "." and ".." are. Any name tells. */
function enter(folder: string): void {
  try {
    lstatSync(`${folder}/_`);
  } catch (error) {
    if ((error as { code?: string }).code !== "ENOENT") throw error;
  }
}

/** `folder`, or where it leads if it is a link, so that dropping its last name gives its parent. */
function followed(role: Role, folder: string): string {
  const real = lstatSync(folder).isSymbolicLink() ? realpathSync.native(folder) : folder;
  if (real !== folder && real.includes("\ufffd")) {
    throw pathFault(
      role,
      "has a link to a name that is not valid UTF-8, or holds U+FFFD",
      "EILSEQ",
    );
  }
  enter(real);
  return real;
}

/** The same entry, by a path that tidying leaves alone. */
function settle(role: Role, path: string): string {
  if (path === "") throw refusal("ENOENT");
  const names = path.split("/").filter((name) => name !== "");
  let settled = path.startsWith("/") ? "/" : ".";
  for (const [i, name] of names.entries()) {
    if (i === names.length - 1 && (name === "." || name === "..")) {
      followed(role, settled);
      throw refusal(process.platform === "linux" ? "EBUSY" : "EINVAL");
    }
    // The working folder and those above it are no links, and may be closed to reading.
    const mayBeLink = name === ".." && !/^(\.|\/|(\.\.\/)*\.\.)$/.test(settled);
    settled = posix.join(mayBeLink ? followed(role, settled) : settled, name);
  }
  return settled;
}

/** Two paths that mean what the given ones do, tidied or not. Throws if they cannot be renamed. */
export function proofAgainstTidying(paths: PathPair): PathPair {
  // On Windows, tidying is the system's own rule.
  if (!tidiesPaths() || process.platform === "win32") return paths;
  // Raw bytes have been refused in such a runtime.
  const [from, to] = paths as [string, string];
  const settled: PathPair = [settle("old", from), settle("new", to)];
  if (!from.endsWith("/") && !to.endsWith("/")) return settled;
  if (!lstatSync(settled[0]).isDirectory()) throw refusal("ENOTDIR");
  // Where the slash does reach the system, it makes that check again, atomically.
  return [settled[0], `${settled[1]}/`];
}
