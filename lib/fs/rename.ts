import { promises, renameSync } from "node:fs";
import { type RenameError, renameError } from "./error.ts";
import { type FilePath, toSystemPath } from "./path.ts";
import { type PathPair, proofAgainstTidying } from "./tidying.ts";

/** The three forms of {@linkcode rename}. */
export interface Rename {
  /** Renames, and returns a promise that rejects with a {@linkcode RenameError} on failure. */
  (oldPath: FilePath, newPath: FilePath): Promise<void>;
  /** Renames, then calls `callback` with the error or `null`: once, and never synchronously. */
  (oldPath: FilePath, newPath: FilePath, callback: (error: RenameError | null) => void): void;
  /** Renames at once, and returns the error or `null`. It never throws. */
  sync(oldPath: FilePath, newPath: FilePath): RenameError | null;
}

/**
 * Renames a file, a folder or a symbolic link in one atomic step, replacing what is at `newPath`.
 *
 * After a failure both paths are as they were. Across file systems it fails with `EXDEV`, because
 * a copy would not be atomic. Deno needs read and write permission for both paths.
 *
 * @example
 * ```ts
 * import { rename } from "@stridewise/core/fs";
 *
 * const folder = await Deno.makeTempDir();
 * await Deno.writeTextFile(`${folder}/draft.txt`, "done");
 *
 * await rename(`${folder}/draft.txt`, `${folder}/final.txt`);
 * await Deno.readTextFile(`${folder}/final.txt`); // returns "done"
 *
 * rename.sync(`${folder}/draft.txt`, `${folder}/final.txt`)?.code; // returns "ENOENT"
 * await Deno.remove(folder, { recursive: true });
 * ```
 */
export const rename: Rename = /* @__PURE__ */ Object.assign(renameLater, { sync: renameNow });

type Callback = (error: RenameError | null) => void;

function renameLater(oldPath: FilePath, newPath: FilePath): Promise<void>;
function renameLater(oldPath: FilePath, newPath: FilePath, callback: Callback): void;
function renameLater(
  oldPath: FilePath,
  newPath: FilePath,
  callback?: Callback,
): Promise<void> | void {
  if (callback === undefined) return renameAsPromise(oldPath, newPath);
  if (typeof callback !== "function") {
    const kind = callback === null ? "null" : `of type ${typeof callback}`;
    throw new TypeError(`Cannot rename: the callback must be a function, but is ${kind}`);
  }
  // Called outside the promise, so that what the callback throws is an ordinary uncaught error.
  const report: Callback = (error) => queueMicrotask(() => callback(error));
  renameAsPromise(oldPath, newPath).then(() => report(null), report);
}

function systemPaths(oldPath: FilePath, newPath: FilePath): PathPair {
  return proofAgainstTidying([toSystemPath("old", oldPath), toSystemPath("new", newPath)]);
}

async function renameAsPromise(oldPath: FilePath, newPath: FilePath): Promise<void> {
  try {
    await promises.rename(...systemPaths(oldPath, newPath));
  } catch (error) {
    throw renameError(oldPath, newPath, error);
  }
}

function renameNow(oldPath: FilePath, newPath: FilePath): RenameError | null {
  try {
    renameSync(...systemPaths(oldPath, newPath));
    return null;
  } catch (error) {
    return renameError(oldPath, newPath, error);
  }
}
