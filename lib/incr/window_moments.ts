// The variance of a window, and its sum and mean if they are wanted too.

import { additionError, DEVIATION_SCALE, divide } from "./compensated.ts";
import { outOfLine } from "./out_of_line.ts";
import { Ring } from "./ring.ts";
import type { Settings } from "./settings.ts";

/** What `x` adds to the squared deviations of `count` values with that `sum`; of none, x^2. */
const addedSquares = (x: number, count: number, sum: number): number => {
  const gap = count * x - sum;
  return count === 0 ? x * x : gap * gap / (count * (count + 1));
};

/**
 * Head and tails grow by the update of Youngs and Cramer and are joined by the formula of Chan,
 * Golub and LeVeque, so only squares are added and the relative error is of the order of W ulp at
 * worst. Each is shifted by the value it began with, which is in the window as long as any of its
 * values is: an offset costs no accuracy, and equal values give exactly 0.
 *
 * The sum is that of `WindowSum`, done again here because sharing a pass saves a third of the time.
 */
export class WindowMoments extends Ring {
  variance = NaN;
  sum = NaN;
  mean = NaN;
  private readonly withSum: boolean;
  private readonly meanIsKnown: boolean;
  /** The head. A tail is a row of the same five, or without the sum of the first three. */
  private count = 0;
  private shiftedSum = 0;
  private squares = 0;
  private high = 0;
  private low = 0;
  /** The first counted value of the head and the last of the tails, or else the known mean. */
  private shift = NaN;
  private tailShift = NaN;
  /** The same window scaled down, which is kept up to date only while this one is not finite. */
  private scaled: WindowMoments | undefined;
  private isScaled = false;
  private x = NaN;

  constructor(settings: Settings, wanted: "variance" | "all") {
    super(settings, wanted === "all" ? [0, 0, 0, 0, 0] : [0, 0, 0]);
    this.withSum = wanted === "all";
    this.meanIsKnown = settings.mean !== undefined;
    this.shift = settings.mean ?? NaN;
  }

  /** Finite even where the variance overflows. */
  get stdev(): number {
    const { variance } = this;
    if (variance !== Infinity) return Math.sqrt(variance);
    return Math.sqrt(this.scaled!.variance) / DEVIATION_SCALE;
  }

  push(x: number): void {
    this.x = x;
    this.absorb();
  }

  protected pushEach(values: Float64Array): void {
    for (let i = 0; i < values.length; i++) this.push(values[i]);
  }

  private absorb(): void {
    if (this.end === this.values.length) this.turn();
    const { x, tails, withSum, meanIsKnown } = this;
    const index = this.end++;
    this.values[index] = x;
    if (x === x || !this.skipNaN) {
      const count = this.count++;
      if (count === 0 && meanIsKnown === false) this.shift = x;
      const shifted = x - this.shift;
      this.squares += addedSquares(shifted, meanIsKnown === true ? 0 : count, this.shiftedSum);
      this.shiftedSum += shifted;
      if (withSum === true) {
        const high = this.high + x;
        this.low += additionError(this.high, x, high);
        this.high = high;
      }
    }

    const row = (withSum === true ? 5 : 3) * index;
    const headCount = this.count;
    const tailCount = tails[row];
    const count = headCount + tailCount;
    const pairs = headCount * tailCount;
    let squares = this.squares + tails[row + 2];
    if (pairs > 0 && meanIsKnown === false) {
      const gap = pairs * (this.shift - this.tailShift) +
        (tailCount * this.shiftedSum - headCount * tails[row + 1]);
      squares += gap * gap / (pairs * count);
    }
    let results = this.variance = squares /
      (count > 1 && meanIsKnown === false ? count - 1 : count);
    if (withSum === true) {
      const tail = tails[row + 3];
      const high = this.high + tail;
      const low = additionError(this.high, tail, high) + (this.low + tails[row + 4]);
      this.sum = high + low;
      results += this.mean = divide(high, low, count);
    }
    if (results - results !== 0) outOfLine(this, this.rescue);
  }

  /** Mends the results for no values, an infinity or NaN, or values near overflow. */
  private rescue(): void {
    const row = (this.withSum ? 5 : 3) * (this.end - 1);
    if (this.count + this.tails[row] === 0) {
      this.sum = NaN;
    } else if (this.isScaled) {
      // Scaled values cannot overflow, so one is an infinity or NaN, and the low parts mean nothing.
      this.variance = NaN;
      if (this.withSum) this.sum = this.mean = this.high + this.tails[row + 3];
    } else {
      const scaled = this.scaled ??= this.makeScaled();
      this.updateCopy(scaled, DEVIATION_SCALE);
      if (!Number.isFinite(this.variance)) {
        this.variance = scaled.variance / DEVIATION_SCALE / DEVIATION_SCALE;
      }
      if (!Number.isFinite(this.sum)) this.sum = scaled.sum / DEVIATION_SCALE;
      if (!Number.isFinite(this.mean)) this.mean = scaled.mean / DEVIATION_SCALE;
    }
  }

  private makeScaled(): WindowMoments {
    const scaled = new WindowMoments(this.settings, this.withSum ? "all" : "variance");
    scaled.shift *= DEVIATION_SCALE;
    scaled.isScaled = true;
    return scaled;
  }

  private turn(): void {
    if (this.end !== this.lastEnd) outOfLine(this, this.grow);
    if (this.end !== this.lastEnd) return;
    const { values, tails, skipNaN, withSum, meanIsKnown } = this;
    let count = 0, shift = this.shift, shiftedSum = 0, squares = 0, high = 0, low = 0;
    for (let i = this.end - 1; i > 0; i--) {
      const x = values[i];
      if (x === x || !skipNaN) {
        if (count === 0 && meanIsKnown === false) shift = x;
        squares += addedSquares(x - shift, meanIsKnown === true ? 0 : count, shiftedSum);
        shiftedSum += x - shift;
        count++;
        if (withSum === true) {
          low += additionError(high, x, high + x);
          high += x;
        }
      }
      const row = (withSum === true ? 5 : 3) * (i - 1);
      tails[row] = count;
      tails[row + 1] = shiftedSum;
      tails[row + 2] = squares;
      if (withSum === true) {
        tails[row + 3] = high;
        tails[row + 4] = low;
      }
    }
    this.tailShift = shift;
    this.count =
      this.shiftedSum =
      this.squares =
      this.high =
      this.low =
      this.end =
        0;
    this.lap++;
  }
}
