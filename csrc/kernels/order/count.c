#include "../blocks.h"

INLINE void count_values(partial *result, const void *x, int64_t n, bool single) {
  bits counts[4] = {0};
  int64_t i = 0;
  for (; i + 4 * WIDTH <= n; i += 4 * WIDTH) {
    EACH(k, 4) {
      counts[k] = count_lanes(counts[k], is_known(load_elements(x, i + k * WIDTH, single)));
    }
  }
  int64_t count = __builtin_reduce_add(counts[0] + counts[1] + counts[2] + counts[3]);
  for (; i < n; i++) count += !isnan(sw_element(x, i, single));
  result->count = (double)count;
}

BLOCK_REDUCER(count_block, count_values)

static void merge_counts(partial *total, const partial *next) { total->count += next->count; }

double KERNEL(nancount)(const sw_call *call) {
  return reduce(call, 1, count_block, merge_counts).count;
}
