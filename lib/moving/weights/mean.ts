// The weighted mean: the twin of csrc/kernels/weights/weighted_mean.c.

import { meanByDefinition, meanNearZero, MIN_NORMAL } from "../../common/decay.ts";
import { Shares, type Weighting } from "./shares.ts";

/** Replaces the values by their means. The mean is a `Level`, spelt out to stay in registers. */
export function weightedMean(values: Float64Array, weighting: Weighting): void {
  const { skipNaN, minCount } = weighting;
  const shares = new Shares(weighting), { vary, lastOnly } = shares;
  let mean = NaN, olderError = 0, newerError = 0, count = 0;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (value === value || !skipNaN) {
      if (vary) shares.advance(i);
      const { share, keep } = shares;
      let next: number;
      if (share < 0.5) {
        const move = (share * value + olderError) - share * mean;
        next = mean + move;
        olderError = newerError;
        newerError = (mean - next) + move;
      } else {
        next = value + keep * (mean - value);
        olderError = newerError = 0;
      }
      if (!(Math.abs(next) < Infinity)) {
        // An infinity outlasts any decay short of a full one.
        const kept = Math.abs(mean) === Infinity && !lastOnly ? 1 : keep;
        next = count === 0 ? value : +meanByDefinition(mean, value, share, kept);
        olderError = newerError = 0;
      } else if (Math.abs(next) < MIN_NORMAL) {
        next = +meanNearZero(next, mean, value, share, keep);
      }
      mean = next;
      count++;
    }
    values[i] = count < minCount ? NaN : mean;
  }
}
