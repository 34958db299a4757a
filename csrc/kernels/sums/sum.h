// The correctly rounded sum and mean of the values that are not NaN. A fast pass finds the sum as
// two doubles and a bound on what they miss. If that leaves the rounding open, sum.c goes over the
// input again, exactly.
#pragma once

#include "../blocks.h"
#include "../compensated.h"

#define SUM_VECTORS 4

INLINE void take_magnitudes(void *sums, int k, vec v) { ((vec *)sums)[k] += magnitude(v); }

INLINE void take_known_magnitudes(void *sums, int k, vec v) {
  take_magnitudes(sums, k, keep(is_known(v), v));
}

// A CHECKED pass sees whether it is exact. A STREAMED one is a QUICK one that prefetches.
typedef enum { QUICK, STREAMED, CHECKED } sum_pass;

// All of these must fit in registers, of which x86 has 16 below AVX-512.
#define LOW_VECTORS (WIDTH == 8 ? 4 : 2)
#define TALLIES (WIDTH == 8 ? 2 : 1)

typedef struct {
  vec high[SUM_VECTORS], low[LOW_VECTORS], start;
  bits strayed[TALLIES], missed[TALLIES], counts[TALLIES];
  int64_t counted; // the lanes that were looked at for gaps
  bool is_checked;
} split_lanes;

INLINE void split_known(void *state, int k, vec v) {
  split_lanes *lanes = state;
  vec *low = &lanes->low[k % LOW_VECTORS];
  bits *strayed = &lanes->strayed[k % TALLIES], *missed = &lanes->missed[k % TALLIES];
  vec high = lanes->high[k] + v, rest = subtract_aside(v, subtract_aside(high, lanes->high[k]));
  *strayed = add_differences(*strayed, high, lanes->start);
  if (lanes->is_checked) *missed = add_differences(*missed, *low + rest - *low, rest);
  lanes->high[k] = high;
  *low += rest;
}

INLINE void split_any(void *state, int k, vec v) {
  split_lanes *lanes = state;
  bits known = is_known(v);
  lanes->counts[k % TALLIES] = count_lanes(lanes->counts[k % TALLIES], known);
  lanes->counted += WIDTH;
  split_known(state, k, keep(known, v));
}

// The fast pass over a block. It returns false if a lane's sum strays, as none does within `reach`.
// That may be a guess, unless it is 0.
//
// Proof. The high lanes start at 17/16 P, for a power of two P, and their leading bits show whether
// they all stayed in [P, 9/8 P). If so each step of a lane is exact, so `rest` is exactly what the
// addition rounded off: at most 2^-53 P. The low lanes start at L = 2^-51 n P and so stay within
// L/3 of it: each addition there misses less than 2^-52 L, and a check sees if none missed
// anything. Less their starts, the 32 lanes or fewer come to under 2^53 last places, and fold
// without error.
INLINE bool split_block(partial *result, const void *x, int64_t n, bool single, double reach,
                        sum_pass pass) {
  bool is_checked = pass == CHECKED;
  // The floor keeps subnormals, which are slow, out of a block of zeros.
  vec power = keep((bits)splat(INFINITY), splat(33 * reach + 0x1p-900));
  vec low_start = power * ((double)n * 0x1p-51);
  split_lanes lanes = {.start = power * (17.0 / 16), .is_checked = is_checked};
  EACH(k, SUM_VECTORS) lanes.high[k] = lanes.start;
  EACH(k, LOW_VECTORS) lanes.low[k] = low_start;
  deal(&lanes, split_any, is_checked ? NULL : split_known, SUM_VECTORS, x, n, single,
       pass == STREAMED);
  EACH(k, SUM_VECTORS) lanes.high[k] -= lanes.start;
  EACH(k, LOW_VECTORS) lanes.low[k] -= low_start;
  bits strayed = {0}, missed = {0}, counts = {0};
  EACH(k, TALLIES) {
    strayed |= lanes.strayed[k], missed |= lanes.missed[k], counts += lanes.counts[k];
  }
  result->sum = fold_sum(lanes.high, SUM_VECTORS * WIDTH);
  result->error = fold_sum(lanes.low, LOW_VECTORS * WIDTH);
  // The signs alone differ only for a rest of -0.
  bool is_exact = reach == 0 || (is_checked && !any_bit(missed & ~SIGN_BIT));
  result->doubt = is_exact ? 0 : low_start[0] * ((double)n * 0x1p-52);
  result->count = (double)(n - lanes.counted + __builtin_reduce_add(counts));
  return !any_bit(strayed & -(1LL << 49));
}

// Leaves the count alone. What the additions round off joins the doubt.
static inline void add_sum(partial *total, const partial *next) {
  double sum = total->sum + next->sum, added = next->error + sum_error(total->sum, next->sum, sum);
  total->sum = sum;
  total->error += added;
  total->doubt += next->doubt + 0x1p-52 * (fabs(added) + fabs(total->error));
}

// The double nearest to the true total over `divisor`, or NaN if the fast pass cannot tell.
//
// Proof. Before its last rounding, divide_sum is off by less than 2^-67 of the quotient. So the two
// calls round values on either side of the true one, and if they agree, so does it. A tie needs
// more: with no doubt, a sum of 67 bits and a divisor up to 2^12, the remainder is exact. A
// midpoint less the estimate, times the divisor, is a double too, so the division gives it only if
// it is one.
INLINE double proven_quotient(const partial *total, double divisor) {
  double high = total->sum + total->error, low = sum_error(total->sum, total->error, high);
  bool is_exact = total->doubt == 0 && isfinite(high);
  if (is_exact && (divisor == 1 || high == 0)) return high / divisor;
  if (!(fabs(high) > 0x1p-900 && divisor < 0x1p37)) return NAN;
  double shift = high * 0x1p-13;
  if (is_exact && divisor <= 0x1p12 && shift + low - shift == low) {
    return divide_sum(high, low, divisor);
  }
  double slack = 2 * total->doubt + fabs(high) * 0x1p-66;
  double least = divide_sum(high, low - slack, divisor);
  return least == divide_sum(high, low + slack, divisor) ? least : NAN;
}

// The same from a second pass, for any input. It leaves in extra[1] how many terms it took.
double KERNEL(divide_exactly)(const sw_call *call, const partial *total, double divisor);

INLINE double settle_sum(const sw_call *call, const partial *total, double divisor) {
  double quotient = proven_quotient(total, divisor);
  return isnan(quotient) && divisor > 0 ? KERNEL(divide_exactly)(call, total, divisor) : quotient;
}
