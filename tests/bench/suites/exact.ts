// Correctly rounded sums beside the other exact ones, and on the data that is hardest for them.

import process from "node:process";
import { backend, configure, gnansum, nanmean } from "../../../mod.ts";
import { seededRandom } from "../../support/random.ts";
import { aiming, type Bench } from "../bench.ts";
import { calling, checkAnswers, sizeName } from "../data.ts";
import { startPython } from "../peers/python.ts";

const { sumPrecise } = Math as { sumPrecise?: (values: Iterable<number>) => number };

function negateSecondHalf(x: Float64Array): void {
  for (let i = 0, half = x.length / 2; i < half; i++) x[half + i] = -x[i];
}

function spread(x: Float64Array): void {
  const random = seededRandom(1), sizes = Array.from({ length: 1000 }, (_, i) => 2 ** (i - 500));
  for (let i = 0; i < x.length; i++) x[i] *= sizes[Math.floor(1000 * random())];
}

/** Each changes values that are uniform in (-1, 1). The last two are the worst cases. */
const KINDS: Record<string, { change(x: Float64Array): void; target?: number }> = {
  plain: { change() {}, target: 30 },
  centred: {
    change(x) {
      const mean = nanmean(x);
      for (let i = 0; i < x.length; i++) x[i] -= mean;
    },
    target: 10,
  },
  "1000-binades": { change: spread, target: 1 },
  "1000-binades-cancelling": { change: (x) => (spread(x), negateSecondHalf(x)) },
  overflowing: { change: (x) => (x.forEach((v, i) => x[i] = v * 1e308), negateSecondHalf(x)) },
};

function make(kind: string, x: Float64Array): Float64Array {
  const random = seededRandom();
  for (let i = 0; i < x.length; i++) x[i] = 2 * random() - 1;
  KINDS[kind].change(x);
  return x;
}

async function besidePeers(bench: Bench): Promise<void> {
  const N = 1e5, titleOf = (kind: string) => `gnansum ${sizeName(N)} ${kind}`;
  const kinds = Object.keys(KINDS).filter((kind) => bench.wants(titleOf(kind)));
  if (kinds.length === 0) return;
  if (sumPrecise === undefined) bench.note("Missing peer: Math.sumPrecise");
  configure({ backend: "native" });
  using python = await startPython(backend().threads);
  for (const kind of kinds) {
    const title = titleOf(kind), x = make(kind, new Float64Array(N));
    await python.load(x);
    const ours = calling("ours", gnansum, x);
    const xsum = python.contenders({
      xsum: "(xsum.xsum_add(total := xsum.xsum_large_accumulator(), x), xsum.xsum_round(total))[1]",
    });
    const builtIn = sumPrecise
      ? [x, Array.from(x)].map((values) => calling("Math.sumPrecise", sumPrecise, values))
      : [];
    await checkAnswers(title, ours, [...xsum, ...builtIn], 0);
    const peers = [
      ...aiming(kind === "plain" ? 10 : undefined, xsum),
      ...aiming(KINDS[kind].target, builtIn),
    ];
    await bench.compare({ title, elements: N, ours, peers });
  }
}

/** The time for 1e8 values beside ten times that for 1e7, and the memory that the calls take. */
async function atLength(bench: Bench): Promise<void> {
  let room: Float64Array | undefined;
  for (const kind of Object.keys(KINDS)) {
    for (const name of ["native", "typescript"] as const) {
      const title = `nanmean n=1e8 ${kind} ${name}`;
      if (!bench.wants(title)) continue;
      configure({ backend: name });
      room ??= new Float64Array(11e7);
      const long = make(kind, room.subarray(1e7)), short = make(kind, room.subarray(0, 1e7));
      const tenth = calling("n=1e7", nanmean, short), before = process.resourceUsage().maxRSS;
      await bench.compare({
        title,
        elements: long.length,
        ours: calling("ours", nanmean, long),
        peers: [{ name: tenth.name, target: 0.5, time: (repeats) => tenth.time(10 * repeats) }],
        effort: { rounds: 3, turnMs: 1 },
      });
      bench.note(`  peak memory grew by ${process.resourceUsage().maxRSS - before} kB`);
    }
  }
}

export default async function (bench: Bench): Promise<void> {
  await besidePeers(bench);
  await atLength(bench);
}
