// Moving sums and means, and running totals, beside Bottleneck, Polars, pandas and NumPy; in
// TypeScript, beside nodejs-polars and stdlib. Both sides allocate their results, but for stdlib's
// strided form.

import * as s from "../../../mod.ts";
import { seededRandom } from "../../support/random.ts";
import { aiming, type Bench, type Peer } from "../bench.ts";
import { type Answering, calling, checkAnswers, makeData, makeTimes, sizeName } from "../data.ts";
import { local } from "../measure.ts";
import { loadPolars } from "../peers/npm.ts";
import { type Expressions, type Python, startPython } from "../peers/python.ts";

const N = 1e6;
const EFFORT = { rounds: 7, turnMs: 20 };
/** Some 300 values, in nanoseconds. */
const DURATION = 300_000;
const SHAPES = ["plain", "gaps"] as const;
const STATISTICS = [["movingSum", "sum"], ["movingMean", "mean"]] as const;

const random = seededRandom();
const bell = (): number =>
  Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());

/** Data that two doubles cannot always hold, and the share of the usual speed to aim for. */
const HARD: Record<string, [(i: number) => number, number?]> = {
  spikes: [(i) => i % 10_000 === 5000 ? 1e17 : 2 * random() - 1, 0.4],
  binades: [() => (2 * random() - 1) * 2 ** Math.floor(1000 * random() - 500), 0.05],
  lognormal: [() => Math.exp(3 * bell())],
};

async function compare(bench: Bench, title: string, ours: Answering, peers: Peer[], elements = N) {
  if (bench.wants(title)) await bench.compare({ title, elements, ours, peers, effort: EFFORT });
}

async function besidePython(bench: Bench, python: Python, shape: typeof SHAPES[number]) {
  const x = makeData(shape, N), times = makeTimes("uneven", N), skipNaN = true;
  await python.load(x, { times });
  await python.run(`
stamps = times.astype("int64").astype("datetime64[ns]")
if "pl" in globals(): by = pl.Series(stamps).set_sorted()
if "pd" in globals(): timed = pd.Series(x, index=stamps)`);
  async function against(label: string, ours: Answering, code: Expressions, target: number) {
    const title = `${label} ${sizeName(N)} ${shape}`, peers = python.contenders(code);
    if (!bench.wants(title)) return;
    // Polars has no running total, and no result by time, at a gap.
    await checkAnswers(title, ours, peers, 1e-9, (i) => !Number.isNaN(x[i]));
    await compare(bench, title, ours, aiming(target, peers));
  }

  for (const [name, theirs] of STATISTICS) {
    for (const W of [10, 1000]) {
      await against(`${name} W=${W}`, calling("ours", s[name], x, W, { skipNaN }), {
        Bottleneck: `bn.move_${theirs}(x, ${W}, min_count=1)`,
      }, shape === "gaps" ? 2 : 1);
    }
    await against(`${name} times`, calling("ours", s[name], x, DURATION, { skipNaN, times }), {
      Polars: `series.rolling_${theirs}_by(by, window_size="${DURATION}ns")`,
      pandas: `timed.rolling("${DURATION}ns").${theirs}()`,
    }, 2);
  }
  await against("cusum", calling("ours", s.cusum, x, { skipNaN }), {
    Polars: "series.cum_sum()",
    NumPy: shape === "gaps" ? "np.nancumsum(x)" : "np.cumsum(x)",
  }, 2);
}

async function besideOurselves(bench: Bench): Promise<void> {
  const x = makeData("plain", N);
  const [even, bursts] = [makeTimes("even", N), makeTimes("bursts", N)];
  for (const [name] of STATISTICS) {
    const row = (label: string, ours: Answering, usual: Answering, target?: number) =>
      compare(bench, `${name} ${label} ${sizeName(N)}`, ours, [{ ...usual, target }]);
    const usual = calling("plain, W=1000", s[name], x, 1000);
    await row("W=n/2", calling("ours", s[name], x, N / 2), usual, 0.6);
    await row("centred", calling("ours", s[name], x, 1000, { center: true }), usual, 0.7);
    await row("out", calling("ours", s[name], x, 1000, { out: x.slice() }), usual);
    for (const [label, [make, target]] of Object.entries(HARD)) {
      const hard = x.map((_, i) => make(i));
      await row(`${label} W=1000`, calling("ours", s[name], hard, 1000), usual, target);
      await row(`${label} W=10`, calling("ours", s[name], hard, 10), usual);
    }
    const byTime = (label: string, times: Float64Array) =>
      calling(label, s[name], x, DURATION, { times });
    await row("bursts", byTime("ours", bursts), byTime("even times", even), 0.5);
  }
}

interface PolarsSeries {
  rollingSum(options: object): { toArray(): (number | null)[] };
  rollingMean(options: object): { toArray(): (number | null)[] };
}

interface Polars {
  Series(name: string, values: Float64Array | (number | null)[]): PolarsSeries;
}

async function besideNodePolars(bench: Bench, backend: "native" | "typescript"): Promise<void> {
  const polars = loadPolars<Polars>();
  if (polars === undefined) return;
  for (const shape of SHAPES) {
    const x = makeData(shape, N);
    const series = polars.Series(
      "x",
      shape === "gaps" ? Array.from(x, (v) => v === v ? v : null) : x,
    );
    for (
      const [name, method] of [["movingSum", "rollingSum"], ["movingMean", "rollingMean"]] as const
    ) {
      for (const W of [10, 1000]) {
        const title = `${name} W=${W} ${sizeName(N)} ${shape} ${backend} nodejs-polars`;
        if (!bench.wants(title)) continue;
        const run = () => series[method]({ windowSize: W, minPeriods: 1 });
        const answer = () => run().toArray().map((value) => value ?? NaN);
        const peer = { ...local("nodejs-polars", run), answer };
        const ours = calling("ours", s[name], x, W, { skipNaN: true });
        await checkAnswers(title, ours, [peer], 1e-9);
        await compare(bench, title, ours, aiming(backend === "native" ? 4 : 2, [peer]));
      }
    }
  }
}

export default async function (bench: Bench): Promise<void> {
  s.configure({ backend: "native" });
  using python = await startPython(s.backend().threads);
  for (const shape of SHAPES) await besidePython(bench, python, shape);
  await besideOurselves(bench);
  for (const backend of ["native", "typescript"] as const) {
    s.configure({ backend });
    await besideNodePolars(bench, backend);
  }
}
