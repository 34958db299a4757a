// Exponentially weighted statistics. Each step waits on the one before, so these loops are scalar.
// The twin of lib/moving/weighted.ts, which gives the reasons for the formulas.
#include <math.h>

#include "../../runtime/stretches.h"
#include "../compensated.h"

static double mean_by_definition(double mean, double value, double alpha) {
  if (isnan(value) || isnan(mean)) return NAN;
  return alpha == 0 ? mean : alpha == 1 ? value : (1 - alpha) * mean + alpha * value;
}

INLINE void weighted_mean(const sw_call *call, bool is_slow) {
  const double *x = sw_untangle(call), alpha = call->parameter;
  const int64_t n = call->n, min_count = call->min_count;
  const bool skip_nan = call->skip_nan;
  double *y = call->y, mean = NAN, older_error = 0, newer_error = 0;
  int64_t count = 0;
  for (int64_t i = 0; i < n; i++) {
    double value = x[i];
    if (value == value || !skip_nan) {
      double next;
      if (is_slow) {
        double move = (alpha * value + older_error) - alpha * mean;
        next = mean + move;
        older_error = newer_error;
        newer_error = (mean - next) + move;
      } else {
        next = value + (1 - alpha) * (mean - value);
      }
      if (__builtin_expect(!isfinite(next), 0)) {
        next = count == 0 ? value : mean_by_definition(mean, value, alpha);
        older_error = newer_error = 0;
      }
      mean = next;
      count++;
    }
    y[i] = count < min_count ? NAN : mean;
  }
}

double KERNEL(ew_mean)(const sw_call *call) {
  if (call->parameter < 0.5) weighted_mean(call, true);
  else weighted_mean(call, false);
  return STRIDEWISE_OK;
}

typedef struct {
  double last, lag; // the mean is last + lag / scale
  double variance;  // times scale^2
  double scale;
} spread;

INLINE spread step(spread state, double value, double alpha) {
  double deviation = (value * state.scale - state.last * state.scale) - state.lag;
  double square = (1 - alpha) * deviation * deviation;
  if (alpha < 0.5) {
    state.lag = alpha * deviation - deviation;
    state.variance += alpha * (square - state.variance);
  } else {
    state.lag = (alpha - 1) * deviation;
    state.variance = (1 - alpha) * state.variance + alpha * square;
  }
  state.last = value;
  return state;
}

INLINE spread rescale(spread state, double factor) {
  return (spread){state.last, state.lag * factor, state.variance * factor * factor,
                  state.scale * factor};
}

INLINE spread next_spread(spread state, double value, double alpha) {
  spread next = step(state, value, alpha);
  if (state.scale == 1) {
    if (__builtin_expect(isfinite(next.variance), 1)) return next;
    next = step(rescale(state, SQUARES_SCALE), value, alpha);
  }
  if (!isfinite(next.variance)) next.variance = NAN;
  return next.variance < 0x1p-400 ? rescale(next, 1 / SQUARES_SCALE) : next;
}

static double weighted_spread(const sw_call *call, bool root) {
  const double *x = sw_untangle(call), alpha = call->parameter;
  const int64_t n = call->n, min_count = call->min_count;
  const bool skip_nan = call->skip_nan;
  double *y = call->y, result = NAN;
  spread state = {.scale = 1};
  int64_t count = 0;
  for (int64_t i = 0; i < n; i++) {
    double value = x[i];
    if (value != value && !skip_nan) {
      while (i < n) y[i++] = NAN;
      break;
    }
    if (value == value) {
      if (count++ == 0 || alpha == 1) state = (spread){value, 0, value - value, 1};
      else if (alpha > 0) state = next_spread(state, value, alpha);
      result = root ? sqrt(state.variance) : state.variance;
      if (state.scale != 1) result = result / SQUARES_SCALE / (root ? 1 : SQUARES_SCALE);
    }
    y[i] = count < min_count ? NAN : result;
  }
  return STRIDEWISE_OK;
}

double KERNEL(ew_variance)(const sw_call *call) { return weighted_spread(call, false); }
double KERNEL(ew_stdev)(const sw_call *call) { return weighted_spread(call, true); }
