// The rows of the `javascript` suite. This file runs in Deno and in Node alike.

import * as s from "../../../mod.ts";
import { arrayCalls } from "../../support/array_calls.ts";
import {
  type Answering,
  calling,
  checkAnswers,
  makeData,
  makeTimes,
  sizeName,
  untuned,
} from "../data.ts";
import { type Contender, local } from "../measure.ts";
import { loadPeer, loadPolars } from "../peers/npm.ts";

export interface Work {
  title: string;
  elements: number;
  target?: number;
  /** Ours, and then the peers, whose answers have been checked. */
  prepare(): Promise<Contender[]>;
}

type Methods<Result> = Record<string, (...args: unknown[]) => Result>;

interface PolarsSeries {
  toArray(): (number | null)[];
  toFrame(): { var(): { row(index: number): number[] } };
}

const d3 = loadPeer<Methods<number>>("d3-array");
const np = loadPeer<Methods<number>>("numpy-ts");
const pl = loadPolars<Methods<PolarsSeries & Methods<unknown>>>();

const withNulls = (x: Float64Array) => Array.from(x, (value) => value === value ? value : null);

/** Each peer gets its own kind of array, made outside the timing. */
function reduction(name: "mean" | "max" | "variance" | "median", N: number, target: number): Work {
  const title = `nan${name} ${sizeName(N)} gaps`;
  async function prepare(): Promise<Contender[]> {
    const x = makeData("gaps", N), ours = calling("ours", s[`nan${name}`], x);
    const peers: Answering[] = [];
    if (pl) {
      const series = pl.Series(withNulls(x)), frame = series.toFrame();
      const run = name === "variance" ? () => frame.var().row(0)[0] : () => series[name]();
      peers.push(calling("nodejs-polars", run));
      if (name === "median") peers.push(calling("nodejs-polars", series.quantile, 0.5, "linear"));
    }
    if (np) {
      const [method, ...rest] = name === "variance" ? ["nanvar", undefined, 1] : [`nan${name}`];
      peers.push(calling("numpy-ts", np[method], np.array(x), ...rest));
    }
    if (d3) peers.push(calling("d3-array", d3[name], x));
    await checkAnswers(title, ours, peers, 1e-9);
    return [ours, ...peers];
  }
  return { title, elements: N, target, prepare };
}

function moving(name: "Mean" | "Min" | "Variance" | "Median", W: number, target: number): Work {
  const N = 1e6, title = `moving${name} W=${W} ${sizeName(N)} gaps`;
  async function prepare(): Promise<Contender[]> {
    const x = makeData("gaps", N);
    const ours = calling("ours", s[`moving${name}`], x, W, { skipNaN: true });
    if (!pl) return [ours];
    const series = pl.Series(withNulls(x)), method = `rolling${name.replace("Variance", "Var")}`;
    const run = () => series[method]({ windowSize: W, minPeriods: 1 }) as PolarsSeries;
    const answer = () => run().toArray().map((value) => value ?? NaN);
    const peer = { ...local("nodejs-polars", run), answer };
    // Polars has no variance of one value.
    await checkAnswers(title, ours, [peer], 1e-6, (i) => i >= 10);
    return [ours, peer];
  }
  return { title, elements: N, target, prepare };
}

function meanOfArray(gap: null | number): Work {
  const N = 1e5, title = `nanmean ${sizeName(N)} Array ${gap}`;
  async function prepare(): Promise<Contender[]> {
    // As parsed JSON is: V8 stores an Array with a null in another way than one of numbers.
    const parsed = JSON.parse(JSON.stringify(withNulls(makeData("gaps", N))));
    const x = gap === null ? parsed : Array.from(makeData("gaps", N));
    const ours = calling("ours", s.nanmean, x),
      peers = d3 ? [calling("d3-array", untuned(d3.mean), x)] : [];
    await checkAnswers(title, ours, peers, 1e-9);
    return [ours, ...peers];
  }
  return { title, elements: N, target: 2, prepare };
}

/** The first length that goes to C through Node-API, and one well past it. */
function threshold(name: keyof typeof s, N: number): Work {
  const under = (backend: "native" | "typescript", { time }: Contender): Contender => ({
    name: backend === "native" ? "ours" : "TypeScript",
    time(repeats) {
      s.configure({ backend });
      const taken = time(repeats);
      s.configure({ backend: "native" });
      return taken;
    },
  });
  const x = makeData("plain", N), out = x.slice();
  const args = name === "dcumax" ? [N, x, 1, out, 1] : /^moving/.test(name) ? [x, 4, { out }] : [x];
  const call = () => calling("", s[name], ...args);
  const prepare = () => Promise.resolve([under("native", call()), under("typescript", call())]);
  return { title: `${name} ${sizeName(N)} threshold`, elements: N, prepare };
}

export const AGAINST_PEERS: Work[] = [
  reduction("mean", 1e5, 1.5),
  reduction("max", 1e5, 2),
  reduction("variance", 1e5, 2),
  reduction("median", 1e5, 1.5),
  reduction("median", 1e6, 1.5),
  ...[10, 1000].flatMap((W) => [
    moving("Mean", W, 4),
    moving("Min", W, 4),
    moving("Variance", W, 4),
    moving("Median", W, 2),
  ]),
  meanOfArray(null),
  meanOfArray(NaN),
];

export const THRESHOLDS: Work[] = ([
  ["nanmean", 64],
  ["nanmax", 64],
  ["nanvariance", 64],
  ["dasum", 64],
  ["dcumax", 128],
  ["movingMean", 64],
  ["movingMin", 64],
] as const).flatMap(([name, first]) => [threshold(name, first), threshold(name, 4 * first)]);

/** Every function once, by the name that takes any array. These have no peer but each other. */
export const OWN_CALLS: Work[] = arrayCalls(s, 300, 1000)
  .filter(({ name, label }) =>
    !/^[ds]/.test(name) && !/strict|center/.test(label) || name === "summarize"
  )
  .map(({ label, run }) => ({
    title: `${label} n=1e5 own`,
    elements: 1e5,
    target: 0.9,
    prepare() {
      const x = makeData(/^g?asum|^cu\w+$/.test(label) ? "plain" : "gaps", 1e5);
      const operands = { x, y: x.toReversed(), times: makeTimes("uneven", x.length) };
      return Promise.resolve([calling("Deno", run, operands)]);
    },
  }));
