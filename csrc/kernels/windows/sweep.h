// The arithmetic of sliding.h, on one tile of rows. The file that includes them first defines:
//
//   side          the state of a prefix or suffix, with a `count` among its fields
//   empty_side    the state of no values
//   add_value     takes in the lanes of a value of each series that are `counted`
//   settle        is called at each edge between tiles
//   join          the statistic of a suffix and a prefix, `count` values in all
//   SERIES        1, or 2 for a statistic of x and `other`, which y must not overlap
//   RESCUE_SCALE  see sweep_with_rescue; 1 if the statistic cannot overflow
#pragma once

#include <math.h>

#include "../../runtime/call.h"
#include "../vector.h"

#define TILE 64
// Short blocks are taken several at a time, up to this many rows.
#define RUN 128
// The rows of the second series lie so far after those of the first.
#define ROWS (TILE + RUN)

// What a sweep needs to know. NaN is always skipped: where it is to spoil a window instead, the
// window must have counted all its places.
typedef struct {
  bool variant;  // which of the including file's two statistics
  bool has_gaps; // if not, every window is full, and nothing need be tested or counted
  double scale, window, correction;
  vec min_count;
  vec places;                 // the first block's places so far, if all must count, else -Infinity
  uintptr_t x_ahead, y_ahead; // just past what is to be prefetched of the next group's arrays
  uintptr_t to_other;         // the bytes from x to `other`
  size_t ahead_step;          // the bytes of them to take with each row
} mode;

// The same place of series k.
INLINE const double *in_series(const double *x, int k, const mode *how) {
  return (const double *)((uintptr_t)x + (k ? how->to_other : 0));
}

INLINE void take(side *state, const vec *row, int distance, mode how) {
  vec values[SERIES];
  bits counted = ~(bits){0};
  EACH(k, SERIES) {
    values[k] = row[k * distance];
    if (how.has_gaps) counted &= is_known(values[k]);
  }
  state->count = choose(counted, state->count + 1.0, state->count);
  add_value(state, values, counted, how.variant);
}

// Takes in rows[count - 1] down to rows[0], and notes the state before each in `suffixes`.
INLINE side take_backwards(side state, const vec *rows, int count, side *suffixes, mode how) {
  for (int j = count - 1; j >= 0; j--) {
    if (suffixes) suffixes[j] = state;
    take(&state, rows + j, ROWS, how);
  }
  return state;
}

// `rows` holds `held` rows of the block before, then `count` to give results for: one tile of a
// long block, or several short blocks. The results take the place of the first `count` rows.
INLINE void sweep_rows(vec *rows, int held, int count, const side *suffix, side *prefix,
                       bool is_first, mode how) {
  side suffixes[TILE], state = *prefix;
  for (int done = 0; done < count; done += held, rows += held) {
    for (int j = 0; is_first && j < held; j++) suffixes[j] = empty_side();
    if (!is_first) take_backwards(*suffix, rows, held, suffixes, how);
    state = *prefix;
    int end = (int)sw_least(held, count - done);
    for (int j = 0; j < end; j++) {
      prefetch(how.x_ahead -= how.ahead_step);
      prefetch(how.y_ahead -= how.ahead_step);
      take(&state, rows + held + j, ROWS, how);
      vec total = how.has_gaps ? suffixes[j].count + state.count : splat(how.window);
      vec result = join(&suffixes[j], &state, total, how.variant, how.scale, how.correction);
      if (is_first) how.min_count = greater(how.places += 1.0, how.min_count, false);
      rows[j] = how.has_gaps ? choose((bits)(total >= how.min_count), result, splat(NAN)) : result;
    }
  }
  if (how.window > TILE) *prefix = settle(state);
}

INLINE mode with_flags(mode how, bool variant, bool has_gaps) {
  how.variant = variant, how.has_gaps = has_gaps, how.scale = 1;
  return how;
}

// Calls `function` with the flags of `how` as constants, so that its loops do not test them.
#define SPECIALIZE(function, how, ...)                                              \
  ((how).variant    ? (how).has_gaps ? function(__VA_ARGS__, with_flags(how, 1, 1)) \
                                     : function(__VA_ARGS__, with_flags(how, 1, 0)) \
   : (how).has_gaps ? function(__VA_ARGS__, with_flags(how, 0, 1))                  \
                    : function(__VA_ARGS__, with_flags(how, 0, 0)))

// There is no `suffix` in the first block.
static void sweep(vec *rows, int held, int count, const side *suffix, side *prefix,
                  const mode *how) {
  if (how->scale != 1) sweep_rows(rows, held, count, suffix, prefix, !suffix, *how);
  else if (!suffix) SPECIALIZE(sweep_rows, *how, rows, held, count, suffix, prefix, true);
  else SPECIALIZE(sweep_rows, *how, rows, held, count, suffix, prefix, false);
}

static side extend_suffix(const side *suffix, const vec *rows, int count, const mode *how) {
  return settle(SPECIALIZE(take_backwards, *how, *suffix, rows, count, NULL));
}

INLINE side take_tile(side state, const double *x, int64_t step, mode how) {
  for (int j = 0; j < TILE; j++) {
    vec values[SERIES];
    EACH(k, SERIES) values[k] = splat(in_series(x, k, &how)[j * step]);
    take(&state, values, 1, how);
  }
  return settle(state);
}

// Takes a whole tile into every lane of a state: x[0], x[step] and so on.
static void extend_all_lanes(side *state, const double *x, int64_t step, const mode *how) {
  *state = SPECIALIZE(take_tile, *how, *state, x, step);
}

INLINE void copy_lane(side *target, const side *source, int lane) {
  EACH(field, (int)(sizeof(side) / sizeof(vec))) {
    size_t at = (size_t)field * sizeof(vec) + (size_t)lane * sizeof(double);
    memcpy((char *)target + at, (const char *)source + at, sizeof(double));
  }
}

static void scale_rows(vec *scaled, const vec *rows, int count) {
  for (int j = 0; j < count; j++) scaled[j] = rows[j] * RESCUE_SCALE;
}

// Two states for each edge between tiles: one of the values, one of the values scaled.
typedef struct {
  side plain, scaled;
} edge;

// A result that is not finite is replaced by that of the same window with its values scaled down.
// That mends an overflow on the way, and gives an infinity in the data its due.
static void sweep_with_rescue(vec *rows, int held, int count, const edge *suffix, edge *prefix,
                              mode how) {
  vec scaled[SERIES * ROWS];
  scale_rows(scaled, rows, held + count);
  sweep(rows, held, count, suffix ? &suffix->plain : NULL, &prefix->plain, &how);
  how.scale = RESCUE_SCALE;
  sweep(scaled, held, count, suffix ? &suffix->scaled : NULL, &prefix->scaled, &how);
  for (int j = 0; j < count; j++) rows[j] = choose(is_finite(rows[j]), rows[j], scaled[j]);
}
