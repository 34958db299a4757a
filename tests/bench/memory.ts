// How much memory this process holds.

import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

setFlagsFromString("--expose-gc");
const collectGarbage = runInNewContext("gc");

export function bytesInUse(): number {
  const { heapUsed, external } = Deno.memoryUsage();
  return heapUsed + external;
}

/** A buffer's memory is counted until the collection after the one that found it dead. */
export function bytesAfterCollection(): number {
  collectGarbage();
  collectGarbage();
  return bytesInUse();
}
