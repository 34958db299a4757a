// The TypeScript back end alone, beside stdlib.

import { configure } from "../../../mod.ts";
import type { Bench } from "../bench.ts";
import { SHAPES } from "../data.ts";
import { STRIDED_NAMES } from "../strided_calls.ts";
import { compareWithStdlib } from "./stdlib.ts";

export default async function (bench: Bench): Promise<void> {
  configure({ backend: "typescript" });
  for (const shape of SHAPES) {
    const logarithms: number[] = [];
    for (const name of STRIDED_NAMES) {
      const ratio = await compareWithStdlib(bench, name, [1e5, shape], 1);
      if (ratio !== undefined) logarithms.push(Math.log(ratio));
    }
    if (logarithms.length === 0) continue;
    const mean = Math.exp(logarithms.reduce((sum, term) => sum + term) / logarithms.length);
    bench.note(
      `Geometric mean of ${logarithms.length}, ${shape}: ${mean.toFixed(2)}x (target 1.5)`,
    );
  }
}
