// Builds and loads bandwidth.c.

import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { findZig } from "../../../csrc/zig.ts";
import { calling } from "../data.ts";
import type { Contender } from "../measure.ts";
import { PEERS_FOLDER } from "./npm.ts";

const zig = await findZig();
const source = fileURLToPath(new URL("bandwidth.c", import.meta.url));
const library = join(PEERS_FOLDER, "bandwidth.so");
mkdirSync(PEERS_FOLDER, { recursive: true });
new Deno.Command(zig.path, {
  args: ["cc", "-O3", "-march=native", "-shared", "-fPIC", "-s", source, "-o", library],
  env: zig.env,
  stderr: "inherit",
}).outputSync();

const { symbols } = Deno.dlopen(library, {
  read_all: { parameters: ["buffer", "i32", "i32", "i32", "i32"], result: "i32" },
  copy_all: { parameters: ["buffer", "buffer", "i32"], result: "void" },
});

/** Four ways to read `x`. The fastest of them is the limit. */
export function reading(x: Float64Array, threads: number): Contender[] {
  return [[1, 0], [1, 64], [4, 0], [4, 16]].map(([streams, ahead]) =>
    calling("read", symbols.read_all, x, x.length, threads, streams, ahead)
  );
}

export function copying(x: Float64Array, y: Float64Array): Contender {
  return calling("memcpy", symbols.copy_all, x, y, x.length);
}
