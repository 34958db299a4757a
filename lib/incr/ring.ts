// The values in a window, and the bookkeeping of the statistics that follow them.
//
// The stream is cut into laps of W values. A window is the head of this lap, `values[0, end)`, and
// the tail of the last, `values[end, W)`. At the start of a lap a statistic tabulates every tail,
// from the newest value back; it then joins one of them with the growing head. Nothing is ever
// subtracted, so a result is a function of the window's values and of `end` alone.

import type { State } from "./accumulator.ts";
import { readSettings, type Settings, withWindow } from "./settings.ts";
import type { Fields } from "./snapshot.ts";
import type { AccumulatorKind } from "./types.ts";

export class Ring implements State {
  /** Doubles in length until it holds W. */
  values: Float64Array;
  /** The number of values in this lap: 0 before the first, and from 1 to W after it. */
  end = 0;
  /** The number of values in the last lap: 0 or W. */
  lastEnd = 0;
  lap = 0;

  constructor(readonly settings: Settings) {
    this.values = new Float64Array(Math.min(settings.window!, 8));
  }

  push(x: number): void {
    if (this.end === this.values.length) this.makeRoom();
    this.values[this.end++] = x;
  }

  pushAll(values: Float64Array): void {
    for (let i = 0; i < values.length; i++) this.push(values[i]);
  }

  /** The number of the window's values that are from the last lap. */
  tailLength(): number {
    return Math.max(this.lastEnd - this.end, 0);
  }

  private makeRoom(): void {
    if (this.end === this.settings.window) {
      this.lastEnd = this.end;
      this.end = 0;
      this.lap++;
    } else {
      const values = new Float64Array(Math.min(this.settings.window!, 2 * this.end));
      values.set(this.values);
      this.values = values;
    }
  }

  save(): Fields {
    const { values, end, lastEnd } = this;
    return { values: [...values.subarray(end, lastEnd), ...values.subarray(0, end)], phase: end };
  }

  load(fields: Fields): string | undefined {
    const { values, phase } = fields as { values: number[]; phase: number };
    const window = this.settings.window!;
    if (values.length > window) return `it has ${values.length} values for a window of ${window}`;
    const least = values.length < window ? values.length : 1;
    if (!Number.isInteger(phase) || phase < least || phase > values.length) {
      return `the phase ${phase} does not fit ${values.length} values in a window of ${window}`;
    }
    if (phase < values.length) { for (let i = 0; i < phase; i++) this.push(NaN); }
    for (const value of values) this.push(value);
  }
}

export function openRing(kind: AccumulatorKind, window: unknown, options: unknown): Ring {
  return new Ring(withWindow(readSettings(kind, options), window));
}

/**
 * A statistic that catches up with a ring when it is read, so `pushAll` and `restore` need only
 * fill the ring. Each subclass has its own loops: shared ones would be polymorphic.
 */
export abstract class RingFollower {
  /** The lap that has been caught up with, and the first value of it not yet taken in. */
  protected lap = 0;
  protected next = 0;
  protected readonly skipNaN: boolean;

  constructor(protected readonly ring: Ring) {
    this.skipNaN = ring.settings.skipNaN;
  }
}

/** Returns `table` with a row for every length of tail. Row 0, the empty tail, is kept. */
export function fitTails(table: Float64Array, ring: Ring, columns: number): Float64Array {
  if (table.length > columns) return table;
  const tails = new Float64Array(columns * ring.lastEnd);
  tails.set(table);
  return tails;
}
