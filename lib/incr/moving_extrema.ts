// Moving minima and maxima, at the same cost on any data.

import { midpoint, span } from "../common/interval.ts";
import { equip } from "./accumulator.ts";
import { fitTails, openRing, Ring, RingFollower } from "./ring.ts";
import { readMovingPairArguments } from "./settings.ts";
import type { Accumulator, AccumulatorOptions, PairOutput } from "./types.ts";

/** The lesser of two values, where -0 is less than +0. */
function lesser(a: number, b: number, skipNaN: boolean): number {
  const least = Math.min(a, b);
  return least === least || skipNaN === false ? least : a === a ? a : b;
}

/** The least or greatest value in a window. A maximum is found as the minimum of the negations. */
export class WindowExtremum extends RingFollower {
  private readonly sign: number = 1;
  private readonly ofMagnitudes: boolean;
  /** The minimum of no values. */
  private readonly none: number = NaN;
  private head = NaN;
  private tails: Float64Array;
  private result = NaN;

  constructor(ring: Ring, which: "min" | "max" | "minabs" | "maxabs") {
    super(ring);
    this.sign = which.startsWith("min") ? 1 : -1;
    this.ofMagnitudes = which.endsWith("abs");
    this.head = this.none = this.skipNaN ? NaN : Infinity;
    this.tails = Float64Array.of(this.none);
  }

  read(): number {
    this.update();
    return this.result;
  }

  private update(): void {
    const { ring, sign, skipNaN } = this;
    if (this.lap !== ring.lap) this.startLap();
    let head = this.head;
    for (let i = this.next; i < ring.end; i++) {
      const x = ring.values[i];
      head = lesser(head, sign * (this.ofMagnitudes === true ? Math.abs(x) : x), skipNaN);
    }
    this.head = head;
    this.next = ring.end;
    this.result = sign * lesser(head, this.tails[ring.tailLength()], skipNaN);
  }

  private startLap(): void {
    const { ring, sign, skipNaN, ofMagnitudes } = this;
    const { values, end, lastEnd } = ring;
    const tails = this.tails = fitTails(this.tails, ring, 1);
    let tail = this.none;
    for (let i = lastEnd - 1; i >= end; i--) {
      const x = values[i];
      tail = lesser(tail, sign * (ofMagnitudes === true ? Math.abs(x) : x), skipNaN);
      tails[lastEnd - i] = tail;
    }
    this.head = this.none;
    this.next = 0;
    this.lap = ring.lap;
  }
}

/**
 * Returns an accumulator of the minimum of the last `W` values. -0 is less than +0.
 *
 * @example
 * ```ts
 * import { incrmmin } from "@stridewise/core/incr";
 *
 * const min = incrmmin(2);
 * min(1); // returns 1
 * min(5); // returns 1
 * min(3); // returns 3
 * ```
 */
export function incrmmin(W: number, options?: AccumulatorOptions): Accumulator<number, "incrmmin"> {
  const ring = openRing("incrmmin", W, options);
  const min = new WindowExtremum(ring, "min");
  return equip(ring, function (x?: number) {
    if (arguments.length > 0) ring.push(+x!);
    else if (ring.end === 0) return null;
    return min.read();
  });
}

/**
 * Returns an accumulator of the maximum of the last `W` values. +0 is greater than -0.
 *
 * @example
 * ```ts
 * import { incrmmax } from "@stridewise/core/incr";
 *
 * const max = incrmmax(2);
 * max(5); // returns 5
 * max(1); // returns 5
 * max(3); // returns 3
 * ```
 */
export function incrmmax(W: number, options?: AccumulatorOptions): Accumulator<number, "incrmmax"> {
  const ring = openRing("incrmmax", W, options);
  const max = new WindowExtremum(ring, "max");
  return equip(ring, function (x?: number) {
    if (arguments.length > 0) ring.push(+x!);
    else if (ring.end === 0) return null;
    return max.read();
  });
}

/**
 * Returns an accumulator of the smallest magnitude among the last `W` values.
 *
 * @example
 * ```ts
 * import { incrmminabs } from "@stridewise/core/incr";
 *
 * const smallest = incrmminabs(2);
 * smallest.pushAll([1, -4, 6]); // returns 4
 * ```
 */
export function incrmminabs(
  W: number,
  options?: AccumulatorOptions,
): Accumulator<number, "incrmminabs"> {
  const ring = openRing("incrmminabs", W, options);
  const min = new WindowExtremum(ring, "minabs");
  return equip(ring, function (x?: number) {
    if (arguments.length > 0) ring.push(+x!);
    else if (ring.end === 0) return null;
    return min.read();
  });
}

/**
 * Returns an accumulator of the largest magnitude among the last `W` values.
 *
 * @example
 * ```ts
 * import { incrmmaxabs } from "@stridewise/core/incr";
 *
 * const largest = incrmmaxabs(2);
 * largest.pushAll([9, -6, 4]); // returns 6
 * ```
 */
export function incrmmaxabs(
  W: number,
  options?: AccumulatorOptions,
): Accumulator<number, "incrmmaxabs"> {
  const ring = openRing("incrmmaxabs", W, options);
  const max = new WindowExtremum(ring, "maxabs");
  return equip(ring, function (x?: number) {
    if (arguments.length > 0) ring.push(+x!);
    else if (ring.end === 0) return null;
    return max.read();
  });
}

/**
 * Returns an accumulator of the minimum and the maximum of the last `W` values. It returns the
 * same array each time.
 *
 * @example
 * ```ts
 * import { incrmminmax } from "@stridewise/core/incr";
 *
 * const bounds = incrmminmax(3);
 * bounds.pushAll([9, -6, 4, 1]); // returns [ -6, 4 ]
 * ```
 */
export function incrmminmax(
  W: number,
  options?: AccumulatorOptions,
): Accumulator<[number, number], "incrmminmax">;
/** The same, writing both results into `out`. */
export function incrmminmax<Out extends PairOutput>(
  out: Out,
  W: number,
  options?: AccumulatorOptions,
): Accumulator<Out, "incrmminmax">;
export function incrmminmax(...args: unknown[]): Accumulator<PairOutput, "incrmminmax"> {
  const [out, settings] = readMovingPairArguments("incrmminmax", args);
  const ring = new Ring(settings);
  const [min, max] = [new WindowExtremum(ring, "min"), new WindowExtremum(ring, "max")];
  return equip(ring, function (x?: number) {
    if (arguments.length > 0) ring.push(+x!);
    else if (ring.end === 0) return null;
    out[0] = min.read();
    out[1] = max.read();
    return out;
  });
}

/**
 * Returns an accumulator of the smallest and the largest magnitude among the last `W` values. It
 * returns the same array each time.
 *
 * @example
 * ```ts
 * import { incrmminmaxabs } from "@stridewise/core/incr";
 *
 * const bounds = incrmminmaxabs(3);
 * bounds.pushAll([9, -6, 4, 1]); // returns [ 1, 6 ]
 * ```
 */
export function incrmminmaxabs(
  W: number,
  options?: AccumulatorOptions,
): Accumulator<[number, number], "incrmminmaxabs">;
/** The same, writing both results into `out`. */
export function incrmminmaxabs<Out extends PairOutput>(
  out: Out,
  W: number,
  options?: AccumulatorOptions,
): Accumulator<Out, "incrmminmaxabs">;
export function incrmminmaxabs(...args: unknown[]): Accumulator<PairOutput, "incrmminmaxabs"> {
  const [out, settings] = readMovingPairArguments("incrmminmaxabs", args);
  const ring = new Ring(settings);
  const [min, max] = [new WindowExtremum(ring, "minabs"), new WindowExtremum(ring, "maxabs")];
  return equip(ring, function (x?: number) {
    if (arguments.length > 0) ring.push(+x!);
    else if (ring.end === 0) return null;
    out[0] = min.read();
    out[1] = max.read();
    return out;
  });
}

/**
 * Returns an accumulator of the maximum less the minimum of the last `W` values, which is 0 when
 * they are equal.
 *
 * @example
 * ```ts
 * import { incrmrange } from "@stridewise/core/incr";
 *
 * const range = incrmrange(3);
 * range.pushAll([9, -6, 4, 1]); // returns 10
 * ```
 */
export function incrmrange(
  W: number,
  options?: AccumulatorOptions,
): Accumulator<number, "incrmrange"> {
  const ring = openRing("incrmrange", W, options);
  const [min, max] = [new WindowExtremum(ring, "min"), new WindowExtremum(ring, "max")];
  return equip(ring, function (x?: number) {
    if (arguments.length > 0) ring.push(+x!);
    else if (ring.end === 0) return null;
    return span(min.read(), max.read());
  });
}

/**
 * Returns an accumulator of the mean of the minimum and the maximum of the last `W` values.
 *
 * @example
 * ```ts
 * import { incrmmidrange } from "@stridewise/core/incr";
 *
 * const midrange = incrmmidrange(3);
 * midrange.pushAll([9, -6, 4, 1]); // returns -1
 * ```
 */
export function incrmmidrange(
  W: number,
  options?: AccumulatorOptions,
): Accumulator<number, "incrmmidrange"> {
  const ring = openRing("incrmmidrange", W, options);
  const [min, max] = [new WindowExtremum(ring, "min"), new WindowExtremum(ring, "max")];
  return equip(ring, function (x?: number) {
    if (arguments.length > 0) ring.push(+x!);
    else if (ring.end === 0) return null;
    return midpoint(min.read(), max.read());
  });
}
