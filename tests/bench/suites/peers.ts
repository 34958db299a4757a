// The main reductions and the scans beside the native peers, and beside the machine's limits.

import { backend, configure } from "../../../mod.ts";
import { aiming, type Bench, type Peer } from "../bench.ts";
import { checkAnswers, makeData, type Shape, SHAPES, sizeName } from "../data.ts";
import { copying, reading } from "../peers/bandwidth.ts";
import { openBlasCalls } from "../peers/openblas.ts";
import { type Expressions, startPython } from "../peers/python.ts";
import { stridedCalls } from "../strided_calls.ts";

/** Each library's fastest way that skips gaps. Scans write to an array that is already there. */
const WORK: Record<string, Expressions> = {
  dasum: {},
  dnanasum: {
    NumPy: "np.nansum(np.abs(x, out=y))",
    Bottleneck: "bn.nansum(np.abs(x, out=y))",
    Polars: "series.abs().sum()",
  },
  gnansum: { NumPy: "np.nansum(x)", Bottleneck: "bn.nansum(x)", Polars: "series.sum()" },
  dnannsum: {
    NumPy: "np.nansum(x), np.count_nonzero(x == x)",
    Bottleneck: "bn.nansum(x), np.count_nonzero(x == x)",
    Polars: "series.sum(), len(series) - series.null_count()",
  },
  nanmax: { NumPy: "np.fmax.reduce(x)", Bottleneck: "bn.nanmax(x)", Polars: "series.max()" },
  nanrange: {
    NumPy: "np.fmax.reduce(x) - np.fmin.reduce(x)",
    Bottleneck: "bn.nanmax(x) - bn.nanmin(x)",
    Polars: "series.max() - series.min()",
  },
  nanmean: { NumPy: "np.nanmean(x)", Bottleneck: "bn.nanmean(x)", Polars: "series.mean()" },
  nanvariance: {
    NumPy: "np.nanvar(x, ddof=1)",
    Bottleneck: "bn.nanvar(x, ddof=1)",
    Polars: "series.var()",
  },
  summarize: {},
  dcumax: { NumPy: "np.maximum.accumulate(x, out=y)" },
  dcumin: { NumPy: "np.minimum.accumulate(x, out=y)" },
  dcumaxabs: { NumPy: "np.maximum.accumulate(np.abs(x, out=y), out=y)" },
  dcuminabs: { NumPy: "np.minimum.accumulate(np.abs(x, out=y), out=y)" },
};

/** Against the Python peers. Their sums are inexact, and so cheaper than ours. */
function aim(name: string, shape: Shape): number {
  if (/nann?sum|mean/.test(name)) return shape === "gaps" ? 1.2 : 0.7;
  return name.includes("cum") ? 8 : 2;
}

export default async function (bench: Bench): Promise<void> {
  configure({ backend: "native" });
  const { isa: best, threads: all } = backend();
  const openBlas = openBlasCalls();
  using python = await startPython(all);
  const runs = [8, 64, 1024, 1e5, 2e7].map((N) => ({ N, isa: best!, threads: all, label: "" }));
  if (best === "avx512") runs.push({ N: 1e5, isa: "avx2", threads: all, label: " avx2" });
  runs.push({ N: 2e7, isa: best!, threads: 1, label: " threads=1" });

  for (const { N, isa, threads, label } of runs) {
    configure({ isa, threads });
    for (const shape of SHAPES) {
      const titleOf = (name: string) => `${name} ${sizeName(N)} ${shape}${label}`;
      const names = Object.keys(WORK).filter((name) => bench.wants(titleOf(name)));
      if (names.length === 0) continue;
      const x = makeData(shape, N);
      await python.load(x);
      for (const name of names) {
        const title = titleOf(name), isScan = name.includes("cum");
        if (isScan && threads < all) continue;
        const { ours, theirs, y } = stridedCalls(name, N, x);
        const native = threads < all
          ? []
          : name === "dasum"
          ? openBlas(x)
          : python.contenders(WORK[name]);
        const stdlib = threads < all ? [] : theirs;
        if (name !== "summarize") await checkAnswers(title, ours, [...stdlib, ...native], 1e-9);

        const at = (size: number, target: number) =>
          N === size && isa === best ? target : undefined;
        const limits = isScan ? [copying(x, y as Float64Array)] : reading(x, N > 1e6 ? threads : 1);
        const peers: Peer[] = [
          ...aiming(name === "dasum" ? undefined : at(1e5, isScan ? 8 : 15), stdlib),
          ...aiming(
            name === "dasum" ? at(1e5, 1) ?? at(2e7, 1) : at(1e5, aim(name, shape)),
            native,
          ),
          ...aiming(at(2e7, 0.85), limits),
        ];
        await bench.compare({
          title,
          elements: N,
          ours,
          peers,
          effort: { rounds: N > 1e6 ? 7 : 11, turnMs: 3 },
        });
      }
    }
  }
}
