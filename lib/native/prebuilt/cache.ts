// Keeps a library on disk, where dlopen needs it.

import {
  ADVICE,
  cacheFolders,
  isPrivateFile,
  isPrivateFolder,
  isShared,
  pathIn,
} from "./cache_folder.ts";
import { isGranted, missingFlags, notPermitted } from "./permissions.ts";

/** Every byte is compared, which is stronger than a hash, and cheaper than loading node:crypto. */
function isIntact(path: string, base64: string, folder: string): boolean {
  try {
    if (!isPrivateFolder(folder)) return false;
    const info = Deno.lstatSync(path);
    return isPrivateFile(info, folder) && info.size < base64.length &&
      Deno.readFileSync(path).toBase64() === base64;
  } catch {
    return false;
  }
}

/** No process sees half a file, and one that has the old file loaded keeps it. */
function writeAtomically(path: string, base64: string, folder: string): void {
  const draft = Deno.makeTempFileSync({ dir: folder, suffix: ".partial" });
  try {
    Deno.writeFileSync(draft, Uint8Array.fromBase64(base64));
    Deno.renameSync(draft, path);
  } catch (error) {
    Deno.removeSync(draft);
    // Windows does not replace a library that another process has just written and loaded.
    if (!isIntact(path, base64, folder)) throw error;
  }
}

function store(path: string, base64: string, folder: string): void {
  Deno.mkdirSync(folder, { recursive: true, mode: 0o700 });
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
