// Moving sums and means, compensated on each side of the window and across the join.
#include "../../runtime/call.h"
#include "../compensated.h"

#define RESCUE_SCALE SUM_SCALE

typedef struct {
  vec count, sum, error;
} side;

INLINE side empty_side(void) { return (side){0}; }
INLINE side settle(side state) { return state; }

INLINE void add_value(side *state, vec value, bits counted, bool mean) {
  (void)mean;
  value = keep(counted, value);
  vec sum = state->sum + value;
  state->error += sum_errors(state->sum, value, sum);
  state->sum = sum;
}

INLINE vec join(const side *suffix, const side *prefix, vec count, bool mean, double scale) {
  vec sum = suffix->sum + prefix->sum;
  vec error = (suffix->error + prefix->error) + sum_errors(suffix->sum, prefix->sum, sum);
  vec result = mean ? means_of(sum, error, count) : sum + error;
  return scale == 1 ? result : choose(is_finite(sum), result / scale, sum);
}

#include "../windows/sliding.h"

double KERNEL(moving_sum)(const sw_call *call) { return slide(call, false); }
double KERNEL(moving_mean)(const sw_call *call) { return slide(call, true); }
