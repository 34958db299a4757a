// OpenBLAS's dasum, through the same FFI as our kernels.

import { copyFileSync, existsSync } from "node:fs";
import { join } from "node:path";
import { backend } from "../../../mod.ts";
import { type Answering, calling } from "../data.ts";
import { PEERS_FOLDER } from "./npm.ts";

const PATH = Deno.env.get("OPENBLAS_LIBRARY") ??
  `/usr/lib/${Deno.build.arch}-linux-gnu/libopenblas.so.0`;
const SYMBOLS = {
  cblas_dasum: { parameters: ["i32", "buffer", "i32"], result: "f64" },
  openblas_get_config: { parameters: [], result: "pointer" },
} as const;

/** Its threads spin this long after a call, which would take a core from the next contender. */
const SPIN_MS = 150;

/**
 * OpenBLAS picks its kernel as it loads, and not always well. So a copy is loaded for each choice:
 * its own, and that of OPENBLAS_CORETYPE, as set or else as fits this processor.
 */
export function openBlasCalls(): (x: Float64Array) => Answering[] {
  if (!existsSync(PATH)) {
    console.log("Missing peer: OpenBLAS (install libopenblas0, or set OPENBLAS_LIBRARY)");
    return () => [];
  }
  const { isa, threads } = backend();
  const given = Deno.env.toObject();
  const core = given.OPENBLAS_CORETYPE ?? (isa === "avx512" ? "SkylakeX" : "Haswell");
  const settings = [{}, { OPENBLAS_CORETYPE: core, OPENBLAS_L2_SIZE: given.OPENBLAS_L2_SIZE }];
  Deno.env.set("OPENBLAS_NUM_THREADS", `${threads}`);
  const functions = settings.map((setting, i) => {
    for (const name of ["OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE"] as const) {
      if (setting[name]) Deno.env.set(name, setting[name]);
      else Deno.env.delete(name);
    }
    const copy = join(PEERS_FOLDER, `openblas-${i}.so`);
    copyFileSync(PATH, copy);
    const { symbols } = Deno.dlopen(copy, SYMBOLS);
    console.log(`Peer: ${Deno.UnsafePointerView.getCString(symbols.openblas_get_config()!)}`);
    return symbols.cblas_dasum;
  });
  Deno.env.delete("OPENBLAS_NUM_THREADS");
  return (x) =>
    functions.map((dasum, i) => {
      const call = calling(i === 0 ? "OpenBLAS" : `OpenBLAS/${core}`, dasum, x.length, x, 1);
      return {
        ...call,
        async time(repeats) {
          const elapsed = await call.time(repeats);
          if (x.length > 1e5) await new Promise((resolve) => setTimeout(resolve, SPIN_MS));
          return elapsed;
        },
      };
    });
}
