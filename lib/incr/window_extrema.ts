// The extrema of a window, at the same cost on any data. -0 is less than +0.

import { outOfLine } from "./out_of_line.ts";
import { Ring } from "./ring.ts";
import type { Settings } from "./settings.ts";
import type { Fields } from "./snapshot.ts";

const lesser = (a: number, b: number, skipNaN: boolean): number => {
  const least = Math.min(a, b);
  return least === least || !skipNaN ? least : a === a ? a : b;
};

const greater = (a: number, b: number, skipNaN: boolean): number => {
  const most = Math.max(a, b);
  return most === most || !skipNaN ? most : a === a ? a : b;
};

/** The minimum of no values. With `skipNaN` any value replaces it, and it may be the result. */
function noMinimum(settings: Settings): number {
  return settings.skipNaN ? NaN : Infinity;
}

/**
 * The least key in a window. A key is a value or its magnitude, negated if the greatest is wanted.
 * Callers of `push` make it, which saves a fifth of the time.
 */
export class WindowMinimum extends Ring {
  private readonly sign: number;
  private readonly ofMagnitudes: boolean;
  private head = NaN;

  constructor(settings: Settings, which: "min" | "max", of: "values" | "magnitudes") {
    super(settings, [noMinimum(settings)]);
    this.sign = which === "min" ? 1 : -1;
    this.ofMagnitudes = of === "magnitudes";
    this.head = noMinimum(settings);
  }

  /** The extremum itself, and not its key. */
  current(): number | null {
    if (this.end === 0) return null;
    return this.sign * lesser(this.head, this.tails[this.end - 1], this.skipNaN);
  }

  push(key: number): number {
    if (this.end === this.values.length) this.turn();
    const index = this.end++;
    this.values[index] = key;
    const tail = this.tails[index];
    let { head } = this;
    if (!(key > head)) head = this.head = lesser(head, key, this.skipNaN);
    return lesser(head, tail, this.skipNaN);
  }

  protected pushEach(values: Float64Array): void {
    for (let i = 0; i < values.length; i++) {
      this.push(this.sign * (this.ofMagnitudes ? Math.abs(values[i]) : values[i]));
    }
  }

  private turn(): void {
    if (this.end !== this.lastEnd) outOfLine(this, this.grow);
    if (this.end !== this.lastEnd) return;
    const { values, tails, end } = this;
    let tail = this.head = tails[end - 1];
    for (let i = end - 1; i > 0; i--) {
      const key = values[i];
      if (!(key > tail)) tail = lesser(tail, key, this.skipNaN);
      tails[i - 1] = tail;
    }
    this.end = 0;
  }

  override save(): Fields {
    const fields = super.save();
    return { ...fields, values: (fields.values as number[]).map((key) => this.sign * key) };
  }
}

/** Both extrema of a window. For those of the magnitudes, callers of `push` pass magnitudes. */
export class WindowBounds extends Ring {
  min = NaN;
  max = NaN;
  private readonly ofMagnitudes: boolean;
  private headMin = NaN;
  private headMax = NaN;

  constructor(settings: Settings, of: "values" | "magnitudes") {
    super(settings, [noMinimum(settings), -noMinimum(settings)]);
    this.ofMagnitudes = of === "magnitudes";
    this.headMin = noMinimum(settings);
    this.headMax = -this.headMin;
  }

  push(x: number): void {
    if (this.end === this.values.length) outOfLine(this, this.turn);
    const index = this.end++;
    this.values[index] = x;
    const low = this.tails[2 * index];
    const high = this.tails[2 * index + 1];
    let { headMin: min, headMax: max } = this;
    if (!(x > min)) min = this.headMin = lesser(min, x, this.skipNaN);
    if (!(x < max)) max = this.headMax = greater(max, x, this.skipNaN);
    this.min = lesser(min, low, this.skipNaN);
    this.max = greater(max, high, this.skipNaN);
  }

  protected pushEach(values: Float64Array): void {
    for (let i = 0; i < values.length; i++) {
      this.push(this.ofMagnitudes ? Math.abs(values[i]) : values[i]);
    }
  }

  private turn(): void {
    if (this.end !== this.lastEnd) this.grow();
    if (this.end !== this.lastEnd) return;
    const { values, tails, end, skipNaN } = this;
    let min = this.headMin = tails[2 * end - 2];
    let max = this.headMax = tails[2 * end - 1];
    for (let i = end - 1; i > 0; i--) {
      const x = values[i];
      if (!(x > min)) min = lesser(min, x, skipNaN);
      if (!(x < max)) max = greater(max, x, skipNaN);
      tails[2 * i - 2] = min;
      tails[2 * i - 1] = max;
    }
    this.end = 0;
  }
}
