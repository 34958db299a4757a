// Keeps a library on disk, where dlopen needs it.

import {
  ADVICE,
  cacheFolders,
  draftIn,
  isPrivateFile,
  isPrivateFolder,
  isShared,
  pathIn,
} from "./cache_folder.ts";
import { missingFlags, notPermitted } from "./permissions.ts";
import { system } from "./system.ts";

/** Every byte is compared, which is stronger than a hash, and cheaper than loading node:crypto. */
function isIntact(path: string, base64: string, folder: string): boolean {
  try {
    if (!isPrivateFolder(folder)) return false;
    const info = system().entry(path);
    return isPrivateFile(info, folder) && info.size < base64.length &&
      system().readBase64(path) === base64;
  } catch {
    return false;
  }
}

/** No process sees half a file, and one that has the old file loaded keeps it. */
function writeAtomically(path: string, base64: string, folder: string): void {
  const { create, rename, remove } = system(), draft = draftIn(folder);
  try {
    create(draft, base64);
    rename(draft, path);
  } catch (error) {
    try {
      remove(draft);
    } catch {
      // It was never made.
    }
    // Windows does not replace a library that another process has just written and loaded.
    if (!isIntact(path, base64, folder)) throw error;
  }
}

function store(path: string, base64: string, folder: string): void {
  system().makeFolder(folder);
  if (!isPrivateFolder(folder)) throw new Error("it is a link, or someone else can write to it");
  writeAtomically(path, base64, folder);
}

/** Returns the path of a verified copy of a library in the user's cache, or throws what to do. */
export function cachedCopy(fileName: string, base64: string): string {
  const above = cacheFolders();
  const folder = above.pop()!;
  const shared = above.find(isShared);
  if (shared !== undefined) {
    throw new Error(`the library is not kept under ${shared}, which all users share: ${ADVICE}`);
  }
  const path = pathIn(folder, fileName);
  const { isGranted } = system();
  const mayLoad = isGranted({ name: "ffi", path }) && isGranted({ name: "read", path: folder });
  if (mayLoad && isIntact(path, base64, folder)) return path;
  const missing = missingFlags(folder);
  if (missing.length > 0) throw notPermitted(missing);
  try {
    store(path, base64, folder);
  } catch (cause) {
    const { message } = cause as Error;
    throw new Error(`the library cannot be kept in ${folder} (${message}): ${ADVICE}`);
  }
  return path;
}
