// The user's cache folder, and the checks that nobody else can swap a library in it.

import { thisPlatform } from "../platform.ts";
import { missingFlags, notPermitted } from "./permissions.ts";
import { type Entry, system } from "./system.ts";

export const ADVICE = "set XDG_CACHE_HOME to a folder that only you can write to";

const TEMPORARY = /^(\/private)?(\/var)?\/tmp$|^\/dev\/shm$/;
const OTHERS_WRITE = 0o002;
const GROUP_OR_OTHERS_WRITE = 0o022;
const GROUP_OR_OTHERS_ANY = 0o077;

const isWindows = (): boolean => thisPlatform()!.startsWith("windows");
const isMacOs = (): boolean => thisPlatform()!.startsWith("darwin");

export function pathIn(folder: string, name: string): string {
  return `${folder}${isWindows() ? "\\" : "/"}${name}`;
}

/** A path for a new file, which no other process picks. */
export function draftIn(folder: string): string {
  return pathIn(folder, `${crypto.randomUUID()}.partial`);
}

/** The folders from the one that the environment names down to the cache, which is the last. */
export function cacheFolders(): string[] {
  const home = isWindows() ? "LOCALAPPDATA" : "HOME";
  const below = isWindows() ? [] : isMacOs() ? ["Library", "Caches"] : [".cache"];
  const variables = ["XDG_CACHE_HOME", home];
  const hidden = variables.filter((variable) => !system().isGranted({ name: "env", variable }));
  for (const variable of variables.filter((name) => !hidden.includes(name))) {
    const value = system().variable(variable) ?? "";
    if (!(isWindows() ? /^([a-z]:|\\)[\\/]/i : /^\//).test(value)) continue;
    const folders = [value.replace(isWindows() ? /[\\/]+$/ : /\/+$/, "")];
    for (const name of [...(variable === home ? below : []), "stridewise"]) {
      folders.push(pathIn(folders.at(-1)!, name));
    }
    return folders;
  }
  if (hidden.length > 0) throw notPermitted([...missingFlags(), `--allow-env=${hidden.join()}`]);
  throw new Error(`there is no cache folder, as ${home} is not an absolute path: ${ADVICE}`);
}

/** Whether a folder above the cache is open to all. One that may not be read is judged by name. */
export function isShared(folder: string): boolean {
  if (isWindows()) return false;
  if (TEMPORARY.test(folder)) return true;
  if (!system().isGranted({ name: "read", path: `${folder}/` })) return false;
  try {
    return (system().folderMode(`${folder}/`) & OTHERS_WRITE) !== 0;
  } catch {
    return false;
  }
}

/** Without --allow-sys, the owner of a new file tells who the user is. */
function currentUser(folder: string): number | undefined {
  if (system().isGranted({ name: "sys", kind: "uid" })) return system().user();
  if (!system().isGranted({ name: "write", path: folder })) return undefined;
  const probe = draftIn(folder);
  try {
    system().create(probe, "");
  } catch {
    return undefined;
  }
  try {
    return system().entry(probe).uid!;
  } finally {
    system().remove(probe);
  }
}

function isClosed({ mode }: Entry): boolean {
  return (mode! & GROUP_OR_OTHERS_WRITE) === 0;
}

/** Whether only the user, or root, can write to a folder. Windows has no modes to check. */
export function isPrivateFolder(folder: string): boolean {
  const info = system().entry(folder);
  if (!info.isDirectory || isWindows()) return info.isDirectory;
  if (!isClosed(info)) return false;
  if (info.uid === 0) return true;
  const user = currentUser(folder);
  // What is closed to all but its owner opens for nobody else.
  return user === undefined ? (info.mode! & GROUP_OR_OTHERS_ANY) === 0 : user === info.uid;
}

/** Whether a file is as private as the folder that it is in. */
export function isPrivateFile(info: Entry, folder: string): boolean {
  return info.isFile &&
    (isWindows() || (isClosed(info) && info.uid === system().entry(folder).uid));
}
