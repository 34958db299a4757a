// Quantiles, places of extrema, filled gaps and resampling, beside the Python peers and d3-array.

import * as d3 from "d3-array";
import { fillBackward, fillForward, interpolate } from "../../../lib/series/fill.ts";
import { resample } from "../../../lib/series/resample.ts";
import { nancorrelation } from "../../../lib/strided/covariance.ts";
import { nanargmax, nanargmin } from "../../../lib/strided/order/place.ts";
import { nanmedian, nanquantile } from "../../../lib/strided/order/quantile.ts";
import { backend, configure, nanmean } from "../../../mod.ts";
import { seededRandom } from "../../support/random.ts";
import { aiming, type Bench } from "../bench.ts";
import { type Answering, calling, checkAnswers, makeData, sizeName } from "../data.ts";
import { type Python, startPython } from "../peers/python.ts";

const N = 1e6;
const PERCENTILES = Array.from({ length: 99 }, (_, i) => (i + 1) / 100);
/** Times are one apart on average. */
const BIN_WIDTH = 300;

const PATTERNS: Record<string, (i: number) => number> = {
  sorted: (i) => i,
  reversed: (i) => -i,
  constant: () => 7,
  zeros: () => 0,
  "two-valued": (i) => Math.imul(i, i * 40503) >>> 31,
  periodic: (i) => Math.sin(i % 200),
  "organ-pipe": (i) => Math.min(i, N - i),
};

async function compare(
  bench: Bench,
  label: string,
  ours: Answering,
  peers: Answering[],
  target?: number,
  isSameWork = true,
): Promise<void> {
  const title = `${label} ${sizeName(N)}`;
  if (!bench.wants(title)) return;
  if (isSameWork) await checkAnswers(title, ours, peers, 1e-9);
  const effort = { rounds: 7, turnMs: 10 };
  await bench.compare({ title, elements: N, ours, peers: aiming(target, peers), effort });
}

async function orderStatistics(bench: Bench, python: Python, shape: string, x: Float64Array) {
  // Without gaps, a peer's function that does not look for them is its fastest.
  const nan = shape === "gaps" ? "nan" : "";
  await compare(
    bench,
    `nanmedian ${shape}`,
    calling("ours", nanmedian, x),
    python.contenders({
      Polars: "series.median()",
      Bottleneck: `bn.${nan}median(x)`,
    }),
    1.5,
  );
  await compare(
    bench,
    `nanquantile p=0.99 ${shape}`,
    calling("ours", nanquantile, x, 0.99),
    python.contenders({ Polars: `series.quantile(0.99, "linear")` }),
    1.5,
  );
  for (const ps of [[0.25, 0.5, 0.75], PERCENTILES]) {
    await compare(
      bench,
      `nanquantile ps=${ps.length} ${shape}`,
      calling("ours", nanquantile, x, ps),
      python.contenders({ NumPy: `np.${nan}quantile(x, [${ps}])` }),
    );
  }
  for (const [side, f] of [["min", nanargmin], ["max", nanargmax]] as const) {
    await compare(
      bench,
      `nanarg${side} ${shape}`,
      calling("ours", f, x),
      python.contenders({
        Bottleneck: `bn.nanarg${side}(x)`,
        NumPy: `np.${nan}arg${side}(x)`,
        Polars: `series.arg_${side}()`,
      }),
      1.5,
    );
  }
  const other = x.map((value, i) => value + x[i >> 1]);
  await python.load(x, { other });
  await python.run("if 'pd' in globals(): other_frame = pd.Series(other)");
  await compare(
    bench,
    `nancorrelation ${shape}`,
    calling("ours", nancorrelation, x, other),
    python.contenders({ pandas: "frame.corr(other_frame)" }),
  );
}

async function fills(bench: Bench, python: Python, x: Float64Array, times: Float64Array) {
  await compare(
    bench,
    "fillForward gaps",
    calling("ours", fillForward, x),
    python.contenders({
      Bottleneck: "bn.push(x)",
      Polars: "series.forward_fill()",
    }),
    1,
  );
  await compare(
    bench,
    "fillBackward gaps",
    calling("ours", fillBackward, x),
    python.contenders({ Polars: "series.backward_fill()" }),
  );
  await compare(
    bench,
    "interpolate gaps",
    calling("ours", interpolate, x),
    python.contenders({ Polars: "series.interpolate()" }),
    1,
  );
  await compare(
    bench,
    "interpolate times gaps",
    calling("ours", interpolate, x, { times }),
    python.contenders({ Polars: "series.interpolate_by(table['t'])" }),
  );
}

const binMeans = (x: Float64Array, times: Float64Array) =>
  resample(x, times, BIN_WIDTH * 1000, nanmean).values;

async function resampling(
  bench: Bench,
  python: Python,
  shape: string,
  x: Float64Array,
  times: Float64Array,
) {
  const width = BIN_WIDTH * 1000;
  await compare(bench, `resample ${shape}`, calling("ours", binMeans, x, times), [
    ...python.contenders({
      Polars: `table.group_by_dynamic("t", every="${width}i").agg(pl.col("x").mean())["x"]`,
      pandas: `timed.resample("${width}ms", origin="epoch").mean()`,
    }),
    ...python.contenders({
      Polars:
        `table.group_by((pl.col("t") // ${width}).set_sorted(), maintain_order=True).agg(pl.col("x").mean())["x"]`,
    }),
  ], 1.5);
  const bursts = times.map((_, i) => 1000 * (i - i % 1e5)), even = times.map((_, i) => 1000 * i);
  await compare(
    bench,
    `resample bursts ${shape}`,
    calling("ours", binMeans, x, bursts),
    [calling("even times", binMeans, x, even)],
    0.5,
    false,
  );
}

async function patterns(bench: Bench, name: string) {
  const random = calling("random data", nanmedian, makeData("plain", N));
  for (const [pattern, valueAt] of Object.entries(PATTERNS)) {
    const ours = calling("ours", nanmedian, new Float64Array(N).map((_, i) => valueAt(i)));
    await compare(bench, `nanmedian ${pattern} ${name}`, ours, [random], 0.3, false);
  }
}

export default async function (bench: Bench): Promise<void> {
  configure({ backend: "native" });
  using python = await startPython(backend().threads);
  const random = seededRandom(1);
  let now = 0;
  const times = new Float64Array(N).map(() => now += 1 + Math.floor(2000 * random()));
  for (const shape of ["plain", "gaps"] as const) {
    const x = makeData(shape, N);
    await python.load(x, { times });
    await python.run(`
ticks = times.astype("int64")
if "pl" in globals(): table = pl.DataFrame({"t": ticks, "x": series}).set_sorted("t")
if "pd" in globals(): timed = pd.Series(x, index=pd.to_datetime(ticks, unit="ms"))`);
    await orderStatistics(bench, python, shape, x);
    if (shape === "gaps") await fills(bench, python, x, times);
    await resampling(bench, python, shape, x, times);
  }
  await patterns(bench, "native");

  configure({ backend: "typescript" });
  for (const shape of ["plain", "gaps"] as const) {
    const x = makeData(shape, N);
    await compare(bench, `nanmedian ${shape} typescript`, calling("ours", nanmedian, x), [
      calling("d3-array", d3.median, x),
    ], 2);
    await compare(
      bench,
      `nanquantile p=0.99 ${shape} typescript`,
      calling("ours", nanquantile, x, 0.99),
      [calling("d3-array", d3.quantile, x, 0.99)],
      2,
    );
  }
  await patterns(bench, "typescript");
}
