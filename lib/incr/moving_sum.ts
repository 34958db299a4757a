// Moving sums and means, as accurate as if they were added up in twice the precision.

import { equip } from "./accumulator.ts";
import { additionError, divide, SUM_SCALE } from "./compensated.ts";
import { fitTails, openRing, type Ring, RingFollower } from "./ring.ts";
import type { Accumulator, AccumulatorOptions } from "./types.ts";

/** The compensated sum of a window, and its mean. */
export class WindowSum extends RingFollower {
  /** The results, as of the last `update`. */
  sum = NaN;
  mean = NaN;
  private readonly scale: number = NaN;
  private readonly withMean: boolean;
  private count = 0;
  private high = 0;
  private low = 0;
  /** Rows of count, high and low. */
  private tails: Float64Array = new Float64Array(3);
  /** The same window scaled down, which is followed only while this one is not finite. */
  private scaled: WindowSum | undefined;

  constructor(ring: Ring, wanted: "sum" | "mean", scale = 1) {
    super(ring);
    this.withMean = wanted === "mean";
    this.scale = scale;
  }

  update(): void {
    const { ring } = this;
    if (this.lap !== ring.lap) this.startLap();
    while (this.next < ring.end) this.include(this.next++);
    const { tails } = this;
    const row = 3 * ring.tailLength();
    const count = this.count + tails[row];
    const tail = tails[row + 1];
    const high = this.high + tail;
    const low = additionError(this.high, tail, high) + (this.low + tails[row + 2]);
    const sum = this.sum = high + low;
    if (this.withMean === true) this.mean = divide(high, low, count);
    if (Math.abs(sum) < 2 ** 980 && count > 0) return;
    if (count === 0) this.sum = NaN;
    else if (this.scale === 1) this.updateScaled();
    else if (sum !== sum) this.sum = this.mean = high; // an infinity or NaN: `low` means nothing
  }

  private updateScaled(): void {
    const scaled = this.scaled ??= new WindowSum(this.ring, "mean", SUM_SCALE);
    scaled.update();
    this.sum = scaled.sum / SUM_SCALE;
    this.mean = scaled.mean / SUM_SCALE;
  }

  private include(index: number): void {
    const x = this.ring.values[index] * this.scale;
    if (x !== x && this.skipNaN) return;
    const high = this.high + x;
    this.low += additionError(this.high, x, high);
    this.high = high;
    this.count++;
  }

  private startLap(): void {
    const { end, lastEnd, lap } = this.ring;
    const tails = this.tails = fitTails(this.tails, this.ring, 3);
    this.count = this.high = this.low = 0;
    for (let i = lastEnd - 1, row = 3; i >= end; i--, row += 3) {
      this.include(i);
      tails[row] = this.count;
      tails[row + 1] = this.high;
      tails[row + 2] = this.low;
    }
    this.count =
      this.high =
      this.low =
      this.next =
        0;
    this.lap = lap;
  }
}

/**
 * Returns an accumulator of the compensated sum of the last `W` values. A value that has left the
 * window leaves no trace.
 *
 * @example
 * ```ts
 * import { incrmsum } from "@stridewise/core/incr";
 *
 * const sum = incrmsum(2);
 * sum.pushAll([1e17, 1, 2]); // returns 3
 * sum(3); // returns 5
 * ```
 */
export function incrmsum(W: number, options?: AccumulatorOptions): Accumulator<number, "incrmsum"> {
  const ring = openRing("incrmsum", W, options);
  const total = new WindowSum(ring, "sum");
  return equip(ring, function (x?: number) {
    if (arguments.length > 0) ring.push(+x!);
    else if (ring.end === 0) return null;
    total.update();
    return total.sum;
  });
}

/**
 * Returns an accumulator of the mean of the last `W` values, which is finite when they are.
 *
 * @example
 * ```ts
 * import { incrmmean } from "@stridewise/core/incr";
 *
 * const mean = incrmmean(2);
 * mean.pushAll([Infinity, 1, 2]); // returns 1.5
 * mean(3); // returns 2.5
 * ```
 */
export function incrmmean(
  W: number,
  options?: AccumulatorOptions,
): Accumulator<number, "incrmmean"> {
  const ring = openRing("incrmmean", W, options);
  const total = new WindowSum(ring, "mean");
  return equip(ring, function (x?: number) {
    if (arguments.length > 0) ring.push(+x!);
    else if (ring.end === 0) return null;
    total.update();
    return total.mean;
  });
}
