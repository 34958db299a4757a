// What C and threads gain at the first lengths that use them. A ratio near 1 is a threshold well
// set: further up they gain more, and below it they are not used.

import * as s from "../../../mod.ts";
import type { Bench } from "../bench.ts";
import { calling, makeData, makeTimes, sizeName } from "../data.ts";
import type { Contender } from "../measure.ts";
import { stridedCalls } from "../strided_calls.ts";

function callOf(name: string, N: number): Contender {
  const x = makeData("plain", N);
  // All that it does in C is to check the times.
  if (name === "interpolate") {
    return calling("ours", s.interpolate, x, { times: makeTimes("uneven", N), out: x.slice() });
  }
  if (!name.startsWith("moving")) return stridedCalls(name, N, x).ours;
  return calling("ours", s[name as keyof typeof s], x, 4, { out: x.slice() });
}

function under(name: string, settings: s.Configuration, call: Contender): Contender {
  return {
    name,
    time(repeats) {
      s.configure(settings);
      return call.time(repeats);
    },
  };
}

export default async function (bench: Bench): Promise<void> {
  s.configure({ backend: "native" });
  const usual: s.Configuration = { backend: "native", threads: s.backend().threads };
  const intoC = { dasum: 32, dnanmax: 32, dcumax: 128, movingSum: 16, interpolate: 128 };
  const ontoThreads = {
    dasum: 2 ** 21,
    dnanmean: 2 ** 21,
    movingSum: 2 ** 18,
    movingMedian: 2 ** 17,
  };
  const cases: [string, s.Configuration, Record<string, number>][] = [
    ["TypeScript", { backend: "typescript" }, intoC],
    ["one thread", { threads: 1 }, ontoThreads],
  ];
  for (const [peer, settings, calls] of cases) {
    for (const [name, first] of Object.entries(calls)) {
      for (const N of [first, 4 * first]) {
        const title = `${name} ${sizeName(N)}`;
        if (!bench.wants(title)) continue;
        const ours = under("ours", usual, callOf(name, N));
        await bench.compare({
          title,
          elements: N,
          ours,
          peers: [under(peer, settings, callOf(name, N))],
        });
      }
    }
  }
}
