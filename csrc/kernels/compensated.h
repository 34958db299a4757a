// Arithmetic that keeps its rounding errors. The twin of lib/common/compensated.ts.
#pragma once

#include "vector.h"

// What rounding took from sum = a + b, exactly, unless the sum overflows (Knuth's TwoSum).
INLINE double sum_error(double a, double b, double sum) {
  double b_part = sum - a;
  return (a - (sum - b_part)) + (b - b_part);
}

INLINE vec sum_errors(vec a, vec b, vec sum) {
  vec b_part = subtract_aside(sum, a);
  return subtract_aside(a, sum - b_part) + subtract_aside(b, b_part);
}

// (sum + error) / count, within 0.501 units in the last place for a count below 2^27: a 26-bit
// quotient, whose product with the count is exact, plus the remainder's share. NaN above 2^996.
INLINE vec means_of(vec sum, vec error, vec count) {
  vec share = 1.0 / count;
  vec quotient = (sum + error) * share;
  vec split = quotient * 134217729.0;
  vec head = split - (split - quotient);
  return head + ((sum - head * count) + error) * share;
}

// (high + low) / count within 0.501 ulp. A 16-bit estimate times a count below 2^37 is exact, which
// makes the remainder exact. NaN above 2^986.
INLINE double divide_sum(double high, double low, double count) {
  double rough = (high + low) * (1 / count), spread = rough * (0x1p37 + 1);
  double estimate = spread - (spread - rough);
  return estimate + (high - estimate * count + low) / count;
}

// Exact factors that bring any sum, or any sum of squares, back into range after an overflow.
#define SUM_SCALE 0x1p-64
#define SQUARES_SCALE 0x1p-600
