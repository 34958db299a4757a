// Totals of windows whose edges move by any number of places. A window's total is an earlier one,
// plus a prefix of the values that enter, less a prefix of those that leave.
#pragma once

#include "../windows/edges.h"
#include "grids.h"

// Element k is of the first k values.
typedef struct {
  double high[TOTAL_TILE + 1], low[TOTAL_TILE + 1], gaps[TOTAL_TILE + 1];
} prefixes;

// Returns false unless all values fit the grids.
INLINE bool sum_prefixes(prefixes *sums, const double *x, int64_t length, grids laid) {
  prefix_sums highs = {0}, lows = {0}, gaps = {0};
  bits misfits = {0};
  sums->high[0] = sums->low[0] = sums->gaps[0] = 0;
  for (int64_t i = 0; i < length; i += WIDTH) {
    split next = split_values(x + i, laid, true);
    store(sums->high + i + 1, highs.totals = extend_sums(&highs, next.high));
    store(sums->low + i + 1, lows.totals = extend_sums(&lows, next.low));
    store(sums->gaps + i + 1, gaps.totals = extend_sums(&gaps, next.gaps));
    misfits |= misfits_of(next);
  }
  return !any_bit(misfits);
}

// The total, and its window.
typedef struct {
  running_total total;
  int64_t start, end;
} window;

// Does whole vectors of the tile's results from k towards `stop`, as long as all goes well, and
// returns where it got to. Neither edge may move by more than TOTAL_TILE.
INLINE int follow_on_grids(window *at, const edges *e, int k, int stop, total_rule rule) {
  const int64_t start = at->start, end = at->end;
  const double *entering = (const double *)e->call->x + end, *leaving = entering - (end - start);
  int64_t ins = (e->ends[stop - 1] - end + WIDTH - 1) & -WIDTH;
  int64_t outs = (e->starts[stop - 1] - start + WIDTH - 1) & -WIDTH;
  if (end + ins > e->call->n || start + outs > e->call->n) return k;
  survey seen = {0};
  look_over(&seen, entering, entering, ins);
  look_over(&seen, leaving, leaving, outs);
  grids laid;
  prefixes in, out;
  running_total *total = &at->total;
  if (!lay_grids(&laid, total, largest_of(seen)) || !sum_prefixes(&in, entering, ins, laid) ||
      !sum_prefixes(&out, leaving, outs, laid))
    return k;
  const running_total before = *total;
  for (; k + WIDTH <= stop; k += WIDTH) {
    split totals;
    vec places, results;
    EACH(lane, WIDTH) {
      int64_t i = e->ends[k + lane] - end, j = e->starts[k + lane] - start;
      totals.high[lane] = in.high[i] - out.high[j], totals.low[lane] = in.low[i] - out.low[j];
      totals.gaps[lane] = in.gaps[i] - out.gaps[j];
      places[lane] = (double)(e->ends[k + lane] - e->starts[k + lane]);
    }
    totals.high += before.high, totals.low += before.low, totals.gaps += (double)before.gaps;
    if (!round_totals(&results, totals, places, laid, rule, false)) break;
    store((double *)e->call->y + e->first + k, results);
    at->start = e->starts[k + WIDTH - 1], at->end = e->ends[k + WIDTH - 1];
    total->high = totals.high[WIDTH - 1], total->low = totals.low[WIDTH - 1];
    total->gaps = (int64_t)totals.gaps[WIDTH - 1], total->places = at->end - at->start;
  }
  return k;
}

INLINE void follow_edges(edges *e, total_rule rule) {
  const double *x = e->call->x;
  double *y = e->call->y;
  exact_sum rest;
  window at = {empty_total(&rest), e->from, e->from};
  while (next_edges(e)) {
    for (int k = 0, stop; k < e->count; k = stop) {
      move_values(&at.total, x + at.end, e->ends[k] - at.end, 1);
      move_values(&at.total, x + at.start, e->starts[k] - at.start, -1);
      at.start = e->starts[k], at.end = e->ends[k];
      for (stop = e->count; e->ends[stop - 1] - at.end > TOTAL_TILE ||
                            e->starts[stop - 1] - at.start > TOTAL_TILE;) {
        stop = (k + stop) / 2;
      }
      if (stop - k >= WIDTH) k = follow_on_grids(&at, e, k, stop, rule);
      for (; k < stop; k++) {
        while (at.end < e->ends[k]) move_value(&at.total, x[at.end++], 1);
        while (at.start < e->starts[k]) move_value(&at.total, x[at.start++], -1);
        y[e->first + k] = result_of(&at.total, rule);
      }
    }
  }
}
