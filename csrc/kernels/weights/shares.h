// How the weight is divided between each counted value and all those before it. The twin of
// decay.ts, level.ts and shares.ts in lib/moving/weights/, which give the reasons for the formulas.
// Each step waits on the one before, so the loops of this folder are scalar.
#pragma once

#include <math.h>

#include "../../runtime/call.h"
#include "../vector.h"

// The options of a call, whose parameter is alpha. KEEP is 1 - alpha to its last digit, or 0 to
// have it worked out. With times, HALF_LIFE takes the place of both.
enum { KEEP, HALF_LIFE, ADJUST, DECAY_IN_GAPS, CORRECTION };

#define SETTLING 40

#define RARELY(condition) __builtin_expect(!!(condition), 0)

typedef struct {
  double lose, keep;
} decay;

INLINE double expm1_series(double z) {
  double z2 = z * z, z4 = z2 * z2;
  double low = (1. / 2 + z * (1. / 6)) + z2 * (1. / 24 + z * (1. / 120));
  double middle = (1. / 720 + z * (1. / 5040)) + z2 * (1. / 40320 + z * (1. / 362880));
  double high =
      (1. / 3628800 + z * (1. / 39916800)) + z2 * (1. / 479001600 + z * (1. / 6227020800));
  return z + z2 * (low + z4 * (middle + z4 * high));
}

INLINE decay over_half_lives(double half_lives) {
  double bounded = half_lives > 0 ? (half_lives < 1075 ? half_lives : 1075) : 0;
  int64_t whole = (int64_t)(bounded + 0.5);
  // 2^-whole, as two factors that are normal.
  int64_t exponents[2] = {(1023 - whole / 2) << 52, (1023 - (whole - whole / 2)) << 52};
  double factors[2];
  memcpy(factors, exponents, sizeof factors);
  double power = factors[0] * factors[1];
  double change = power * expm1_series(((double)whole - bounded) * 0.6931471805599453);
  return (decay){(1 - power) - change, power + change};
}

INLINE decay followed_by(decay first, decay second) {
  double lose = first.lose + first.keep * second.lose;
  return (decay){lose, lose < 0.5 ? 1 - lose : first.keep * second.keep};
}

INLINE decay over_steps(decay step, int64_t steps) {
  decay all = {0, 1};
  for (; steps > 0; steps /= 2, step = followed_by(step, step)) {
    if (steps % 2 == 1) all = followed_by(all, step);
  }
  return all;
}

typedef struct {
  double value, older_error, newer_error;
} level;

INLINE level level_at(double value) { return (level){value, 0, 0}; }

INLINE level stepped(level from, double gain, double lose) {
  double move = (gain + from.older_error) - lose * from.value, next = from.value + move;
  return (level){next, from.newer_error, (from.value - next) + move};
}

// What the decay goes by: a constant in each copy of a loop.
typedef enum { BY_VALUES, BY_PLACES, BY_TIMES } pace;

typedef struct {
  double share, keep;
  bool last_only;
  decay step;
  const double *times;
  double half_life;
  level total;
  double even_steps;
  double last_time;
  int64_t last_place;
} shares;

INLINE shares first_shares(const sw_call *call) {
  double alpha = call->parameter, keep = call->options[KEEP] > 0 ? call->options[KEEP] : 1 - alpha;
  return (shares){.share = alpha,
                  .keep = keep,
                  .last_only = call->times == NULL && keep == 0,
                  .step = {alpha, keep},
                  .times = call->times,
                  .half_life = call->options[HALF_LIFE],
                  .last_time = NAN,
                  .last_place = INT64_MAX};
}

INLINE void advance(shares *s, int64_t index, pace by, bool adjust) {
  decay now = s->step;
  if (by == BY_TIMES) {
    double time = s->times[index];
    now = over_half_lives((time - s->last_time) / s->half_life);
    s->last_time = time;
  } else if (by == BY_PLACES) {
    if (RARELY(index - s->last_place > 1)) {
      now = over_steps(now, index - s->last_place);
      s->even_steps = 0;
    }
    s->last_place = index;
  }
  if (adjust && (by == BY_TIMES || s->even_steps * now.lose < SETTLING)) {
    s->even_steps++;
    double kept = now.keep * s->total.value;
    if (RARELY(!(now.lose < 0.5))) s->total = level_at(kept + 1);
    else s->total = stepped(s->total, 1, now.lose);
    s->share = 1 / s->total.value;
    s->keep = kept * s->share;
  } else {
    s->share = now.lose;
    s->keep = now.keep;
  }
}

// Runs the copy of `loop(call, by, adjust, variant)` that the call asks for.
#define RUN_AT_PACE(loop, call, variant)                                                \
  do {                                                                                  \
    bool adjust = call->options[ADJUST] != 0;                                           \
    if (call->times != NULL) loop(call, BY_TIMES, adjust, variant);                     \
    else if (call->options[DECAY_IN_GAPS] != 0) loop(call, BY_PLACES, adjust, variant); \
    else if (adjust) loop(call, BY_VALUES, true, variant);                              \
    else loop(call, BY_VALUES, false, variant);                                         \
  } while (0)
