// Moving minima and maxima. A maximum is the negated minimum of the negated values.
#include <math.h>

#include "../../runtime/call.h"
#include "../vector.h"

#define SERIES 1
#define RESCUE_SCALE 1.0

typedef struct {
  vec count, least;
} side;

INLINE side empty_side(void) { return (side){.least = splat(INFINITY)}; }
INLINE side settle(side state) { return state; }

INLINE void add_value(side *state, const vec *value, bits counted, bool greatest) {
  vec least = minimum_of_known(state->least, greatest ? -*value : *value);
  state->least = choose(counted, least, state->least);
}

INLINE vec join(const side *suffix, const side *prefix, vec count, bool greatest, double scale,
                double correction) {
  (void)count, (void)scale, (void)correction;
  vec least = minimum_of_known(suffix->least, prefix->least);
  return greatest ? -least : least;
}

#include "sliding.h"

double KERNEL(moving_min)(const sw_call *call) { return slide(call, false); }
double KERNEL(moving_max)(const sw_call *call) { return slide(call, true); }
