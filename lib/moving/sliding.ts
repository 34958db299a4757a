// Moving statistics without subtraction: the twin of csrc/kernels/windows/sliding.h, which gives the method.
// Each statistic brings its own two loops, since one loop calling them all would be megamorphic.
// Their branches store results and do not join in a variable: one that V8 has not yet seen taken
// would make it box every value.

import { NativeKernel, type WindowSettings } from "../native/kernel.ts";
import type { SeriesAlgorithm } from "./series.ts";

export const TILE = 64;

/** 2^400: below it nothing on the way to a result can overflow. */
const HUGE = 2.5822498780869086e120;

/** The state of a prefix or a suffix of a block. A statistic uses the fields it needs. */
export class Side {
  count = 0;
  sum = 0;
  error = 0;
  centre = 0;
  drift = 0;
  squares = 0;
  least = Infinity;

  copy(other: Side): this {
    this.count = other.count;
    this.sum = other.sum;
    this.error = other.error;
    this.centre = other.centre;
    this.drift = other.drift;
    this.squares = other.squares;
    this.least = other.least;
    return this;
  }
}

/** One trip over the array, with every value times `scale`. */
export interface Pass {
  values: Float64Array;
  scale: number;
  /** Which of its two statistics a {@linkcode WindowStatistic} is to give. */
  variant: boolean;
  skipNaN: boolean;
  minCount: number;
  /**
   * For each place of the current tile, the count and up to three more fields of the suffix after
   * it. All zeros stand for no values.
   */
  suffixes: Float64Array;
}

export interface WindowStatistic {
  /** The scale of a second pass that mends overflows, or 1 if there can be none. */
  rescueScale: number;
  /** Takes `count` values into `suffix`, from the last down to `start`, and notes the suffixes. */
  backwards(pass: Pass, suffix: Side, start: number, count: number): void;
  /** Takes `count` values into `prefix`, and writes the joins from `results[at]` on. */
  forwards(
    pass: Pass,
    prefix: Side,
    start: number,
    count: number,
    results: Float64Array,
    at: number,
  ): void;
  /** Called at each edge between tiles. */
  settle?(side: Side): void;
}

/** Walks one pass through a block, tile by tile. */
class Sweeper {
  readonly #nothing = new Side();
  readonly #suffix = new Side();
  readonly #prefix = new Side();
  /** The suffix after each tile but the last. */
  readonly #edges: Side[] = [];

  constructor(readonly statistic: WindowStatistic, readonly pass: Pass, readonly window: number) {}

  /** Goes backwards through the tile at place `at` of the block before `start`. */
  #suffixesOf(start: number, at: number): void {
    this.#suffix.copy(at + TILE < this.window ? this.#edges[at / TILE] : this.#nothing);
    const count = Math.min(TILE, this.window - at);
    this.statistic.backwards(this.pass, this.#suffix, start - this.window + at, count);
  }

  beginBlock(start: number): void {
    this.#prefix.copy(this.#nothing);
    if (start === 0) {
      this.pass.suffixes.fill(0);
      return;
    }
    for (let tile = Math.ceil(this.window / TILE) - 1; tile > 0; tile--) {
      this.#suffixesOf(start, tile * TILE);
      this.statistic.settle?.(this.#suffix);
      (this.#edges[tile - 1] ??= new Side()).copy(this.#suffix);
    }
  }

  sweepTile(start: number, at: number, count: number, results: Float64Array, to: number): void {
    if (start > 0) this.#suffixesOf(start, at);
    this.statistic.forwards(this.pass, this.#prefix, start + at, count, results, to);
    if (at + TILE < this.window) this.statistic.settle?.(this.#prefix);
  }
}

function hasHugeValue(values: Float64Array): boolean {
  for (let i = 0; i < values.length; i++) if (Math.abs(values[i]) > HUGE) return true;
  return false;
}

// The kernels run no code of the user's, so calls cannot interleave and may share these.
const suffixes = /* @__PURE__ */ new Float64Array(4 * TILE);
const rescued = /* @__PURE__ */ new Float64Array(TILE);

/** From the last block to the first, so that no value is overwritten while it is still needed. */
function slide(
  statistic: WindowStatistic,
  variant: boolean,
  values: Float64Array,
  { window, skipNaN, minCount }: WindowSettings,
): void {
  const sweeperAt = (scale: number) =>
    new Sweeper(statistic, { values, scale, variant, skipNaN, minCount, suffixes }, window);
  const plain = sweeperAt(1);
  const { rescueScale } = statistic;
  const scaled = rescueScale !== 1 && hasHugeValue(values) ? sweeperAt(rescueScale) : undefined;
  for (let start = Math.floor((values.length - 1) / window) * window; start >= 0; start -= window) {
    const length = Math.min(window, values.length - start);
    plain.beginBlock(start);
    scaled?.beginBlock(start);
    for (let at = 0; at < length; at += TILE) {
      const count = Math.min(TILE, length - at), first = start + at;
      scaled?.sweepTile(start, at, count, rescued, 0);
      plain.sweepTile(start, at, count, values, first);
      for (let j = 0; scaled !== undefined && j < count; j++) {
        if (!Number.isFinite(values[first + j])) values[first + j] = rescued[j];
      }
    }
  }
}

export function slidingAlgorithm(
  kernelName: string,
  statistic: WindowStatistic,
  variant: boolean,
): SeriesAlgorithm {
  return {
    kernel: new NativeKernel(kernelName),
    inPlace: (values, settings) => slide(statistic, variant, values, settings),
  };
}
