// Squared deviations, by the corrected two-pass method in each block, which the second pass finds
// in the cache. Blocks are merged by the formula of Chan, Golub and LeVeque, with each mean in two
// parts, so that an offset in the data costs no digits.
#pragma once

#include "../blocks.h"
#include "../compensated.h"

#define SUM_LANES 16

// The first pass. A plain sum makes a good enough centre.
INLINE void find_centre(partial *result, const void *x, int64_t n, bool single) {
  enum { VECTORS = SUM_LANES / WIDTH };
  vec sums[VECTORS] = {0};
  bits counts = {0};
  int64_t i = 0;
  for (; i + STEP <= n; i += STEP) {
    prefetch_step(x, i, 0, single);
    EACH(k, STEP / WIDTH) {
      vec v = load_elements(x, i + k * WIDTH, single);
      bits known = is_known(v);
      counts = count_lanes(counts, known);
      sums[k % VECTORS] = choose(known, sums[k % VECTORS] + v, sums[k % VECTORS]);
    }
  }
  double sum = fold_sum(sums, SUM_LANES);
  int64_t count = __builtin_reduce_add(counts);
  for (; i < n; i++) {
    double value = sw_element(x, i, single);
    if (value == value) sum += value, count++;
  }
  result->count = (double)count;
  result->centre = sum / result->count;
}

INLINE void add_deviations(partial *result, const void *x, int64_t n, bool single) {
  enum { VECTORS = SUM_LANES / WIDTH };
  find_centre(result, x, n, single);
  double count = result->count, centre = result->centre;
  vec drifts[VECTORS] = {0}, squares[VECTORS] = {0};
  int64_t i = 0;
  for (; i + STEP <= n; i += STEP) {
    prefetch_step(x, i, 1, single);
    EACH(k, STEP / WIDTH) {
      vec v = load_elements(x, i + k * WIDTH, single);
      vec deviation = keep(is_known(v), subtract_aside(v, splat(centre)));
      drifts[k % VECTORS] += deviation;
      squares[k % VECTORS] += deviation * deviation;
    }
  }
  double drift = fold_sum(drifts, SUM_LANES), square = fold_sum(squares, SUM_LANES);
  for (; i < n; i++) {
    double value = sw_element(x, i, single);
    if (value != value) continue;
    drift += value - centre;
    square += (value - centre) * (value - centre);
  }
  result->drift = drift / count;
  // Where the correction is not small the values differ in their last bits only, and this is exact.
  result->squares = (count * square - drift * drift) / count;
  result->squares_error = 0;
}

static inline void merge_deviations(partial *total, const partial *next) {
  if (next->count == 0) return;
  if (total->count == 0) {
    *total = *next;
    return;
  }
  double gap = (next->centre - total->centre) + (next->drift - total->drift);
  double move = gap * (next->count / (total->count + next->count));
  double added = next->squares + gap * move * total->count;
  double squares = total->squares + added;
  total->squares_error += sum_error(total->squares, added, squares);
  total->squares = squares;
  total->drift += move;
  total->count += next->count;
}

// The variance, or its root, from a call's total. If the squares overflowed or underflowed, it goes
// over the input again, scaled.
double KERNEL(settle_spread)(const sw_call *call, const partial *total, double correction,
                             bool root);
