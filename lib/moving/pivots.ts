// Moving statistics without subtraction, for any windows: the twin of csrc/kernels/windows/pivots.h,
// which gives the method. Each statistic brings its own two loops, since one loop that called them
// all would be megamorphic.

import type { Job } from "./driver.ts";
import type { Edges } from "./edges.ts";

/** A side is settled once in so many places. */
export const SETTLE_EVERY = 64;
const CHUNK = 1024;
const MOST_FIELDS = 8;

// The statistics run no code of the user's, so calls cannot interleave and may share these.
/** For each place of the chunk, the fields of the suffix from there on. Zeros stand for no values. */
export const suffixes: Float64Array = /* @__PURE__ */ new Float64Array(MOST_FIELDS * (CHUNK + 1));
export const prefix: Float64Array = /* @__PURE__ */ new Float64Array(MOST_FIELDS);

/** One trip over the array, with each series times a power of two. */
export class Pass {
  pivot = 0;
  /** The prefix reaches to here. */
  end = 0;
  /** `suffixes` starts at this place, and serves the windows that start up to `chunkEnd`. */
  chunk = 0;
  chunkEnd = -1;

  constructor(
    readonly job: Job,
    readonly edges: Edges,
    /** Which of its two results a {@linkcode SidedStatistic} is to give. */
    readonly variant: boolean,
    readonly scaleX: number,
    readonly scaleY: number,
  ) {}

  /** A scaled pass replaces only the results that are NaN. */
  get isMending(): boolean {
    return this.scaleX !== 1 || this.scaleY !== 1;
  }
}

export interface SidedStatistic {
  fields: number;
  /** Fills in `suffixes`, from the one at `chunkEnd` down to `start`. */
  backwards(pass: Pass, start: number): void;
  /** Writes the tile's results from k on, while the chunk serves them. Returns the next k. */
  forwards(pass: Pass, k: number): number;
}

function slideOnce(statistic: SidedStatistic, pass: Pass): void {
  const { fields } = statistic, { edges } = pass;
  // The suffix at the end of each chunk but the last.
  const marks = new Float64Array(
    edges.longest < CHUNK ? 0 : fields * Math.ceil(edges.longest / CHUNK),
  );
  let base = 0;

  function expand(index: number, start: number): void {
    pass.chunk = base + index * CHUNK;
    pass.chunkEnd = Math.min(pass.chunk + CHUNK, pass.pivot);
    const row = fields * (pass.chunkEnd - pass.chunk), isLast = pass.chunkEnd === pass.pivot;
    for (let f = 0; f < fields; f++) suffixes[row + f] = isLast ? 0 : marks[fields * index + f];
    statistic.backwards(pass, Math.max(start, pass.chunk));
  }

  function movePivot(start: number): void {
    base = start - 1;
    pass.pivot = pass.end = Math.max(pass.end, start);
    for (let f = 0; f < fields; f++) prefix[f] = 0;
    for (let index = Math.floor((pass.pivot - start) / CHUNK); index > 0; index--) {
      expand(index, start);
      for (let f = 0; f < fields; f++) marks[fields * (index - 1) + f] = suffixes[f];
    }
  }

  for (edges.rewind(); edges.next();) {
    if (edges.startsStretch) pass.pivot = -1, pass.end = Math.min(edges.first, edges.ends[0]);
    for (let k = 0; k < edges.count; k = statistic.forwards(pass, k)) {
      const start = edges.starts[k];
      if (start > pass.pivot) movePivot(start);
      else if (start <= pass.chunkEnd) continue;
      expand(Math.floor((start - base - 1) / CHUNK), start);
    }
  }
}

// Decimal, since `**` need not be exact in every engine: 2^400 and 2^-600; 2^-340 and 2^700.
const HUGE = 2.5822498780869086e120, SCALE_DOWN = 2.409919865102884e-181;
const TINY = 4.464794497196387e-103, SCALE_UP = 5.260135901548374e210;

/** The scales that bring the squares of any window's deviations into range. */
function scalesFor(values: Float64Array, mindsTiny: boolean): number[] {
  let hasHuge = false, hasTiny = false;
  for (let i = 0; i < values.length; i++) {
    const size = Math.abs(values[i]);
    if (size > HUGE) hasHuge = true;
    else if (size < TINY && size > 0) hasTiny = true;
  }
  const scales = hasHuge ? [1, SCALE_DOWN] : [1];
  if (hasTiny && mindsTiny) scales.push(SCALE_UP);
  return scales;
}

/** A result that is out of range on the way is left NaN, for a pass at another scale to mend. */
export function slideSides(
  statistic: SidedStatistic,
  job: Job,
  edges: Edges,
  variant: boolean,
  mindsTiny: boolean = false,
): void {
  const scalesY = job.other === undefined ? [1] : scalesFor(job.other, mindsTiny);
  for (const scaleX of scalesFor(job.x, mindsTiny)) {
    for (const scaleY of scalesY) {
      slideOnce(statistic, new Pass(job, edges, variant, scaleX, scaleY));
    }
  }
}
