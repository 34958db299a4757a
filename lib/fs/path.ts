// The forms that a path may take, and how each is handed to the system and shown in a message.

import { Buffer, isUtf8 } from "node:buffer";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { isUint8Array } from "node:util/types";

/** A path as text, as a `file:` URL, or as the bytes of its name. */
export type FilePath = string | URL | Uint8Array;

export type SystemPath = string | Buffer;
export type Role = "old" | "new";

const LONE_SURROGATE = /\p{Cs}/u;
const UNPRINTABLE = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}]/gu;

/** Says why a path cannot be handed to the system. */
export function pathFault(role: Role, problem: string, code: "EINVAL" | "EILSEQ"): TypeError {
  return Object.assign(new TypeError(`the ${role} path ${problem}`), { code });
}

/**
 * The form of `path` that reaches the system unchanged. Runtimes put U+FFFD in place of what they
 * cannot encode or decode, which names another file, so such a path is refused.
 */
export function toSystemPath(role: Role, path: unknown): SystemPath {
  if (isUint8Array(path)) {
    const bytes = copyBytes(path);
    if (isUtf8(bytes) || bytes.includes(0)) return toSystemPath(role, bytes.toString());
    if (passesRawBytes()) return bytes;
    throw pathFault(role, "is not valid UTF-8, which this runtime requires", "EILSEQ");
  }
  if (path instanceof URL) return toSystemPath(role, urlToText(role, path));
  if (typeof path !== "string") {
    throw pathFault(role, "must be a string, a file: URL or a Uint8Array", "EINVAL");
  }
  if (path.includes("\0")) throw pathFault(role, "holds a NUL character", "EINVAL");
  if (LONE_SURROGATE.test(path)) throw pathFault(role, "holds a lone surrogate", "EILSEQ");
  return path;
}

/** A detached array, which Deno's `Buffer.from` rejects, has no bytes. */
function copyBytes(path: Uint8Array): Buffer {
  return Buffer.from(path.length === 0 ? new Uint8Array() : path);
}

/** Deno reworks a path as text to check its permissions, and so did Node's early permission model. */
export function tidiesPaths(): boolean {
  return "Deno" in globalThis ||
    (process.permission !== undefined && parseInt(process.versions.node) < 23);
}

function passesRawBytes(): boolean {
  return !tidiesPaths() && !("Bun" in globalThis) && process.platform !== "win32";
}

function urlToText(role: Role, url: URL): string {
  try {
    return fileURLToPath(url);
  } catch (error) {
    throw error instanceof URIError
      ? pathFault(role, "is a URL whose escapes are not valid UTF-8", "EILSEQ")
      : pathFault(role, "is a URL that names no local file", "EINVAL");
  }
}

/** Shows a path, or whatever was passed for one, on one line and without control characters. */
export function showPath(path: unknown): string {
  if (isUint8Array(path)) return showPath(showBytes(copyBytes(path)));
  if (path instanceof URL) return showPath(path.href);
  if (typeof path !== "string") return Object(path) === path ? `<${typeof path}>` : String(path);
  return `"${path.replace(UNPRINTABLE, (char) => escape("u", 4, char))}"`;
}

function showBytes(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  return bytes.toString("latin1").replace(/[\x80-\xff]/g, (char) => escape("x", 2, char));
}

function escape(letter: string, digits: number, char: string): string {
  return `\\${letter}${char.charCodeAt(0).toString(16).padStart(digits, "0")}`;
}
