// A block's standard error carries its own output and, between that, the harness's records.

import { Buffer } from "node:buffer";
import type { ChildRecord } from "./child/records.ts";

/** Takes the records out of a stream. Each is the marker, JSON and a line end. */
export class Channel {
  /** Whether another writer broke into a record, so that a verdict may be lost. */
  damaged = false;
  readonly #marker: Buffer;
  #held: Buffer = Buffer.alloc(0);

  constructor(
    marker: string,
    private readonly onOutput: (bytes: Buffer) => void,
    private readonly onRecord: (record: ChildRecord) => void,
  ) {
    this.#marker = Buffer.from(marker);
  }

  push(chunk: Buffer): void {
    let bytes: Buffer = Buffer.concat([this.#held, chunk]);
    for (;;) {
      const start = bytes.indexOf(this.#marker);
      const end = start < 0 ? -1 : bytes.indexOf("\n", start);
      const outputEnd = start < 0 ? this.#startOfPartialMarker(bytes) : start;
      if (outputEnd > 0) this.onOutput(bytes.subarray(0, outputEnd));
      if (end < 0) return void (this.#held = bytes.subarray(outputEnd));
      this.#deliver(bytes.toString("utf8", start + this.#marker.length, end));
      bytes = bytes.subarray(end + 1);
    }
  }

  end(): void {
    if (this.#held.length >= this.#marker.length) this.damaged = true;
    else if (this.#held.length > 0) this.onOutput(this.#held);
  }

  /** The marker's first byte occurs in it once, so a cut marker starts at the last such byte. */
  #startOfPartialMarker(bytes: Buffer): number {
    const start = bytes.lastIndexOf(this.#marker[0]);
    const tail = bytes.subarray(start);
    return start >= 0 && tail.equals(this.#marker.subarray(0, tail.length)) ? start : bytes.length;
  }

  #deliver(json: string): void {
    try {
      this.onRecord(JSON.parse(json));
    } catch {
      this.damaged = true;
    }
  }
}
