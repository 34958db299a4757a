// Moving statistics beside Bottleneck, Polars and pandas. They all allocate their results, and so
// do we, except in the rows marked "out", which show the kernels alone and have no peer.

import * as s from "../../../mod.ts";
import { aiming, type Bench } from "../bench.ts";
import { calling, checkAnswers, makeData, SHAPES, sizeName } from "../data.ts";
import { type Expressions, startPython } from "../peers/python.ts";

const N = 1e6;
const ALPHA = 0.1;

interface Work {
  name: keyof typeof s;
  label: string;
  parameters: number[];
  peers: Expressions;
  target?: number;
}

function windowWork(W: number): Work[] {
  const work = (name: Work["name"], theirs: string, target?: number, more = ""): Work => ({
    name,
    label: ` W=${W}`,
    parameters: [W],
    target,
    peers: {
      Bottleneck: `bn.move_${theirs}(x, ${W}, min_count=1${more})`,
      Polars: `series.rolling_${theirs}(${W}, min_samples=1)`,
      ...theirs === "median" && { pandas: `frame.rolling(${W}, min_periods=1).median()` },
    },
  });
  return [
    work("movingMin", "min", 5),
    work("movingMax", "max", 5),
    work("movingSum", "sum", 1.2),
    work("movingMean", "mean", 1.2),
    work("movingVariance", "var", 1.2, ", ddof=1"),
    work("movingStdev", "std", undefined, ", ddof=1"),
    work("movingMedian", "median", 1.5),
    {
      ...work("movingQuantile", "quantile"),
      parameters: [W, 0.9],
      peers: { Polars: `series.rolling_quantile(0.9, "linear", ${W}, min_samples=1)` },
    },
  ];
}

function weightedWork(name: Work["name"], theirs: string, target?: number): Work {
  const bias = theirs === "mean" ? "" : "bias=True";
  const peers = {
    Polars: `series.ewm_${theirs}(alpha=${ALPHA}, adjust=False, ignore_nulls=True, ${bias})`,
    pandas: `frame.ewm(alpha=${ALPHA}, adjust=False, ignore_na=True).${theirs}(${bias})`,
  };
  return { name, label: "", parameters: [ALPHA], peers, target };
}

export default async function (bench: Bench): Promise<void> {
  s.configure({ backend: "native" });
  const { isa: best, threads: all } = s.backend();
  using python = await startPython(all);
  const works = [
    ...windowWork(10),
    ...windowWork(1000),
    // Only nine blocks for the lanes and threads to share.
    ...windowWork(1e5).map((work) => ({ ...work, peers: {}, target: undefined })),
    weightedWork("ewMean", "mean", 1.5),
    weightedWork("ewVariance", "var"),
    weightedWork("ewStdev", "std"),
  ];
  const out = new Float64Array(N);
  for (const shape of SHAPES) {
    const x = makeData(shape, N);
    await python.load(x);
    const forms = shape === "gaps" ? ["new", "out", "threads=1", "avx2"] : ["new", "out"];
    for (const form of forms.filter((form) => form !== "avx2" || best === "avx512")) {
      s.configure({ isa: form === "avx2" ? form : best!, threads: form === "threads=1" ? 1 : all });
      for (const { name, label, parameters, peers, target } of works) {
        const title = `${name}${label} ${sizeName(N)} ${shape} ${form}`;
        if (!bench.wants(title)) continue;
        const options = form === "out" ? { skipNaN: true, out } : { skipNaN: true };
        const ours = calling("ours", s[name], x, ...parameters, options);
        const theirs = form === "out" ? [] : python.contenders(peers);
        // The peers' running totals drift; they have no variance of one value; and at a gap
        // Polars has no weighted result.
        await checkAnswers(title, ours, theirs, 1e-3, (i) => i >= 10 && !Number.isNaN(x[i]));
        const effort = { rounds: 7, turnMs: 25 };
        await bench.compare({
          title,
          elements: N,
          ours,
          peers: aiming(form === "new" ? target : undefined, theirs),
          effort,
        });
      }
    }
  }
}
