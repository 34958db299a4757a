// What the suites of functions over a whole series share: a million values with uneven times, here
// and in Python, and the two kinds of row. Both sides allocate their results.

import { aiming, type Bench } from "./bench.ts";
import { type Answering, checkAnswers, makeData, makeTimes, type Shape, sizeName } from "./data.ts";
import type { Expressions, Python } from "./peers/python.ts";

export const N = 1e6;
/** Some 300 values, in nanoseconds. */
export const DURATION = 300_000;
export const TIMES: Record<"uneven" | "even" | "bursts", Float64Array> = {
  uneven: makeTimes("uneven", N),
  even: makeTimes("even", N),
  bursts: makeTimes("bursts", N),
};

export class SeriesRows {
  readonly x: Float64Array;
  /** A second series, with a correlation to the first and the same gaps. */
  readonly other: Float64Array;

  private constructor(readonly bench: Bench, readonly python: Python, readonly shape: Shape) {
    this.x = makeData(shape, N);
    this.other = this.x.map((value, i) => value + Math.sin(i));
  }

  /** Beside `x` and `other`, Python gets `stamps`; Polars `by` and `table`; and pandas `timed`. */
  static async load(bench: Bench, python: Python, shape: Shape): Promise<SeriesRows> {
    const rows = new SeriesRows(bench, python, shape);
    await python.load(rows.x, { other: rows.other, times: TIMES.uneven });
    await python.run(`
stamps = times.astype("int64").astype("datetime64[ns]")
if "pl" in globals():
    by = pl.Series(stamps).set_sorted()
    table = pl.DataFrame({"t": times.astype("int64"), "x": series, "other": pl.Series(other).fill_nan(None)}).set_sorted("t")
if "pd" in globals(): timed, other_frame = pd.Series(x, index=stamps), pd.Series(other)`);
    return rows;
  }

  #title(label: string): string {
    return `${label} ${sizeName(N)} ${this.shape}`;
  }

  /** A row against contenders that do other work, such as ourselves on easier data. */
  async beside(label: string, ours: Answering, others: Answering[], target?: number) {
    const title = this.#title(label), effort = { rounds: 7, turnMs: 15 };
    if (!this.bench.wants(title)) return;
    await this.bench.compare({ title, elements: N, ours, peers: aiming(target, others), effort });
  }

  /** A row against peers, whose answers must be ours. */
  async against(label: string, ours: Answering, peers: Expressions | Answering[], target?: number) {
    if (!this.bench.wants(this.#title(label))) return;
    const theirs = Array.isArray(peers) ? peers : this.python.contenders(peers);
    // The peers' running totals drift; they have no variance of one value; and at a gap Polars
    // often has no result.
    const isCompared = (i: number) => i >= 10 && !Number.isNaN(this.x[i]);
    const isSeries = Object(await ours.answer()).length === N;
    await checkAnswers(label, ours, theirs, 1e-6, (i) => !isSeries || isCompared(i));
    await this.beside(label, ours, theirs, target);
  }
}
