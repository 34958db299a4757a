// The weighted statistics with their options: `adjust` against ourselves without it, and pandas'
// defaults and times against pandas and Polars. The suite `moving` has the plain forms.

import * as s from "../../../mod.ts";
import { aiming, type Bench, type Peer } from "../bench.ts";
import { type Answering, calling, checkAnswers, makeData, makeTimes, sizeName } from "../data.ts";
import { type Expressions, startPython } from "../peers/python.ts";

const N = 1e6;
const EFFORT = { rounds: 7, turnMs: 15 };
const SPAN = { span: 20 };
/** Some 300 values, in nanoseconds. */
const HALF_LIFE = { halfLife: 300_000 };
const METHODS = [["ewMean", "mean"], ["ewVariance", "var"], ["ewStdev", "std"]] as const;

export default async function (bench: Bench): Promise<void> {
  s.configure({ backend: "native" });
  using python = await startPython(s.backend().threads);
  const uneven = makeTimes("uneven", N);
  const even = makeTimes("even", N), bursts = makeTimes("bursts", N);

  for (const shape of ["plain", "gaps"] as const) {
    const x = makeData(shape, N);
    await python.load(x, { times: uneven });
    await python.run(`stamps = times.astype("int64").astype("datetime64[ns]")`);
    await python.run(`by = pl.Series(stamps).set_sorted() if "pl" in globals() else None`);

    const title = (label: string) => `${label} ${sizeName(N)} ${shape}`;
    const compare = (label: string, ours: Answering, peers: Peer[]) =>
      bench.wants(title(label)) &&
      bench.compare({ title: title(label), elements: N, ours, peers, effort: EFFORT });
    const againstPython = async (
      label: string,
      ours: Answering,
      code: Expressions,
      aim?: number,
    ) => {
      if (!bench.wants(title(label))) return;
      const peers = python.contenders(code);
      // The peers have no variance of one value, and at a gap Polars has no result.
      await checkAnswers(label, ours, peers, 1e-9, (i) => i >= 10 && !Number.isNaN(x[i]));
      await compare(label, ours, aiming(aim, peers));
    };

    for (const [name, method] of METHODS) {
      const call = (label: string, smoothing: s.Smoothing, options: object) =>
        calling(label, s[name], x, smoothing, { skipNaN: true, ...options });
      const plain = { ...call("plain", SPAN, {}), target: 0.7 };
      await compare(`${name} adjust`, call("ours", SPAN, { adjust: true }), [plain]);

      const correction = name === "ewMean" ? {} : { correction: 1 };
      const asPandas = call("ours", SPAN, { adjust: true, decayInGaps: true, ...correction });
      await againstPython(`${name} decayInGaps`, asPandas, {
        Polars: `series.ewm_${method}(span=20)`,
        pandas: `frame.ewm(span=20).${method}()`,
      });

      const onEven = { ...call("even times", HALF_LIFE, { times: even }), target: 0.5 };
      await compare(`${name} bursts`, call("ours", HALF_LIFE, { times: bursts }), [onEven]);
    }

    for (const adjust of [false, true]) {
      const ours = calling("ours", s.ewMean, x, HALF_LIFE, {
        skipNaN: true,
        times: uneven,
        adjust,
      });
      const code = adjust
        ? { pandas: `frame.ewm(halflife=pd.Timedelta(${HALF_LIFE.halfLife}), times=stamps).mean()` }
        : { Polars: `series.ewm_mean_by(by, half_life="${HALF_LIFE.halfLife}ns")` };
      await againstPython(`ewMean times${adjust ? " adjusted" : ""}`, ours, code, 1);
    }
  }
}
