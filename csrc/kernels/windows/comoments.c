// Moving covariances and correlations, and variances by time, which pair a series with itself. The
// method is that of moving_variance.c, with the two series in the lanes of one short vector.
#include <math.h>

#include "../../runtime/call.h"
#include "../vector.h"
#include "options.h"

typedef double pair __attribute__((vector_size(16)));
typedef int64_t pair_bits __attribute__((vector_size(16)));

typedef enum { VARIANCE, STDEV, COVARIANCE, CORRELATION } statistic;

typedef struct {
  const double *x, *other;
  double *y;
  double min_count, correction;
  bool skip_nan;
  statistic wanted;
  bool is_mending; // the values are scaled, and only the results that are NaN are replaced
  pair scale;
} mode;

// All lanes of a count or a sum of products are equal, which saves moving them about.
typedef struct {
  pair count, centre, drift, squares, products; // the last three are of deviations from `centre`
} side;

INLINE pair both(double value) { return (pair){value, value}; }
INLINE pair swapped(pair v) { return (pair){v[1], v[0]}; }
INLINE pair masked(pair_bits mask, pair v) { return (pair)(mask & (pair_bits)v); }
INLINE pair either(pair_bits mask, pair yes, pair no) {
  return (pair)((mask & (pair_bits)yes) | (~mask & (pair_bits)no));
}
INLINE pair at_least_one(pair count) { return either((pair_bits)(count > 1.0), count, both(1)); }

INLINE side empty_side(void) { return (side){0}; }

INLINE void take(side *state, int64_t place, mode how) {
  bool is_pair = how.wanted >= COVARIANCE;
  pair value = {how.x[place], is_pair ? how.other[place] : how.x[place]};
  if (how.is_mending) value *= how.scale;
  pair_bits counted = (pair_bits)((value == value) & (swapped(value) == swapped(value)));
  if (__builtin_expect(state->count[0] == 0, false)) state->centre = masked(counted, value);
  pair deviation = masked(counted, value - state->centre);
  state->count += masked(counted, both(1));
  state->drift += deviation;
  state->squares += deviation * deviation;
  if (is_pair) state->products += deviation * swapped(deviation);
}

INLINE side settle(side state) {
  pair centre = state.centre + state.drift / at_least_one(state.count);
  pair move = centre - state.centre, drift = state.drift - state.count * move;
  pair drifts = state.drift + drift, crossed = move * swapped(drifts);
  return (side){state.count, centre, drift, state.squares - move * drifts,
                state.products - (crossed + swapped(crossed)) / 2.0};
}

// A smaller sum of squares may have lost digits to underflow.
#define LEAST_SQUARES 0x1p-800

INLINE double correlation_of(double xx, double yy, double xy) {
  if (!(xx >= LEAST_SQUARES && yy >= LEAST_SQUARES && xx < INFINITY && yy < INFINITY)) return NAN;
  // One root gives exactly 1 for a series with itself.
  double product = xx * yy;
  bool fits = product >= LEAST_SQUARES && product < INFINITY;
  double ratio = xy / (__builtin_expect(fits, true) ? sqrt(product) : sqrt(xx) * sqrt(yy));
  return ratio > 1 ? 1 : ratio < -1 ? -1 : ratio;
}

// NaN if it is out of range on the way.
INLINE double join(const side *a, const side *b, mode how) {
  pair count = a->count + b->count;
  pair a_count = at_least_one(a->count), b_count = at_least_one(b->count);
  pair gap =
      a->count * b->count * (b->centre - a->centre) + (a->count * b->drift - b->count * a->drift);
  pair squares = count * (b_count * (a->count * a->squares - a->drift * a->drift) +
                          a_count * (b->count * b->squares - b->drift * b->drift)) +
                 gap * gap;
  pair products = count * (b_count * (a->count * a->products - a->drift * swapped(a->drift)) +
                           a_count * (b->count * b->products - b->drift * swapped(b->drift))) +
                  gap * swapped(gap);
  double total = how.wanted >= COVARIANCE ? products[0] : fabs(squares[0]);
  if (fabs(total) == INFINITY) return NAN;
  if (how.wanted == CORRELATION) return correlation_of(squares[0], squares[1], total);
  double result = total / (a_count * b_count * (count * at_least_one(count - how.correction)))[0];
  if (how.wanted == STDEV) return how.is_mending ? sqrt(result) / how.scale[0] : sqrt(result);
  return how.is_mending ? result / how.scale[0] / how.scale[1] : result;
}

INLINE void finish(int64_t i, const side *suffix, const side *prefix, int64_t places, mode how) {
  if (how.is_mending && !isnan(how.y[i])) return;
  double count = (suffix->count + prefix->count)[0];
  bool is_spoilt = count < how.min_count || (!how.skip_nan && count < (double)places);
  how.y[i] = is_spoilt ? NAN : join(suffix, prefix, how);
}

#include "pivots.h"

// Lists the scales that bring the squares of any window's deviations into range, and counts them.
static int find_scales(const double *x, int64_t n, bool minds_tiny, double scales[3]) {
  int64_t huge = 0, tiny = 0;
  for (int64_t i = 0; i < n; i++) {
    huge += fabs(x[i]) > 0x1p400;
    tiny += (fabs(x[i]) < 0x1p-340) & (x[i] != 0);
  }
  int count = 0;
  scales[count++] = 1;
  if (huge) scales[count++] = 0x1p-600;
  if (tiny && minds_tiny) scales[count++] = 0x1p700;
  return count;
}

static void mend(const edges *start, kept_sides *kept, mode how) {
  const int64_t n = start->to - start->from;
  bool is_pair = how.wanted >= COVARIANCE, minds_tiny = how.wanted == CORRELATION;
  double scales[2][3];
  int count_x = find_scales(how.x + start->from, n, minds_tiny, scales[0]);
  int count_y = is_pair ? find_scales(how.other + start->from, n, minds_tiny, scales[1]) : 1;
  how.is_mending = true;
  for (int i = 1; i < count_x * count_y; i++) {
    double scale_x = scales[0][i / count_y];
    how.scale = (pair){scale_x, is_pair ? scales[1][i % count_y] : scale_x};
    edges again = *start;
    slide_sides(&again, kept, how);
  }
}

INLINE void slide_stretch(const edges *start, kept_sides *kept, statistic wanted) {
  const sw_call *call = start->call;
  mode how = {.x = call->x,
              .other = call->other ? call->other : call->x,
              .y = call->y,
              .min_count = (double)call->min_count,
              .correction = 1 - call->options[IS_POPULATION],
              .skip_nan = call->skip_nan,
              .wanted = wanted};
  edges e = *start;
  slide_sides(&e, kept, how);
  mend(start, kept, how);
}

#define DEFINE(name, wanted)                                           \
  static void slide_##name(edges *e, void *kept, const void *unused) { \
    (void)unused;                                                      \
    slide_stretch(e, kept, wanted);                                    \
  }                                                                    \
  double KERNEL(name)(const sw_call *call) { return run_by_pivots(call, slide_##name); }

DEFINE(timed_variance, VARIANCE)
DEFINE(timed_stdev, STDEV)
DEFINE(moving_covariance, COVARIANCE)
DEFINE(moving_correlation, CORRELATION)
