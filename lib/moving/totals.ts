// The loops of moving sums and means. Results are exact but for one rounding, so they need not
// follow csrc/kernels/totals/.

import { sumError } from "../common/compensated.ts";
import { RunningTotal, sureMean, sureSum } from "../common/running_total.ts";
import type { Job } from "./driver.ts";
import type { Edges } from "./edges.ts";

// The loops run no code of the user's, so calls cannot interleave and may share these.
const total = /* @__PURE__ */ new RunningTotal();
let gaps = 0;

function move(value: number, sign: number): void {
  if (value === value) total.add(value, sign);
  else gaps += sign;
}

function resultOf({ skipNaN, minCount }: Job, places: number, isMean: boolean): number {
  const count = places - gaps;
  return count < minCount || (gaps > 0 && !skipNaN) ? NaN : total.over(isMean ? count : 1);
}

export function totalsByEdges(job: Job, edges: Edges, isMean: boolean): void {
  const { x, y } = job;
  total.clear(), gaps = 0;
  let start = 0, end = 0;
  while (edges.next()) {
    const { first, count, starts, ends } = edges;
    for (let k = 0; k < count; k++) {
      if (starts[k] >= end) total.clear(), gaps = 0, start = end = starts[k];
      while (start < starts[k]) move(x[start++], -1);
      while (end < ends[k]) move(x[end++], 1);
      y[first + k] = resultOf(job, end - start, isMean);
    }
  }
}

/** Slides from place `i` towards `stop` while two doubles are enough. Returns where it got to. */
function slideExactly(job: Job, window: number, isMean: boolean, i: number, stop: number): number {
  const { x, y, minCount } = job, mostGaps = job.skipNaN ? window : 0, { doubt } = total;
  let { high, low } = total, held = gaps;
  for (; i < stop; i++) {
    let entering = x[i], leaving = i < window ? 0 : -x[i - window], missing = held;
    if (entering !== entering) entering = 0, missing++;
    if (leaving !== leaving) leaving = 0, missing--;
    const change = entering + leaving, nextHigh = high + change;
    const first = sumError(entering, leaving, change), second = sumError(high, change, nextHigh);
    const error = first + second, nextLow = low + error;
    // A sum is exact if either term can be had back from the other.
    if (error - first !== second || error - second !== first) break;
    if (nextLow - low !== error || nextLow - error !== low) break;
    const count = (i < window ? i + 1 : window) - missing;
    let result = NaN;
    if (count >= minCount && missing <= mostGaps) {
      if (isMean) result = sureMean(nextHigh, nextLow, doubt, count);
      else result = doubt === 0 ? nextHigh + nextLow : sureSum(nextHigh, nextLow, doubt);
      if (result !== result) break;
    }
    y[i] = result;
    high = nextHigh, low = nextLow, held = missing;
  }
  total.high = high, total.low = low, gaps = held;
  return i;
}

/** Short runs let V8 optimise a whole function, which is faster than entering its loop midway. */
const RUN = 1024;

export function totalsByCount(job: Job, window: number, isMean: boolean): void {
  const { x, y } = job, N = y.length;
  total.clear(), gaps = 0;
  for (let i = 0; i < N; i++) {
    if (total.isFinite) i = slideExactly(job, window, isMean, i, Math.min(N - 1, i + RUN));
    if (i >= window) move(x[i - window], -1);
    move(x[i], 1);
    y[i] = resultOf(job, Math.min(i + 1, window), isMean);
  }
}
