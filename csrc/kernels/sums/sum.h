// The compensated sum of the values that are not NaN (Sum2 of Ogita, Rump and Oishi, in SUM_LANES
// lanes). It is as if added in twice the precision and rounded once.
#pragma once

#include "../blocks.h"
#include "../compensated.h"

#define SUM_LANES 16

INLINE void add_lanes(vec *sum, vec *error, vec other_sum, vec other_error) {
  vec next = *sum + other_sum;
  *error = (*error + other_error) + sum_errors(*sum, other_sum, next);
  *sum = next;
}

// Unless `compensated`, the error is left at 0 and the sum is the same.
INLINE void add_values(partial *result, const void *x, int64_t n, bool single, bool compensated,
                       bool is_first_pass) {
  enum { VECTORS = SUM_LANES / WIDTH };
  vec sums[VECTORS] = {0}, errors[VECTORS] = {0};
  bits counts = {0};
  int64_t i = 0;
  for (; i + STEP <= n; i += STEP) {
    if (is_first_pass) prefetch_step(x, i, 0, single);
    EACH(k, STEP / WIDTH) {
      vec v = load_elements(x, i + k * WIDTH, single);
      bits known = is_known(v);
      counts = count_lanes(counts, known);
      vec sum = sums[k % VECTORS], next = choose(known, sum + v, sum), error = errors[k % VECTORS];
      if (compensated) errors[k % VECTORS] = choose(known, error + sum_errors(sum, v, next), error);
      sums[k % VECTORS] = next;
    }
  }
  UNROLL for (int half = VECTORS / 2; half > 0; half /= 2) {
    EACH(k, half) add_lanes(&sums[k], &errors[k], sums[k + half], errors[k + half]);
  }
  UNROLL for (int half = WIDTH / 2; half > 0; half /= 2) {
    add_lanes(sums, errors, swap_lanes(sums[0], half), swap_lanes(errors[0], half));
  }
  double sum = sums[0][0], error = errors[0][0];
  int64_t count = __builtin_reduce_add(counts);
  for (; i < n; i++) {
    double value = sw_element(x, i, single);
    if (value != value) continue;
    double next = sum + value;
    error += sum_error(sum, value, next);
    sum = next;
    count++;
  }
  result->sum = sum;
  result->error = compensated ? error : 0;
  result->count = (double)count;
}

static inline void merge_sums(partial *total, const partial *next) {
  double sum = total->sum + next->sum;
  total->error = (total->error + next->error) + sum_error(total->sum, next->sum, sum);
  total->sum = sum;
  total->count += next->count;
}

// The error term of an infinite sum is NaN, and means nothing.
INLINE double value_of_sum(const partial *total) {
  return isfinite(total->sum) ? total->sum + total->error : total->sum;
}

// The sum and the mean from a call's total. If it overflowed, they go over the input again, scaled.
double KERNEL(settle_sum)(const sw_call *call, const partial *total);
double KERNEL(settle_mean)(const sw_call *call, const partial *total);
