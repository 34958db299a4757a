// Totals of a window that moves or grows by one place at a time.
#pragma once

#include "grids.h"

// At each step a value enters, one may leave, and a result is written.
typedef struct {
  const double *entering, *leaving;
  double *results; // `entering` itself, or apart from both inputs
  int64_t length;
} steps;

// The ways through a tile, from the fastest. The first two stop at a value that does not fit.
typedef enum { PLAIN, WITH_GAPS, WITH_CRUMBS } way;

// The steps taken one by one where no way leads on.
#define PAUSE 64

// Takes whole vectors of steps from step i on, as long as all goes well, and returns where it got
// to. WITH_CRUMBS cuts off what does not fit, and leaves it in `crumbs`, two for each step.
INLINE int64_t step_on_grids(running_total *total, steps tile, int64_t i, grids laid,
                             total_rule rule, bool slides, way how, double *crumbs) {
  prefix_sums highs = {.totals = splat(total->high)}, lows = {.totals = splat(total->low)};
  prefix_sums gaps = {.totals = splat((double)total->gaps)};
  vec places = splat((double)total->places);
  if (!slides)
    EACH(lane, WIDTH) places[lane] += lane + 1;
  if (how == WITH_CRUMBS) laid.doubt += (2 * TOTAL_TILE + 1) * laid.unit;
  for (; i + WIDTH <= tile.length; i += WIDTH) {
    prefetch((uintptr_t)(tile.entering + i) + sizeof(double) * TOTAL_TILE);
    prefetch((uintptr_t)(tile.results + i) + sizeof(double) * TOTAL_TILE);
    if (slides) prefetch((uintptr_t)(tile.leaving + i) + sizeof(double) * TOTAL_TILE);
    split in = split_values(tile.entering + i, laid, how != PLAIN);
    split out = slides ? split_values(tile.leaving + i, laid, how != PLAIN) : (split){0};
    if (how == WITH_CRUMBS) {
      store(crumbs + 2 * i, in.low - in.fitting);
      store(crumbs + 2 * i + WIDTH, out.fitting - out.low);
      in.low = in.fitting, out.low = out.fitting;
    } else if (any_bit(misfits_of(in) | misfits_of(out))) {
      break;
    }
    split totals = {.high = extend_sums(&highs, in.high - out.high),
                    .low = extend_sums(&lows, in.low - out.low),
                    .gaps = how == PLAIN ? gaps.totals : extend_sums(&gaps, in.gaps - out.gaps)};
    vec results;
    if (!round_totals(&results, totals, places, laid, rule, how == PLAIN)) break;
    store(tile.results + i, results);
    highs.totals = totals.high, lows.totals = totals.low, gaps.totals = totals.gaps;
    if (!slides) places += WIDTH, total->places += WIDTH;
  }
  total->high = highs.totals[WIDTH - 1], total->low = lows.totals[WIDTH - 1];
  total->gaps = (int64_t)gaps.totals[WIDTH - 1];
  return i;
}

// Takes some of the steps, and returns their number.
INLINE int64_t step_tile(running_total *total, steps tile, total_rule rule, bool slides) {
  int64_t i = 0;
  survey seen = {0};
  look_over(&seen, tile.entering, slides ? tile.leaving : tile.entering, tile.length);
  grids laid;
  if (tile.length >= 2 * WIDTH && lay_grids(&laid, total, largest_of(seen))) {
    bool is_plain = !any_bit(seen.gaps) && laid.doubt == 0 && total->gaps <= rule.most_gaps &&
                    total->places - total->gaps + !slides >= rule.min_count;
    int64_t fitted = is_plain ? step_on_grids(total, tile, 0, laid, rule, slides, PLAIN, NULL)
                              : step_on_grids(total, tile, 0, laid, rule, slides, WITH_GAPS, NULL);
    if (fitted == tile.length) return fitted;
    double crumbs[2 * TOTAL_TILE];
    i = step_on_grids(total, tile, fitted, laid, rule, slides, WITH_CRUMBS, crumbs);
    running_total swept = {.rest = total->rest};
    move_values(&swept, crumbs + 2 * fitted, 2 * (i - fitted), 1);
    set_aside(&swept, swept.high), set_aside(&swept, swept.low);
    total->doubt += swept.doubt;
  }
  for (int64_t stop = sw_least(i + PAUSE, tile.length); i < stop; i++) {
    if (slides) move_value(total, tile.leaving[i], -1);
    move_value(total, tile.entering[i], 1);
    tile.results[i] = result_of(total, rule);
  }
  return i;
}

// Takes any number of steps.
__attribute__((noinline)) static void take_steps(running_total *total, steps all, total_rule rule) {
  const total_rule sum = {false, rule.min_count, rule.most_gaps},
                   mean = {true, rule.min_count, rule.most_gaps};
  running_total own = *total;
  for (int64_t at = 0; at < all.length;) {
    steps tile = {all.entering + at, all.leaving ? all.leaving + at : NULL, all.results + at,
                  sw_least(TOTAL_TILE, all.length - at)};
    if (tile.leaving)
      at += rule.is_mean ? step_tile(&own, tile, mean, true) : step_tile(&own, tile, sum, true);
    else
      at += rule.is_mean ? step_tile(&own, tile, mean, false) : step_tile(&own, tile, sum, false);
  }
  *total = own;
}
