// Moving medians and quantiles, in logarithmic time.

import { interpolate } from "../../common/interval.ts";
import { checkProbability } from "../../common/parameters.ts";
import { readValue } from "../../common/input/mod.ts";
import { outOfLine } from "../../common/out_of_line.ts";
import { equip } from "../core/accumulator.ts";
import { type Directory, doubled, Heap } from "./heap.ts";
import { Ring } from "./ring.ts";
import { readWindowArguments, type Settings } from "../core/settings.ts";
import type { Accumulator, AccumulatorOptions } from "../types.ts";

/** 1 for a value below +0, and else 0, without a branch. */
const countNegative = (x: number): number => +(x < 0) + +Object.is(x, -0);

/** A quantile of a window, whose neighbours in rank are the tops of two heaps. */
class WindowQuantile extends Ring {
  quantile = NaN;
  private readonly p: number = NaN;
  private readonly directory: Directory = { places: new Int32Array(8) };
  private readonly lower = new Heap(-1, this.directory);
  private readonly upper = new Heap(1, this.directory);
  /** The heaps hold both zeros equal. This count of the values below +0 tells their signs. */
  private negatives = 0;

  constructor(settings: Settings, p: number) {
    super(settings, []);
    this.p = p;
  }

  push(x: number): void {
    if (this.end === this.values.length) outOfLine(this, this.turn);
    this.values[this.end++] = x;
    outOfLine(this, this.update);
  }

  protected pushEach(values: Float64Array): void {
    for (let i = 0; i < values.length; i++) this.push(values[i]);
  }

  private turn(): void {
    if (this.end !== this.lastEnd) this.grow();
    if (this.end === this.lastEnd) this.end = 0;
    if (this.values.length > this.directory.places.length) {
      this.directory.places = doubled(this.directory.places);
    }
  }

  private update(): void {
    const { lower, upper } = this;
    this.renew(this.end - 1);
    const count = lower.size + upper.size;
    if (count === 0 || (count < Math.max(this.end, this.lastEnd) && !this.skipNaN)) {
      this.quantile = NaN;
      return;
    }
    const position = (count - 1) * this.p;
    const rank = Math.floor(position);
    while (lower.size > rank + 1) moveTop(lower, upper);
    while (lower.size < rank + 1) moveTop(upper, lower);
    let below = -lower.keys[0];
    let above = upper.keys[0];
    if (below === 0) below = rank < this.negatives ? -0 : 0;
    if (above === 0) above = rank + 1 < this.negatives ? -0 : 0;
    this.quantile = interpolate(below, above, position - rank);
  }

  /** Replaces what the heaps hold for a slot of the ring by the value that is there now. */
  private renew(slot: number): void {
    const { directory, lower, upper } = this;
    const x = this.values[slot];
    const place = directory.places[slot];
    const home = place > 0 ? upper : lower;
    const other = place > 0 ? lower : upper;
    let index = Math.abs(place) - 1;
    if (place !== 0) this.negatives -= countNegative(home.sign * home.keys[index]);
    if (x !== x) {
      if (place !== 0) home.remove(index);
      return;
    }
    this.negatives += countNegative(x);
    if (place === 0) index = home.extend();
    const key = home.sign * x;
    if (other.size > 0 && -key > other.keys[0]) {
      // x belongs on the other side, whose top takes the vacant place, so neither size changes.
      home.keys[index] = -other.keys[0];
      home.settle(index, other.slots[0]);
      other.keys[0] = -key;
      other.settle(0, slot);
    } else {
      home.keys[index] = key;
      home.settle(index, slot);
    }
  }
}

function moveTop(from: Heap, to: Heap): void {
  const slot = from.slots[0];
  const index = to.extend();
  to.keys[index] = -from.keys[0];
  from.remove(0);
  to.settle(index, slot);
}

/**
 * Returns an accumulator of the median of the last `W` values. Of an even number of values it is
 * the mean of the middle two.
 *
 * @example
 * ```ts
 * import { incrmmedian } from "@stridewise/core/incr";
 *
 * const median = incrmmedian(3);
 * median.pushAll([1, 9]); // returns 5
 * median(2); // returns 2
 * median(4); // returns 4
 * ```
 */
export function incrmmedian(
  W: number,
  options?: AccumulatorOptions,
): Accumulator<number, "incrmmedian"> {
  const order = new WindowQuantile(readWindowArguments("incrmmedian", W, options), 0.5);
  return equip(order, function (x?: unknown) {
    if (arguments.length > 0) order.push(readValue(x));
    else if (order.end === 0) return null;
    return order.quantile;
  });
}

/**
 * Returns an accumulator of the `p`-quantile of the last `W` values, for `p` in [0, 1]. It
 * interpolates linearly between the two nearest ranks, as NumPy does by default.
 *
 * @example
 * ```ts
 * import { incrmquantile } from "@stridewise/core/incr";
 *
 * const p90 = incrmquantile(5, 0.9);
 * p90.pushAll([50, 10, 40, 20, 30]); // returns 46
 * ```
 */
export function incrmquantile(
  W: number,
  p: number,
  options?: AccumulatorOptions,
): Accumulator<number, "incrmquantile"> {
  const settings = readWindowArguments("incrmquantile", W, options);
  checkProbability("create incrmquantile", p);
  const order = new WindowQuantile({ ...settings, p }, p);
  return equip(order, function (x?: unknown) {
    if (arguments.length > 0) order.push(readValue(x));
    else if (order.end === 0) return null;
    return order.quantile;
  });
}
