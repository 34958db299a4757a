// Running totals, a vector at a time. Each value is split on two grids, so coarse that all the sums
// of a tile are exact in any order.
//
// Let P be a power of two above every sum of the tile. Adding and taking away 3P rounds to a
// multiple of G = P / 2^51, and multiples of G add exactly up to 4P. What is left of a value is at
// most G / 2, so the 2 * TOTAL_TILE + 2 of them come to less than 2^53 g, for g = G / 2^43. They
// too add exactly, if they are multiples of g, as every value above 2^-42 P is. A value that is
// not, or a result in doubt, ends the pass, and running_total.h does the rest of the tile.
#pragma once

#include "../../runtime/call.h"
#include "running_total.h"

#define TOTAL_TILE 512

// At each step a value enters, one may leave, and a result may be written.
typedef struct {
  const double *entering, *leaving;
  double *results; // `entering` itself, or apart from both inputs
  int64_t length;
} steps;

// Lane i takes lane i - distance of `now`, whose lanes follow those of `before`.
INLINE vec lanes_back(vec before, vec now, int distance) {
#define FROM(d, i) (WIDTH - (d) % WIDTH + (i))
#if WIDTH == 8
#define LANES(d) \
  FROM(d, 0), FROM(d, 1), FROM(d, 2), FROM(d, 3), FROM(d, 4), FROM(d, 5), FROM(d, 6), FROM(d, 7)
#elif WIDTH == 4
#define LANES(d) FROM(d, 0), FROM(d, 1), FROM(d, 2), FROM(d, 3)
#else
#define LANES(d) FROM(d, 0), FROM(d, 1)
#endif
  return distance == 1   ? __builtin_shufflevector(before, now, LANES(1))
         : distance == 2 ? __builtin_shufflevector(before, now, LANES(2))
                         : __builtin_shufflevector(before, now, LANES(4));
#undef LANES
#undef FROM
}

// Each lane's total is the one a vector before, plus the last WIDTH terms, summed by doubling.
typedef struct {
  vec totals, recent[3];
} prefix_sums;

INLINE vec extend_sums(prefix_sums *sums, vec terms) {
  EACH(k, __builtin_ctz(WIDTH)) {
    vec earlier = lanes_back(sums->recent[k], terms, 1 << k);
    sums->recent[k] = terms;
    terms += earlier;
  }
  return sums->totals + terms;
}

typedef struct {
  double coarse, fine; // adding one and taking it away again rounds to its grid
  double doubt;        // covers the rest, and the rounding of a sum with `low`
} grids;

INLINE double on_grid(double value, double rounder) { return (value + rounder) - rounder; }

// Lays grids for values up to `largest`, and moves the total onto them, unless that is out of
// range.
INLINE bool lay_grids(grids *laid, running_total *total, double largest) {
  double reach = fabs(total->high) + fabs(total->low) + 2 * TOTAL_TILE * largest + 0x1p-700;
  if (!(reach < 0x1p900) || total->plus_infinities | total->minus_infinities) return false;
  double power = 2 * keep((bits)splat(INFINITY), splat(reach))[0];
  laid->coarse = 3 * power, laid->fine = 3 * 0x1p-43 * power;
  double parts[2] = {total->high, total->low};
  total->high = total->low = 0;
  EACH(k, 2) {
    double high = on_grid(parts[k], laid->coarse), low = on_grid(parts[k] - high, laid->fine);
    total->high += high, total->low += low;
    if (parts[k] - high != low) set_aside(total, parts[k] - high - low);
  }
  laid->doubt = total->doubt == 0 ? 0 : total->doubt + 0x1p-94 * power;
  return true;
}

// One value a lane, in parts.
typedef struct {
  vec high, low, gaps;
  bits misfits;
} split;

INLINE split split_values(const double *x, grids laid, bool has_gaps) {
  vec value = load(x), gaps = {0};
  if (has_gaps) gaps = keep(~is_known(value), splat(1)), value = keep(is_known(value), value);
  vec high = subtract_aside(value + laid.coarse, splat(laid.coarse));
  vec low = subtract_aside(value, high);
  return (split){high, low, gaps, (bits)(subtract_aside(low + laid.fine, splat(laid.fine)) != low)};
}

// Takes whole vectors of steps, as long as all goes well. Returns their number.
INLINE int64_t step_on_grids(running_total *total, steps tile, grids laid, total_rule rule,
                             bool slides, bool has_gaps) {
  prefix_sums highs = {.totals = splat(total->high)}, lows = {.totals = splat(total->low)};
  prefix_sums gaps = {.totals = splat((double)total->gaps)};
  vec places = splat((double)total->places);
  if (!slides)
    EACH(lane, WIDTH) places[lane] += lane + 1;
  int64_t i = 0;
  for (; i + WIDTH <= tile.length; i += WIDTH) {
    prefetch((uintptr_t)(tile.entering + i) + sizeof(double) * TOTAL_TILE);
    split change = split_values(tile.entering + i, laid, has_gaps);
    if (slides) {
      prefetch((uintptr_t)(tile.leaving + i) + sizeof(double) * TOTAL_TILE);
      split gone = split_values(tile.leaving + i, laid, has_gaps);
      change.high -= gone.high, change.low -= gone.low, change.gaps -= gone.gaps;
      change.misfits |= gone.misfits;
    }
    vec high = extend_sums(&highs, change.high), low = extend_sums(&lows, change.low);
    vec missing = has_gaps ? extend_sums(&gaps, change.gaps) : gaps.totals;
    vec count = places - missing, head = high, step = low, doubt = splat(laid.doubt);
    if (rule.is_mean) {
      // As in sure_result. On the grids `rest` is exact, and the sum is 0 or far from tiny.
      vec share = 1.0 / count, sum = high + low;
      head = sum * share, doubt *= share;
      step = (remainder_of(sum, head, count) + (low - (sum - high))) / count;
    }
    vec least = head + subtract_aside(step, doubt), greatest = head + (step + doubt);
    bits is_wanted =
        (bits)(count >= (double)rule.min_count) & (bits)(missing <= (double)rule.most_gaps);
    if (any_bit(change.misfits | (is_wanted & (bits)(least != greatest)))) break;
    store(tile.results + i, choose(is_wanted, greatest, splat(NAN)));
    highs.totals = high, lows.totals = low, gaps.totals = missing;
    if (!slides) places += WIDTH;
  }
  total->high = highs.totals[WIDTH - 1], total->low = lows.totals[WIDTH - 1];
  total->gaps = (int64_t)gaps.totals[WIDTH - 1];
  if (!slides) total->places += i;
  return i;
}

// The same where nothing leaves and no result is wanted: all of the whole vectors, or none.
INLINE int64_t take_in_on_grids(running_total *total, steps tile, grids laid) {
  split sums = {0};
  int64_t i = 0;
  for (; i + WIDTH <= tile.length; i += WIDTH) {
    prefetch((uintptr_t)(tile.entering + i) + sizeof(double) * TOTAL_TILE);
    split next = split_values(tile.entering + i, laid, true);
    sums.high += next.high, sums.low += next.low, sums.gaps += next.gaps;
    sums.misfits |= next.misfits;
  }
  if (any_bit(sums.misfits)) return 0;
  EACH(lane, WIDTH) {
    total->high += sums.high[lane], total->low += sums.low[lane];
    total->gaps += (int64_t)sums.gaps[lane];
  }
  total->places += i;
  return i;
}

// The largest magnitude in the whole vectors of a tile.
INLINE double survey_tile(steps tile, bool *has_gaps) {
  const double *second = tile.leaving ? tile.leaving : tile.entering;
  vec largest[2] = {0};
  bits gaps = {0};
  for (int64_t i = 0; i + WIDTH <= tile.length; i += WIDTH) {
    vec pair[2] = {load(tile.entering + i), load(second + i)};
    EACH(k, 2) largest[k] = greater(magnitude(pair[k]), largest[k], false);
    gaps |= ~(is_known(pair[0]) & is_known(pair[1]));
  }
  *has_gaps = any_bit(gaps);
  return __builtin_reduce_max(greater(largest[0], largest[1], false));
}

INLINE void step_tile(running_total *total, steps tile, total_rule rule) {
  int64_t i = 0;
  grids laid;
  bool has_gaps;
  if (tile.length >= 2 * WIDTH && lay_grids(&laid, total, survey_tile(tile, &has_gaps))) {
    if (!tile.results) i = take_in_on_grids(total, tile, laid);
    else if (tile.leaving && has_gaps) i = step_on_grids(total, tile, laid, rule, true, true);
    else if (tile.leaving) i = step_on_grids(total, tile, laid, rule, true, false);
    else if (has_gaps) i = step_on_grids(total, tile, laid, rule, false, true);
    else i = step_on_grids(total, tile, laid, rule, false, false);
  }
  for (; i < tile.length; i++) {
    if (tile.leaving) move_value(total, tile.leaving[i], -1);
    move_value(total, tile.entering[i], 1);
    if (tile.results) tile.results[i] = result_of(total, rule);
  }
}

// Takes any number of steps.
__attribute__((noinline)) static void take_steps(running_total *total, steps all, total_rule rule) {
  running_total own = *total;
  for (int64_t at = 0; at < all.length; at += TOTAL_TILE) {
    steps tile = {all.entering + at, all.leaving ? all.leaving + at : NULL,
                  all.results ? all.results + at : NULL, sw_least(TOTAL_TILE, all.length - at)};
    if (rule.is_mean) step_tile(&own, tile, (total_rule){true, rule.min_count, rule.most_gaps});
    else step_tile(&own, tile, (total_rule){false, rule.min_count, rule.most_gaps});
  }
  *total = own;
}
