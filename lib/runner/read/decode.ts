// Bytes to text: the one place that knows about encodings and the limit on size.

import { Buffer, isUtf8 } from "node:buffer";
import { Refusal } from "../common/problem.ts";

const MAX_BYTES = 10 * 2 ** 20;

// Bytes 0x80 to 0x9f, where Windows-1252 leaves Latin-1. Node 20's TextDecoder gets them wrong.
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

// A UTF-8 sequence, or else one byte.
const NOT_ASCII =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

function fromWindows1252(latin1: string): string {
  return latin1.replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252[byte.charCodeAt(0) - 0x80]);
}

export function checkSize(bytes: number, name: string): void {
  if (bytes > MAX_BYTES) throw new Refusal(`Cannot read ${name}: it is larger than 10 MiB`);
}

function textOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return new TextDecoder("utf-16le").decode(bytes);
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return new TextDecoder("utf-16be").decode(bytes);
  if (isUtf8(bytes)) return new TextDecoder().decode(bytes);
  // UTF-8 with a stray byte pasted in is still UTF-8: the majority decides.
  const raw = Buffer.from(bytes).toString("latin1");
  let lead = 0;
  const mixed = raw.replace(NOT_ASCII, (found) => {
    lead += found.length > 1 ? 1 : -1;
    return found.length > 1 ? Buffer.from(found, "latin1").toString() : fromWindows1252(found);
  });
  return lead >= 0 || mixed.startsWith("\uFEFF") ? mixed : fromWindows1252(raw);
}

/** The text of a document, without its byte-order mark. */
export function decode(contents: Uint8Array | string, name: string): string {
  checkSize(Buffer.byteLength(contents), name);
  const text = typeof contents === "string" ? contents : textOf(contents);
  if (text.includes("\0")) {
    const line = text.slice(0, text.indexOf("\0")).split("\n").length;
    const kinds = "binary, UTF-32, or UTF-16 without a byte-order mark";
    throw new Refusal(`Cannot read ${name}: line ${line} has a NUL; the file may be ${kinds}`);
  }
  return text.replace(/^\uFEFF+/, "");
}
