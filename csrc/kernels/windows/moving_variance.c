// Moving variances. Each side of a window sums deviations from a centre of its own: its first
// value, and from each tile's edge on its mean. So cancellation is bounded by the tile's length and
// not by W, and a constant window gives exactly 0. The sides are joined by the formula of Chan,
// Golub and LeVeque, over one denominator.
#include "../../runtime/call.h"
#include "../compensated.h"

#define SERIES 1
#define RESCUE_SCALE SQUARES_SCALE

typedef struct {
  vec count, centre, drift, squares; // the last two: sums of x - centre, and of its square
} side;

INLINE side empty_side(void) { return (side){0}; }
INLINE vec at_least_one(vec count) { return greater(count, splat(1), false); }

// The count already takes in the value.
INLINE void add_value(side *state, const vec *value, bits counted, bool root) {
  (void)root;
  state->centre = choose(counted & (bits)(state->count == 1.0), *value, state->centre);
  vec deviation = keep(counted, subtract_aside(*value, state->centre));
  state->drift += deviation;
  state->squares += deviation * deviation;
}

INLINE side settle(side state) {
  vec centre = state.centre + state.drift / at_least_one(state.count);
  vec move = centre - state.centre;
  vec drift = state.drift - state.count * move;
  return (side){state.count, centre, drift, state.squares - move * (state.drift + drift)};
}

INLINE vec join(const side *a, const side *b, vec count, bool root, double scale,
                double correction) {
  vec a_count = at_least_one(a->count), b_count = at_least_one(b->count);
  vec a_spread = a->count * a->squares - a->drift * a->drift;
  vec b_spread = b->count * b->squares - b->drift * b->drift;
  vec gap =
      a->count * b->count * (b->centre - a->centre) + (a->count * b->drift - b->count * a->drift);
  // Only underflow can make the numerator negative.
  vec variance = magnitude(count * (b_count * a_spread + a_count * b_spread) + gap * gap) /
                 (a_count * b_count * (count * at_least_one(count - correction)));
  return root ? square_root(variance) / scale : variance / scale / scale;
}

#include "sliding.h"

double KERNEL(moving_variance)(const sw_call *call) { return slide(call, false); }
double KERNEL(moving_stdev)(const sw_call *call) { return slide(call, true); }
