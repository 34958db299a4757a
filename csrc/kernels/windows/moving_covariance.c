// Moving covariances and correlations, by the method of moving_variance.c. A result that is out of
// range on the way is left NaN, and taken from a pass over scaled copies of the two series.
#include <math.h>
#include <stdlib.h>

#include "../../runtime/call.h"
#include "../compensated.h"

#define SERIES 2
#define RESCUE_SCALE 1.0
// A smaller sum of squares may have lost digits to underflow.
#define LEAST_SQUARES 0x1p-800

typedef struct {
  vec count, centre[2], drift[2], squares[2], products;
} side;

INLINE side empty_side(void) { return (side){0}; }
INLINE vec at_least_one(vec count) { return greater(count, splat(1), false); }

// The count already takes in the values.
INLINE void add_value(side *state, const vec *values, bits counted, bool is_correlation) {
  vec deviations[2];
  EACH(k, 2) {
    state->centre[k] = choose(counted & (bits)(state->count == 1.0), values[k], state->centre[k]);
    deviations[k] = keep(counted, values[k] - state->centre[k]);
    state->drift[k] += deviations[k];
    if (is_correlation) state->squares[k] += deviations[k] * deviations[k];
  }
  state->products += deviations[0] * deviations[1];
}

INLINE side settle(side state) {
  vec move[2], drifts[2];
  EACH(k, 2) {
    vec centre = state.centre[k] + state.drift[k] / at_least_one(state.count);
    move[k] = centre - state.centre[k];
    vec drift = state.drift[k] - state.count * move[k];
    drifts[k] = state.drift[k] + drift;
    state.centre[k] = centre, state.drift[k] = drift, state.squares[k] -= move[k] * drifts[k];
  }
  state.products -= (move[0] * drifts[1] + move[1] * drifts[0]) / 2.0;
  return state;
}

// The window's sum of products of the deviations of series j and k, times all three counts.
INLINE vec total_products(const side *a, const side *b, vec count, int j, int k) {
  vec gaps[2];
  EACH(i, 2) {
    gaps[i] = a->count * b->count * (b->centre[i] - a->centre[i]) +
              (a->count * b->drift[i] - b->count * a->drift[i]);
  }
  vec of_a = a->count * (j == k ? a->squares[k] : a->products) - a->drift[j] * a->drift[k];
  vec of_b = b->count * (j == k ? b->squares[k] : b->products) - b->drift[j] * b->drift[k];
  return count * (at_least_one(b->count) * of_a + at_least_one(a->count) * of_b) +
         gaps[j] * gaps[k];
}

INLINE bits is_in_range(vec squares) {
  return (bits)(squares >= LEAST_SQUARES) & (bits)(squares < INFINITY);
}

INLINE vec join(const side *a, const side *b, vec count, bool is_correlation, double scale,
                double correction) {
  (void)scale;
  vec xy = total_products(a, b, count, 0, 1);
  if (!is_correlation) {
    vec counts = at_least_one(a->count) * at_least_one(b->count);
    return choose(is_finite(xy), xy / (counts * (count * at_least_one(count - correction))),
                  splat(NAN));
  }
  vec xx = total_products(a, b, count, 0, 0), yy = total_products(a, b, count, 1, 1);
  bits is_sound = is_in_range(xx) & is_in_range(yy) & is_finite(xy);
  // One root gives exactly 1 for a series with itself.
  vec root = square_root(xx * yy);
  bits misfits = is_sound & ~is_in_range(xx * yy);
  if (any_bit(misfits)) root = choose(misfits, square_root(xx) * square_root(yy), root);
  return choose(is_sound, greater(lesser(xy / root, splat(1), false), splat(-1), false),
                splat(NAN));
}

#include "sliding.h"

// The powers of two that bring the squares of any window's deviations into range.
typedef struct {
  int count;
  double factors[3];
} scales;

static scales scales_for(const double *x, int64_t n, bool minds_tiny) {
  int64_t huge = 0, tiny = 0;
  for (int64_t i = 0; i < n; i++) {
    huge += fabs(x[i]) > SQUARES_MAY_OVERFLOW;
    tiny += (fabs(x[i]) < 0x1p-340) & (x[i] != 0);
  }
  scales found = {1, {1}};
  if (huge) found.factors[found.count++] = SQUARES_SCALE;
  if (tiny && minds_tiny) found.factors[found.count++] = 0x1p700;
  return found;
}

// `room` holds three arrays.
static double mend(const sw_call *call, bool is_correlation, double for_x, double for_other,
                   double *room) {
  const double *x = call->x;
  double *y = call->y, *scaled_x = room, *scaled_other = room + call->n,
         *results = room + 2 * call->n;
  for (int64_t i = 0; i < call->n; i++) {
    scaled_x[i] = x[i] * for_x, scaled_other[i] = call->other[i] * for_other;
  }
  sw_call scaled = *call;
  scaled.x = scaled_x, scaled.other = scaled_other, scaled.y = results;
  double status = slide(&scaled, is_correlation);
  for (int64_t i = 0; status == STRIDEWISE_OK && i < call->n; i++) {
    if (isnan(y[i])) y[i] = is_correlation ? results[i] : results[i] / for_x / for_other;
  }
  return status;
}

static double slide_at_all_scales(const sw_call *call, bool is_correlation) {
  scales of_x = scales_for(call->x, call->n, is_correlation);
  scales of_other = scales_for(call->other, call->n, is_correlation);
  int passes = of_x.count * of_other.count;
  if (passes == 1) return slide(call, is_correlation);
  // The results wait in a fourth array, so that nothing is written if memory runs out.
  size_t bytes = sizeof(double) * (size_t)call->n;
  sw_call aside = *call;
  double *room = aside.y = malloc(4 * bytes);
  double status = room ? slide(&aside, is_correlation) : STRIDEWISE_OUT_OF_MEMORY;
  for (int i = 1; i < passes && status == STRIDEWISE_OK; i++) {
    status = mend(&aside, is_correlation, of_x.factors[i / of_other.count],
                  of_other.factors[i % of_other.count], room + call->n);
  }
  if (status == STRIDEWISE_OK) memcpy(call->y, room, bytes);
  free(room);
  return status;
}

double KERNEL(moving_covariance)(const sw_call *call) { return slide_at_all_scales(call, false); }
double KERNEL(moving_correlation)(const sw_call *call) { return slide_at_all_scales(call, true); }
