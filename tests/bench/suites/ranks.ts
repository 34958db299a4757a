// Moving medians and quantiles, by count and by time, beside Bottleneck, Polars and pandas. They all
// allocate their results, and so do we.

import * as s from "../../../mod.ts";
import { aiming, type Bench, type Peer } from "../bench.ts";
import {
  type Answering,
  calling,
  checkAnswers,
  makeData,
  makeTimes,
  SHAPES,
  sizeName,
} from "../data.ts";
import { type Expressions, startPython } from "../peers/python.ts";

const N = 1e6;
const EFFORT = { rounds: 5, turnMs: 10 };
/** Some 300 values, in nanoseconds. */
const DURATION = 300_000;

/** Our function, its parameters after W, and each peer's name and first arguments for it. */
const STATISTICS = [
  { name: "movingMedian", more: [], method: "median", polars: "", pandas: "" },
  {
    name: "movingQuantile",
    more: [0.9],
    method: "quantile",
    polars: `quantile=0.9, interpolation="linear", `,
    pandas: "0.9",
  },
] as const;

export default async function (bench: Bench): Promise<void> {
  s.configure({ backend: "native" });
  using python = await startPython(s.backend().threads);
  const uneven = makeTimes("uneven", N);
  const even = makeTimes("even", N), bursts = makeTimes("bursts", N);

  for (const shape of SHAPES) {
    const x = makeData(shape, N);
    await python.load(x, { times: uneven });
    await python.run(`
stamps = times.astype("int64").astype("datetime64[ns]")
if "pl" in globals(): by = pl.Series(stamps).set_sorted()
if "pd" in globals(): timed = pd.Series(x, index=stamps)`);

    for (const { name, more, method, polars, pandas } of STATISTICS) {
      const title = (label: string) => `${name} ${label} ${sizeName(N)} ${shape}`;
      const call = (label: string, W: number, options: s.MovingOptions = {}) =>
        calling(label, s[name], x, W, ...more, { skipNaN: true, ...options });
      const compare = (label: string, ours: Answering, peers: Peer[]) =>
        bench.wants(title(label)) &&
        bench.compare({ title: title(label), elements: N, ours, peers, effort: EFFORT });
      const against = async (label: string, ours: Answering, code: Expressions, aim?: number) => {
        if (!bench.wants(title(label))) return;
        const peers = python.contenders(code);
        // By time, Polars has no result at a gap.
        await checkAnswers(title(label), ours, peers, 1e-9, (i) => !Number.isNaN(x[i]));
        await compare(label, ours, aiming(aim, peers));
      };

      for (const W of [10, 1000]) {
        await against(`W=${W}`, call("ours", W), {
          ...method === "median" && { Bottleneck: `bn.move_median(x, ${W}, min_count=1)` },
          Polars: `series.rolling_${method}(${polars}window_size=${W}, min_samples=1)`,
        }, method === "median" ? 1.5 : undefined);
      }
      await compare("W=1e5", call("ours", 1e5), []);
      await against("times", call("ours", DURATION, { times: uneven }), {
        Polars: `series.rolling_${method}_by(by, ${polars}window_size="${DURATION}ns")`,
        pandas: `timed.rolling("${DURATION}ns").${method}(${pandas})`,
      }, 1);
      await compare("bursts", call("ours", DURATION, { times: bursts }), [
        { ...call("even times", DURATION, { times: even }), target: 0.5 },
      ]);
      await compare("centred", call("ours", 1000, { center: true }), [
        { ...call("trailing", 1000), target: 0.7 },
      ]);
    }
  }
}
