// Moving statistics without subtraction (van Herk; Gil and Werman). The array is cut into blocks of
// W. The window that ends at place j of a block is a suffix of the block before, from j + 1 on,
// joined with the prefix up to j. Each lane takes blocks of its own.
//
// Long blocks go by tiles, which stay in the first-level cache: a first pass keeps the suffix at
// each tile's edge, and those between are made again when their tile comes. lib/moving/sliding.ts
// keeps the same order of operations.
//
// The including file defines:
//   side        the state of a prefix or suffix, with a `count` among its fields
//   empty_side  the state of no values
//   add_value   takes in the lanes of a value that are `counted`
//   settle      is called at each edge between tiles
//   join        the statistic of a suffix and a prefix, `count` values in all
//   RESCUE_SCALE  see sweep_with_rescue; 1 if the statistic cannot overflow
#pragma once

#include <math.h>

#include "../runtime/stretches.h"
#include "rows.h"

#define TILE 64
// Short blocks are taken several at a time, up to this many rows.
#define RUN 128

typedef struct {
  const double *previous[WIDTH], *x[WIDTH];
  double *y[WIDTH];
  int64_t length;  // of each lane's run: whole blocks, or a part of one
  bool is_first;   // the array's first block, which has none before it
  bool may_overflow;
} lanes;

// What a sweep needs to know of the call, and of the statistic.
typedef struct {
  bool variant;  // which of the including file's two statistics
  bool skip_nan; // else a NaN is counted, and spoils its windows by arithmetic
  double scale, min_count;
} mode;

INLINE void take(side *state, vec value, mode how) {
  bits counted = how.skip_nan ? is_known(value) : ~(bits){0};
  state->count += keep(counted, splat(1));
  add_value(state, value, counted, how.variant);
}

// Takes in rows[count - 1] down to rows[0], and notes the state before each in `suffixes`.
INLINE side take_backwards(side state, const vec *rows, int count, side *suffixes, mode how) {
  for (int j = count - 1; j >= 0; j--) {
    if (suffixes) suffixes[j] = state;
    take(&state, rows[j], how);
  }
  return state;
}

// `rows` holds `held` rows of the block before, then `count` to give results for: one tile of a
// long block, or several short blocks. The results take the place of the first `count` rows.
INLINE void sweep_rows(vec *rows, int held, int count, const side *suffix, side *prefix, mode how) {
  side suffixes[TILE], state = *prefix;
  for (int done = 0; done < count; done += held, rows += held) {
    if (suffix) take_backwards(*suffix, rows, held, suffixes, how);
    else for (int j = 0; j < held; j++) suffixes[j] = empty_side();
    state = *prefix;
    int end = (int)sw_least(held, count - done);
    for (int j = 0; j < end; j++) {
      take(&state, rows[held + j], how);
      vec total = suffixes[j].count + state.count;
      vec result = join(&suffixes[j], &state, total, how.variant, how.scale);
      rows[j] = choose((bits)(total >= how.min_count), result, splat(NAN));
    }
  }
  *prefix = settle(state);
}

// Calls `function` with the flags of `how` as constants, so that its loops do not test them.
#define WITH_FLAGS(variant, skip_nan) (mode){variant, skip_nan, 1, how.min_count}
#define SPECIALIZE(function, ...)                                        \
  (how.variant ? how.skip_nan ? function(__VA_ARGS__, WITH_FLAGS(1, 1))  \
                              : function(__VA_ARGS__, WITH_FLAGS(1, 0))  \
   : how.skip_nan             ? function(__VA_ARGS__, WITH_FLAGS(0, 1))  \
                              : function(__VA_ARGS__, WITH_FLAGS(0, 0)))

static void sweep(vec *rows, int held, int count, const side *suffix, side *prefix, mode how) {
  if (how.scale != 1) sweep_rows(rows, held, count, suffix, prefix, how);
  else SPECIALIZE(sweep_rows, rows, held, count, suffix, prefix);
}

static side extend_suffix(const side *suffix, const vec *rows, int count, mode how) {
  return settle(SPECIALIZE(take_backwards, *suffix, rows, count, NULL));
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
  vec scaled[TILE + RUN];
  scale_rows(scaled, rows, held + count);
  sweep(rows, held, count, suffix ? &suffix->plain : NULL, &prefix->plain, how);
  how.scale = RESCUE_SCALE;
  sweep(scaled, held, count, suffix ? &suffix->scaled : NULL, &prefix->scaled, how);
  for (int j = 0; j < count; j++) rows[j] = choose(is_finite(rows[j]), rows[j], scaled[j]);
}

static void slide_lanes(const lanes *group, int64_t window, edge *edges, mode how) {
  vec rows[TILE + RUN];
  const edge nothing = {empty_side(), empty_side()};
  int64_t last_tile = (window - 1) / TILE;
  for (int64_t tile = last_tile; tile > 0 && !group->is_first; tile--) {
    const edge *after = tile == last_tile ? &nothing : &edges[tile];
    int held = (int)sw_least(TILE, window - tile * TILE);
    load_rows(rows, group->previous, tile * TILE, held);
    edges[tile - 1].plain = extend_suffix(&after->plain, rows, held, how);
    if (!group->may_overflow) continue;
    scale_rows(rows, rows, held);
    edges[tile - 1].scaled = extend_suffix(&after->scaled, rows, held, how);
  }

  edge prefix = nothing;
  for (int64_t tile = 0; tile <= last_tile && tile * TILE < group->length; tile++) {
    int64_t at = tile * TILE;
    int held = (int)sw_least(TILE, window - at);
    int count = (int)(last_tile == 0 ? group->length : sw_least(TILE, group->length - at));
    const edge *suffix = group->is_first ? NULL : tile == last_tile ? &nothing : &edges[tile];
    if (suffix) load_rows(rows, group->previous, at, held);
    else memset(rows, 0, sizeof(vec) * (size_t)held);
    load_rows(rows + held, group->x, at, count);
    if (group->may_overflow) sweep_with_rescue(rows, held, count, suffix, &prefix, how);
    else sweep(rows, held, count, suffix ? &suffix->plain : NULL, &prefix.plain, how);
    store_rows(group->y, at, rows, count);
  }
}

// Below 2^400 no sum or product on the way to a result can overflow, so no rescue is needed.
static bool has_huge_value(const double *x, int64_t n) {
  if (RESCUE_SCALE == 1) return false;
  vec largest[4] = {0};
  int64_t i = 0;
  for (; i + 4 * WIDTH <= n; i += 4 * WIDTH) {
    EACH(k, 4) largest[k] = greater(magnitude(load(x + i + k * WIDTH)), largest[k], false);
  }
  for (; i < n; i++) largest[0] = greater(splat(fabs(x[i])), largest[0], false);
  EACH(k, 3) largest[0] = greater(largest[k + 1], largest[0], false);
  return any_bit((bits)(largest[0] > 0x1p400));
}

// Does `used` runs of `length` elements from `start` on. Spare lanes repeat the last run.
static void slide_runs(const sw_stretch *stretch, int64_t start, int used, int64_t length,
                       mode how) {
  int64_t window = stretch->window;
  lanes group = {.length = length, .is_first = start == 0 && stretch->previous == NULL};
  EACH(lane, WIDTH) {
    int64_t at = start + sw_least(lane, used - 1) * length;
    group.previous[lane] = at == 0 ? stretch->previous : stretch->x + at - window;
    group.x[lane] = stretch->x + at;
    group.y[lane] = stretch->y + at;
  }
  group.may_overflow = (!group.is_first && has_huge_value(group.previous[0], window)) ||
                       has_huge_value(group.x[0], used * length);
  slide_lanes(&group, window, stretch->scratch, how);
}

// From the end to the start, so that in place no input is overwritten while it is still needed.
static void slide_stretch(const sw_stretch *stretch, const void *statistic) {
  mode how = *(const mode *)statistic;
  int64_t window = stretch->window, first = stretch->previous ? 0 : 1;
  int64_t blocks = stretch->n / window, most_per_run = window > TILE ? 1 : RUN / window;
  if (stretch->n % window) slide_runs(stretch, blocks * window, 1, stretch->n % window, how);
  while (blocks > first) {
    int used = (int)sw_least(WIDTH, blocks - first);
    int64_t per_run = sw_least(most_per_run, (blocks - first) / used);
    blocks -= used * per_run;
    slide_runs(stretch, blocks * window, used, per_run * window, how);
  }
  if (first) slide_runs(stretch, 0, 1, window, how);
}

// A thread must have this many elements to repay its start (docs/performance.md).
#define THREAD_SHARE (1 << 17)

static double slide(const sw_call *call, bool variant) {
  mode how = {variant, call->skip_nan, 1, (double)call->min_count};
  size_t edges = call->window < call->n ? (size_t)(call->window - 1) / TILE : 0;
  return sw_run_stretches(call, slide_stretch, &how, edges * sizeof(edge), THREAD_SHARE);
}
