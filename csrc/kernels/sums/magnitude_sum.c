// Sums of magnitudes. All terms have one sign, so STEP plain lanes and a compensated merge keep the
// relative error below 170 * 2^-53 at any length.
#include "sum.h"

INLINE void add_magnitudes(partial *result, const void *x, int64_t n, bool single, bool skip_nan) {
  vec sums[STEP / WIDTH] = {0};
  int64_t i = n & -STEP;
  deal(sums, skip_nan ? take_known_magnitudes : take_magnitudes, NULL, STEP / WIDTH, x, i, single,
       false);
  double sum = fold_sum(sums, STEP);
  for (; i < n; i++) {
    double value = fabs(sw_element(x, i, single));
    sum += skip_nan && value != value ? 0 : value;
  }
  result->sum = sum;
  result->error = 0;
}

BLOCK_REDUCER(all_magnitudes, add_magnitudes, false)
BLOCK_REDUCER(known_magnitudes, add_magnitudes, true)

static void merge_magnitudes(partial *total, const partial *next) {
  double sum = total->sum + next->sum;
  total->error += sum_error(total->sum, next->sum, sum);
  total->sum = sum;
}

// The error term of an infinite sum is NaN, and means nothing.
INLINE double sum_magnitudes(const sw_call *call, bool skip_nan) {
  partial total;
  if (!is_short(call))
    total = reduce(call, 1, skip_nan ? known_magnitudes : all_magnitudes, merge_magnitudes);
  else if (call->single) add_magnitudes(&total, call->x, call->n, true, skip_nan);
  else add_magnitudes(&total, call->x, call->n, false, skip_nan);
  return isfinite(total.sum) ? total.sum + total.error : total.sum;
}

double KERNEL(asum)(const sw_call *call) { return sum_magnitudes(call, false); }

double KERNEL(nanasum)(const sw_call *call) { return sum_magnitudes(call, true); }

// Strictly left to right, so only the NaN test runs in vectors; the additions wait on each other.
double KERNEL(nanasumors)(const sw_call *call) {
  double sum = 0;
  int64_t i = 0;
  for (; i + WIDTH <= call->n; i += WIDTH) {
    vec v;
    EACH(lane, WIDTH) v[lane] = sw_element(call->x, (i + lane) * call->stride_x, call->single);
    v = keep(is_known(v), magnitude(v));
    EACH(lane, WIDTH) sum += v[lane];
  }
  for (; i < call->n; i++) {
    double value = sw_element(call->x, i * call->stride_x, call->single);
    if (value == value) sum += fabs(value);
  }
  return sum;
}
