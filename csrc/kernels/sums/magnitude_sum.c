// Sums of magnitudes. All terms have one sign, so STEP plain lanes and a compensated merge keep the
// relative error below 170 * 2^-53 at any length.
#include "sum.h"

INLINE void add_magnitudes(partial *result, const void *x, int64_t n, bool single, bool skip_nan) {
  vec sums[STEP / WIDTH] = {0};
  int64_t i = 0;
  for (; i + STEP <= n; i += STEP) {
    EACH(k, STEP / WIDTH) {
      vec v = magnitude(load_elements(x, i + k * WIDTH, single));
      sums[k] += skip_nan ? keep(is_known(v), v) : v;
    }
  }
  double sum = fold_sum(sums, STEP);
  for (; i < n; i++) {
    double value = fabs(sw_element(x, i, single));
    sum += skip_nan && value != value ? 0 : value;
  }
  result->sum = sum;
  result->error = result->count = 0;
}

BLOCK_REDUCER(all_magnitudes, add_magnitudes, false)
BLOCK_REDUCER(known_magnitudes, add_magnitudes, true)

double KERNEL(asum)(const sw_call *call) {
  partial total = reduce(call, 1, all_magnitudes, merge_sums);
  return value_of_sum(&total);
}

double KERNEL(nanasum)(const sw_call *call) {
  partial total = reduce(call, 1, known_magnitudes, merge_sums);
  return value_of_sum(&total);
}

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
