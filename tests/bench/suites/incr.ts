// The accumulators, per update: against stdlib's on random data, against themselves on ordered
// data, and what they allocate. Filter words: a name, W=1000, random, shared, ordered, memory.

import type { AccumulatorKind } from "../../../lib/incr/mod.ts";
import {
  isAmong,
  KINDS,
  leadingArguments,
  make,
  MOVING,
  ORDER,
  statistics,
} from "../../incr/kinds.ts";
import { assertClose } from "../../support/assert.ts";
import { seededRandom } from "../../support/random.ts";
import type { Bench } from "../bench.ts";
import { local, race } from "../measure.ts";
import { bytesAfterCollection, bytesInUse } from "../memory.ts";
import { loadStdlib } from "../peers/npm.ts";

type Update = (x: number) => unknown;

/** Too long for the branch predictor to learn, and more than twice the longest window. */
const LENGTH = 2 ** 18;
const WINDOWS = [10, 1000, 100_000];
const EFFORT = { rounds: 7, turnMs: 1 };

/** `climb` is added to the values after each run, so that a trend goes on. */
interface Stream {
  name: string;
  values: Float64Array;
  climb: number;
}

function makeStream(name: string, value: (i: number) => number, climb = 0): Stream {
  return { name, values: Float64Array.from({ length: LENGTH }, (_, i) => value(i)), climb };
}

let loopsMade = 0;

/** Feeds the stream once per call, in a loop of its own that uses every result. */
function feeder(kind: AccumulatorKind, update: Update, { values, climb }: Stream): () => void {
  const part = /summary/.test(kind) ? ".stdev" : /minmax|mean(var|stdev)/.test(kind) ? "[1]" : "";
  const loop = new Function(
    "update",
    "values",
    "results",
    `const base = results[0];
    for (let i = 0; i < values.length; i++) results[1] = update(base + values[i])${part};
    // ${loopsMade++}`,
  );
  const results = new Float64Array(2);
  return () => {
    loop(update, values, results);
    results[0] += climb;
  };
}

/** One loop for all accumulators, in which V8 inlines none and boxes each value and result. */
function feedShared(update: Update, { values }: Stream): void {
  for (let i = 0; i < values.length; i++) update(values[i]);
}

function checkAgreement(kind: AccumulatorKind, ours: Update, theirs: Update, data: Stream): void {
  let results: unknown[] = [];
  for (const x of data.values.subarray(0, 2500)) results = [ours(x), theirs(x)];
  const [mine, expected] = results.map((result) => statistics(kind, result));
  for (const name in expected) assertClose(mine[name], expected[name], 1e-9, 0, `${kind} ${name}`);
}

function windowsOf(kind: AccumulatorKind): [window: number | undefined, label: string][] {
  return isAmong(MOVING, kind) ? WINDOWS.map((W) => [W, `${kind} W=${W}`]) : [[undefined, kind]];
}

async function againstStdlib(bench: Bench, random: Stream): Promise<void> {
  const packageOf = (kind: string) => kind.replace("incr", "stats-incr-");
  const kinds = KINDS.filter((kind) =>
    windowsOf(kind).some(([, label]) => bench.wants(`${label} random shared`))
  );
  const peers = loadStdlib<(...args: number[]) => Update>(
    kinds.filter((kind) => !isAmong(ORDER, kind)).map(packageOf),
  );
  for (const kind of kinds) {
    const peer = peers[packageOf(kind)];
    for (const [window, label] of windowsOf(kind)) {
      if (!bench.wants(`${label} random shared`)) continue;
      const makeOurs = () => make(kind, { window });
      const makePeer = peer && (() => peer(...leadingArguments(kind, { window })));
      if (makePeer) checkAgreement(kind, makeOurs(), makePeer(), random);
      const compare = (title: string, feed: (update: Update) => () => void, target?: number) =>
        bench.wants(title) && bench.compare({
          title,
          elements: LENGTH,
          ours: local("ours", feed(makeOurs())),
          peers: makePeer ? [{ ...local("stdlib", feed(makePeer())), target }] : [],
          effort: EFFORT,
        });
      const target = kind === "incrmsummary" ? 4 : 1;
      await compare(`${label} random`, (update) => feeder(kind, update, random), target);
      if (window !== undefined && window !== 1000) continue;
      await compare(`${label} shared`, (update) => () => feedShared(update, random));
    }
  }
}

/** Reports the slowest of the ordered streams, which may cost twice what the random one does. */
async function onOrderedData(bench: Bench, random: Stream): Promise<void> {
  const ordered = [
    makeStream("rising", (i) => i + 0.5, LENGTH),
    makeStream("falling", (i) => -i - 0.5, -LENGTH),
    makeStream("constant", () => 0.1),
    makeStream("alternating", (i) => i % 2 ? 0.1 : -0.7),
    makeStream("zigzag", (i) => (i ^ 1) + 0.5, LENGTH),
  ];
  for (const kind of KINDS) {
    for (const [window, label] of windowsOf(kind)) {
      if (!bench.wants(`${label} ordered`)) continue;
      const on = (data: Stream) => local(data.name, feeder(kind, make(kind, { window }), data));
      const contenders = ordered.map(on);
      const times = await race(contenders, { rounds: 3, turnMs: 1 });
      const slowest = contenders[times.indexOf(Math.max(...times))];
      await bench.compare({
        title: `${label} ordered (${slowest.name})`,
        elements: LENGTH,
        ours: slowest,
        peers: [{ ...on(random), target: 0.5 }],
        effort: EFFORT,
      });
    }
  }
}

/** Garbage shows as a rise over most short runs, and a leak as one that outlasts collection. */
function reportMemory(bench: Bench, random: Stream, when: string): void {
  const [updates, runs] = [10_000, 500];
  const data = { ...random, values: random.values.subarray(0, updates) };
  for (const kind of KINDS.filter((kind) => bench.wants(`${kind} memory`))) {
    const feed = feeder(kind, make(kind, { window: 1000 }), data);
    for (let run = 0; run < 100; run++) feed();
    const levels = new Float64Array(runs + 1);
    const before = bytesAfterCollection();
    for (let run = 0; run <= runs; run++) {
      feed();
      levels[run] = bytesInUse();
    }
    const growth = (bytesAfterCollection() - before) / 1024;
    const rises = levels.subarray(1).map((level, run) => level - levels[run]).sort();
    bench.note(
      `${`${kind} memory ${when}`.padEnd(46)} ${
        (rises[runs / 2] / updates).toFixed(1)
      } bytes an update, ` +
        `${Math.round(growth)} KiB more after ${updates * runs} updates`,
    );
  }
}

export default async function (bench: Bench): Promise<void> {
  const random = makeStream("random", seededRandom());
  // V8 compiles a branch that has never been taken differently, so memory is measured twice.
  reportMemory(bench, random, "at first");
  // All kinds run with gaps before any is timed, so that V8 has seen what it would in a real program.
  const gaps = { ...random, values: random.values.slice(0, 5000).map((x) => x < 0.01 ? NaN : x) };
  for (const kind of KINDS) {
    for (const skipNaN of [false, true]) feedShared(make(kind, { window: 20, skipNaN }), gaps);
  }
  await againstStdlib(bench, random);
  await onOrderedData(bench, random);
  reportMemory(bench, random, "after gaps");
}
