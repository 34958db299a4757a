#include "sum.h"

BLOCK_REDUCER(sum_block, add_values, true, false)

double KERNEL(settle_sum)(const sw_call *call, const partial *total) {
  double sum = total->sum + total->error;
  if (isfinite(sum)) return sum;
  partial scaled = reduce(call, SUM_SCALE, sum_block, merge_sums);
  return value_of_sum(&scaled) / SUM_SCALE;
}

// means_of at any count: one too long for an exact product is taken in two parts.
static double mean_of(const partial *total) {
  double sum = total->sum, error = total->error, count = total->count;
  if (count < 0x1p27) return means_of(splat(sum), splat(error), splat(count))[0];
  double split = sum / count * 134217729.0;
  double head = split - (split - sum / count);
  double low = (double)((int64_t)count % (1 << 26));
  return head + (((sum - head * (count - low)) - head * low) + error) / count;
}

double KERNEL(settle_mean)(const sw_call *call, const partial *total) {
  double mean = mean_of(total);
  if (isfinite(mean) || total->count == 0) return mean;
  partial scaled = reduce(call, SUM_SCALE, sum_block, merge_sums);
  if (!isfinite(scaled.sum)) return scaled.sum;
  return mean_of(&scaled) / SUM_SCALE;
}

// Also gives the count, in extra[0].
double KERNEL(nansum)(const sw_call *call) {
  partial total = reduce(call, 1, sum_block, merge_sums);
  call->extra[0] = total.count;
  return KERNEL(settle_sum)(call, &total);
}

double KERNEL(nanmean)(const sw_call *call) {
  partial total = reduce(call, 1, sum_block, merge_sums);
  return KERNEL(settle_mean)(call, &total);
}
