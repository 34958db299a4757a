// Every statistic from one trip through memory: a block is read again only while it is in the
// cache. Each has the bits of the function that computes it alone.
#include "../order/extrema.h"
#include "sum.h"
#include "variance.h"

INLINE void add_all(partial *result, const void *x, int64_t n, bool single) {
  add_deviations(result, x, n, single);
  find_extrema(result, x, n, single, true, true);
  // No lane can go further than this, so there is nothing to guess.
  double reach = result->count == 0
                     ? 0
                     : fmax(-result->min, result->max) * (double)(n / (SUM_VECTORS * WIDTH) + 2);
  if (n <= SHORT) split_block(result, x, n, single, reach, CHECKED);
  else split_block(result, x, n, single, reach, QUICK);
}

BLOCK_REDUCER(summary_block, add_all)

static void merge_all(partial *total, const partial *next) {
  merge_extrema(total, next);
  add_sum(total, next);
  merge_deviations(total, next);
}

// Returns the count, and puts the sum, mean, variance, stdev, min and max in extra.
double KERNEL(summarize)(const sw_call *call) {
  partial total = reduce(call, 1, summary_block, merge_all);
  call->extra[0] = settle_sum(call, &total, 1);
  call->extra[1] = settle_sum(call, &total, total.count);
  call->extra[2] = KERNEL(settle_spread)(call, &total, 1, false);
  call->extra[3] = KERNEL(settle_spread)(call, &total, 1, true);
  call->extra[4] = total.min;
  call->extra[5] = total.max;
  return total.count;
}
