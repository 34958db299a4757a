// The streams in time, per update: against the windows by count that hold as many values, against
// themselves on even times, and their memory. Filter words: a name, even, uneven, bursts, memory.

import { incrmquantile, incrmsummary, incrtquantile, incrtsummary } from "../../../mod.ts";
import type { Bench } from "../bench.ts";
import { makeData, makeTimes } from "../data.ts";
import { type Contender, local } from "../measure.ts";
import { bytesAfterCollection } from "../memory.ts";

const N = 1e6, W = 300, DURATION = 1000 * W;

type Update = (x: number, time: number) => unknown;

const KINDS = {
  incrtsummary: {
    byTime: () => incrtsummary(DURATION),
    byCount: () => incrmsummary(W),
    part: ".stdev",
    target: 0.5,
  },
  incrtquantile: {
    byTime: () => incrtquantile(DURATION, 0.99),
    byCount: () => incrmquantile(W, 0.99),
    part: "",
    target: undefined,
  },
};

let loopsMade = 0;

/** Feeds the values once per call, each time later, in a loop of its own that uses every result. */
function feeder(update: Update, part: string, x: Float64Array, times?: Float64Array): () => void {
  const loop = new Function(
    "update, x, times, state",
    `const base = state[0];
    for (let i = 0; i < x.length; i++) state[1] = update(x[i]${
      times ? ", base + times[i]" : ""
    })${part};
    // ${loopsMade++}`,
  );
  const state = new Float64Array(2);
  return () => {
    loop(update, x, times, state);
    state[0] += times?.at(-1) ?? 0;
  };
}

function reportMemory(bench: Bench, name: keyof typeof KINDS, x: Float64Array): void {
  const { byTime, part } = KINDS[name], stream = byTime(), times = makeTimes("uneven", N);
  const feed = feeder(stream, part, x, times);
  feed();
  const start = bytesAfterCollection();
  const more = (): number => Math.round((bytesAfterCollection() - start) / 1024);
  const levels = Array.from({ length: 10 }, () => (feed(), more()));
  bench.note(`${name} memory, KiB more after 1 to 10 million updates: ${levels.join(" ")}`);
  const now = 12 * times.at(-1)!;
  for (const value of x) stream(value, now);
  const held = more();
  stream.advance(now + DURATION);
  bench.note(`${name} memory, KiB more with a burst of ${N}: ${held}; once it has left: ${more()}`);
}

export default async function (bench: Bench): Promise<void> {
  const x = makeData("plain", N), effort = { rounds: 7, turnMs: 1 };
  for (const name of ["incrtsummary", "incrtquantile"] as const) {
    const { byTime, byCount, part, target } = KINDS[name];
    const on = (spacing: Parameters<typeof makeTimes>[0]): Contender =>
      local(spacing, feeder(byTime(), part, x, makeTimes(spacing, N)));
    for (const spacing of ["even", "uneven", "bursts"] as const) {
      const title = `${name} W=${W} ${spacing}`;
      if (!bench.wants(title)) continue;
      const peer = spacing === "bursts"
        ? on("even")
        : local(name.replace("incrt", "incrm"), feeder(byCount(), part, x));
      await bench.compare({
        title,
        elements: N,
        ours: on(spacing),
        peers: [{ ...peer, target }],
        effort,
      });
    }
    if (bench.wants(`${name} memory`)) reportMemory(bench, name, x);
  }
}
