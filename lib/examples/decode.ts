// Bytes to text: the one place that knows about encodings and the limit on size.

import { Buffer, isUtf8 } from "node:buffer";
import { Refusal } from "./problem.ts";

const MAX_BYTES = 10 * 2 ** 20;

// Bytes 0x80 to 0x9f, where Windows-1252 leaves Latin-1. Node 20's TextDecoder gets them wrong.
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

export function checkSize(bytes: number, name: string): void {
  if (bytes > MAX_BYTES) throw new Refusal(`Cannot read ${name}: it is larger than 10 MiB`);
}

function textOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return new TextDecoder("utf-16le").decode(bytes);
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return new TextDecoder("utf-16be").decode(bytes);
  const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  if (marked || isUtf8(bytes)) return new TextDecoder().decode(bytes);
  return Buffer.from(bytes).toString("latin1")
    .replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252[byte.charCodeAt(0) - 0x80]);
}

/** The text of a document, without its byte-order mark. */
export function decode(contents: Uint8Array | string, name: string): string {
  checkSize(Buffer.byteLength(contents), name);
  const text = typeof contents === "string" ? contents : textOf(contents);
  if (text.includes("\0")) {
    throw new Refusal(
      `Cannot read ${name}: it is binary, or UTF-32, or UTF-16 without a byte-order mark`,
    );
  }
  return text.replace(/^\uFEFF+/, "");
}
