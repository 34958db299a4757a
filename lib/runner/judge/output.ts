// Passing on what a block wrote.

import type { FullOptions } from "../common/options.ts";
import type { Result } from "./result.ts";

export interface Sink {
  write(data: Uint8Array | string): unknown;
}

/** Writes as much of a block's output as the options let through, and ends its last line. */
export function showOutput(
  { output }: Result,
  { quiet, silent }: FullOptions,
  sinks: { stdout: Sink; stderr: Sink },
): void {
  const shown = silent ? [] : output.filter(({ stream }) => !quiet || stream === "stderr");
  for (const { stream, bytes } of shown) sinks[stream].write(bytes);
  for (const name of ["stdout", "stderr"] as const) {
    const last = shown.findLast(({ stream, bytes }) => stream === name && bytes.length > 0);
    if (last && last.bytes.at(-1) !== 0x0a) sinks[name].write("\n");
  }
}
