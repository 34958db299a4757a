import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { Channel } from "../../../lib/runner/process/channel.ts";

function read(text: string, chunkSize: number) {
  let output = "";
  const records: unknown[] = [];
  const channel = new Channel("\x1emark", (bytes) => output += bytes, (r) => records.push(r));
  for (let i = 0; i < text.length; i += chunkSize) {
    channel.push(Buffer.from(text.slice(i, i + chunkSize)));
  }
  channel.end();
  return { output, records, damaged: channel.damaged };
}

Deno.test("records come out of the stream wherever it is cut, and all else is output", () => {
  const text = 'a\x1ema\x1emark{"n":1}\n\x1emark{"n":2}\nb\n\x1em';
  for (let size = 1; size <= text.length; size++) {
    const expected = { output: "a\x1emab\n\x1em", records: [{ n: 1 }, { n: 2 }], damaged: false };
    assert.deepEqual(read(text, size), expected);
  }
});

Deno.test("a record that is broken or cut off is noticed", () => {
  assert.ok(read('\x1emark{"n"other\n', 4).damaged);
  assert.ok(read('\x1emark{"n"', 4).damaged);
});
