// The values in a window, which every moving statistic extends.
//
// The stream is cut into laps of W values. A window is the head of this lap, `values[0, end)`, and
// the tail of the last, `values[end, W)`. When a lap ends, a statistic tabulates every tail, from
// the newest value back; it then joins one of them with the growing head. Nothing is ever
// subtracted, so a result is a function of the window's values and of `end` alone.

import type { State } from "../core/accumulator.ts";
import type { Settings } from "../core/settings.ts";
import type { Fields } from "../core/snapshot.ts";

/** Each subclass stores its own values and turns its own laps: shared code would be megamorphic. */
export abstract class Ring implements State {
  readonly settings: Settings;
  /** The number of values in this lap: 0 before the first, and from 1 to W after it. */
  end = 0;
  /** W once a lap has ended, and -1 until then. */
  protected lastEnd = -1;
  protected lap = 0;
  /** Doubles in length until it holds W. */
  protected values: Float64Array = new Float64Array(0);
  /** Row i is of the tail after `values[i]`. */
  protected tails: Float64Array = new Float64Array(0);
  protected readonly skipNaN: boolean;
  private readonly emptyTail: readonly number[];

  constructor(settings: Settings, emptyTail: readonly number[]) {
    this.settings = settings;
    this.skipNaN = settings.skipNaN;
    this.emptyTail = emptyTail;
  }

  abstract push(x: number): void;

  /** `push` for each of the values. */
  protected abstract pushEach(values: Float64Array): void;

  pushAll(values: Float64Array): void {
    // Whole laps that are out of the window by the end of the chunk would change nothing.
    const window = this.settings.window!;
    const laps = Math.floor(values.length / window) - 1;
    this.pushEach(laps > 0 ? values.subarray(laps * window) : values);
  }

  /** For a full ring in its first lap: makes room, or else sets `lastEnd` so that the lap turns. */
  protected grow(): void {
    const { end, emptyTail, settings: { window } } = this;
    if (end === window) {
      this.lastEnd = end;
      return;
    }
    const values = new Float64Array(Math.min(window!, Math.max(8, 2 * end)));
    const tails = new Float64Array(values.length * emptyTail.length);
    values.set(this.values);
    for (let i = 0; i < tails.length; i++) tails[i] = emptyTail[i % emptyTail.length];
    this.values = values;
    this.tails = tails;
  }

  /**
   * Brings `copy` up to date with these values times `scale`. However seldom this is called, it
   * costs at most two pushes for each value.
   */
  protected updateCopy(copy: Ring, scale: number): void {
    const { values, end, lastEnd, lap } = this;
    if (copy.lap !== lap) {
      if (copy.lap !== lap - 1) copy.end = 0;
      while (copy.end < lastEnd) copy.push(values[copy.end] * scale);
      copy.push(values[0] * scale);
      copy.lap = lap;
    }
    while (copy.end < end) copy.push(values[copy.end] * scale);
  }

  save(): Fields {
    const { values, end, lastEnd } = this;
    return {
      values: [...values.subarray(end, Math.max(lastEnd, 0)), ...values.subarray(0, end)],
      phase: end,
    };
  }

  load(fields: Fields): string | undefined {
    const { values, phase } = fields as { values: number[]; phase: number };
    const window = this.settings.window!;
    if (values.length > window) return `it has ${values.length} values for a window of ${window}`;
    const least = values.length < window ? values.length : 1;
    if (!Number.isInteger(phase) || phase < least || phase > values.length) {
      return `the phase ${phase} does not fit ${values.length} values in a window of ${window}`;
    }
    if (phase < values.length) this.pushEach(new Float64Array(phase));
    this.pushEach(new Float64Array(values));
  }
}

/** The state of several statistics of one window. The first keeps the values as they came. */
export function together(...rings: Ring[]): State {
  return {
    settings: rings[0].settings,
    pushAll: (values) => rings.forEach((ring) => ring.pushAll(values)),
    save: () => rings[0].save(),
    load: (fields) => rings.map((ring) => ring.load(fields))[0],
  };
}
