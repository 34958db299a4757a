// Short reductions beside those of another built checkout, named by $STRIDEWISE_BASELINE.

import { join } from "node:path";
import { pathToFileURL } from "node:url";
import * as current from "../../../mod.ts";
import type { Bench } from "../bench.ts";
import { calling, checkAnswers, makeData, sizeName } from "../data.ts";

const NAMES = ["gnansum", "nanmean", "dasum", "nanmax", "nanvariance"] as const;

/** Each call takes the next of this many inputs, so that rare paths count as often as they occur. */
const INPUTS = 256;

let loopsMade = 0;

export default async function (bench: Bench): Promise<void> {
  const folder = Deno.env.get("STRIDEWISE_BASELINE");
  if (!folder) return bench.note("Missing peer: a checkout in $STRIDEWISE_BASELINE");
  const baseline: typeof current = await import(pathToFileURL(join(folder, "mod.ts")).href);
  for (const backend of ["native", "typescript"] as const) {
    for (const version of [current, baseline]) version.configure({ backend });
    for (const name of NAMES) {
      for (const N of [3, 8, 24, 64, 300, 1024]) {
        const title = `${name} ${sizeName(N)} ${backend}`;
        if (!bench.wants(title)) continue;
        // Thirds have every bit in use.
        const x = makeData("plain", N + INPUTS).map((value) => value / 3);
        const [ours, theirs] = [current, baseline].map((version) => {
          const call = `f.ndarray(${N}, ${name === "nanvariance" ? "1, " : ""}x, 1, i)`;
          const loop =
            `let sum = 0; for (let i = 0; i < ${INPUTS}; i++) sum += ${call}; return sum`;
          const run = new Function("f", "x", `${loop} // ${loopsMade++}`);
          return calling(version === current ? "ours" : "baseline", run, version[name], x);
        });
        await checkAnswers(title, ours, [theirs], 1e-12);
        await bench.compare({
          title,
          elements: N * INPUTS,
          ours,
          peers: [{ ...theirs, target: 1 }],
          effort: { rounds: 9, turnMs: 2 },
        });
      }
    }
  }
}
