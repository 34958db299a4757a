import { showPath, toSystemPath } from "./path.ts";

/** Why a rename failed. The message names both paths and the cause. */
export interface RenameError extends Error {
  /** The POSIX name of the cause, such as `"ENOENT"`. */
  code: string;
  /** The system's number for the cause, if the system was asked. */
  errno?: number;
  /** `"rename"`, if the system was asked. */
  syscall?: string;
  /** The old path, if the system was asked. */
  path?: string;
  /** The new path, if the system was asked. */
  dest?: string;
}

// The system's own wording is kept, with a hint where it says too little about a rename.
const HINTS: Partial<Record<string, string>> = {
  EBUSY: 'a mount point, or a path that ends in "." or "..", cannot be renamed or replaced',
  EINVAL: "a folder cannot move into itself",
  EISDIR: "only a folder can replace a folder",
  EXDEV: "the paths are on different file systems",
};

/** Rewords what the runtime or a path check threw, keeping its class and its fields. */
export function renameError(oldPath: unknown, newPath: unknown, thrown: unknown): RenameError {
  const cause = thrown as Error & Partial<RenameError>;
  const code = cause.code ?? (cause.name === "NotCapable" ? "EACCES" : "EIO");
  const paths = `${showPath(oldPath)} to ${showPath(newPath)}`;
  const Fault = cause.constructor as ErrorConstructor;
  const error = new Fault(`Cannot rename ${paths}: ${explain(cause)} (${code})`, { cause });
  Object.assign(error, cause);
  if (!cause.syscall) return Object.assign(error, { code });
  // The system may have been asked about a folder on the way, or by other names for the paths.
  const [path, dest] = [toSystemPath("old", oldPath), toSystemPath("new", newPath)].map(String);
  return Object.assign(error, { code, syscall: "rename", path, dest });
}

function explain({ name, message, code = "", syscall }: Error & Partial<RenameError>): string {
  if (name === "NotCapable") {
    // Deno asks for more under /dev, /proc and /sys.
    const flags = message.includes("--allow-all")
      ? "--allow-all"
      : "--allow-read and --allow-write";
    return `Deno requires ${flags} for these paths`;
  }
  if (!syscall) return message;
  // Such a message reads "ENOENT: no such file or directory, rename 'a' -> 'b'".
  const wording = message.replace(`${code}: `, "").split(`, ${syscall}`)[0];
  return code in HINTS ? `${wording}; ${HINTS[code]}` : wording;
}
