// Small integers add up exactly in any order, so a plain loop is the oracle for them.
#include <math.h>
#include <stdlib.h>

#include "stdlib/blas/ext/base/dnanasum.h"
#include "stdlib/blas/ext/base/dnanasumors.h"
#include "test.h"

typedef struct {
  int64_t n, stride, offset, length;
  double *x;
  float *floats;
} input;

#define DOUBLES in.n, in.x, in.stride, in.offset
#define FLOATS in.n, in.floats, in.stride, in.offset
#define EXPECT_BOTH(name, expected)                                    \
  expect_same(stridewise_d##name(DOUBLES), expected, "d" #name, in.n); \
  expect_same(stridewise_s##name(FLOATS), (float)(expected), "s" #name, in.n)

static void check_reductions(input in) {
  double count = 0, sum = 0, magnitudes = 0, squares = 0, min = NAN, max = NAN;
  for (int64_t i = 0; i < in.n; i++) {
    double value = in.x[in.offset + i * in.stride];
    if (isnan(value)) continue;
    count++, sum += value, magnitudes += fabs(value), squares += value * value;
    min = fmin(min, value), max = fmax(max, value);
  }
  double variance = count > 1 ? (count * squares - sum * sum) / (count * (count - 1)) : NAN;
  EXPECT_BOTH(asum, count < (double)in.n ? NAN : magnitudes);
  EXPECT_BOTH(nanasum, magnitudes);
  EXPECT_BOTH(nansum, sum);
  EXPECT_BOTH(nanmin, min);
  EXPECT_BOTH(nanmax, max);
  EXPECT_BOTH(nanrange, max - min);
  expect_same(stridewise_dnanasumors(DOUBLES), magnitudes, "dnanasumors", in.n);
  expect_near(stridewise_dnanmean(DOUBLES), sum / count, "dnanmean", in.n);
  expect_same(stridewise_snanmean(FLOATS), (float)stridewise_dnanmean(DOUBLES), "snanmean", in.n);

  int64_t counted;
  expect_same(stridewise_dnannsum(DOUBLES, &counted), sum, "dnannsum", in.n);
  expect_same((double)counted, count, "count", in.n);
  stridewise_summary all = stridewise_dsummarize(DOUBLES);
  expect_near(all.variance, variance, "summary variance", in.n);
  expect_same(all.midrange, (min + max) / 2, "summary midrange", in.n);
  expect_same((double)all.nan_count, (double)in.n - count, "summary nan_count", in.n);
  expect_same(stridewise_ssummarize(FLOATS).stdev, all.stdev, "ssummarize", in.n);
  expect_same(stridewise_dnanvariance(in.n, 1, in.x, in.stride, in.offset), all.variance,
              "variance", in.n);
  expect_same(stridewise_dnanstdev(in.n, 1, in.x, in.stride, in.offset), all.stdev, "stdev", in.n);
  expect_same(stridewise_snanvariance(in.n, 1, in.floats, in.stride, in.offset),
              (float)all.variance, "snanvariance", in.n);
  expect_same(stridewise_snanstdev(in.n, 1, in.floats, in.stride, in.offset), (float)all.stdev,
              "snanstdev", in.n);

  CBLAS_INT n = (CBLAS_INT)in.n, stride = (CBLAS_INT)in.stride, offset = (CBLAS_INT)in.offset;
  expect_same(stdlib_strided_dnanasum(n, in.x, stride), magnitudes, "stdlib dnanasum", n);
  expect_same(stdlib_strided_dnanasumors(n, in.x, stride), magnitudes, "stdlib dnanasumors", n);
  expect_same(stdlib_strided_dnanasum_ndarray(n, in.x, stride, offset), magnitudes, "ndarray", n);
  expect_same(stdlib_strided_dnanasumors_ndarray(n, in.x, stride, offset), magnitudes, "ndarray",
              n);
}

// All values are whole and within LEVELS / 2 of 0.
#define LEVELS 200

static double ranked(const int64_t tally[LEVELS], int64_t rank) {
  int level = 0;
  while ((rank -= tally[level]) >= 0) level++;
  return level - LEVELS / 2;
}

static void check_order(input in) {
  int64_t tally[LEVELS] = {0}, count = 0, lowest = -1, highest = -1;
  const double *x = in.x + in.offset;
  for (int64_t i = 0; i < in.n; i++) {
    double value = x[i * in.stride];
    if (isnan(value)) continue;
    tally[(int)value + LEVELS / 2]++, count++;
    if (lowest < 0 || value < x[lowest * in.stride]) lowest = i;
    if (highest < 0 || value > x[highest * in.stride]) highest = i;
  }
  EXPECT_BOTH(nanargmin, (double)lowest);
  EXPECT_BOTH(nanargmax, (double)highest);
  EXPECT_BOTH(nanmedian,
              count ? (ranked(tally, (count - 1) / 2) + ranked(tally, count / 2)) / 2 : NAN);
  expect_same(stridewise_dnanquantile(in.n, 1, in.x, in.stride, in.offset),
              count ? ranked(tally, count - 1) : NAN, "dnanquantile", in.n);
  expect_same(stridewise_snanquantile(in.n, 2, in.floats, in.stride, in.offset), NAN, "a bad p",
              in.n);
}

static void check_scans(input in, bool at_end) {
  __typeof__(stridewise_dcumin) *of_doubles[] = {stridewise_dcumin, stridewise_dcumax,
                                                 stridewise_dcuminabs, stridewise_dcumaxabs};
  __typeof__(stridewise_scumin) *of_floats[] = {stridewise_scumin, stridewise_scumax,
                                                stridewise_scuminabs, stridewise_scumaxabs};
  guarded doubles = guard((size_t)in.n * 8, at_end), floats = guard((size_t)in.n * 4, at_end);
  for (int kind = 0; kind < 4; kind++) {
    of_doubles[kind](DOUBLES, doubles.data, 1, 0);
    of_floats[kind](FLOATS, floats.data, 1, 0);
    double best = 0;
    for (int64_t i = 0; i < in.n; i++) {
      double value = in.x[in.offset + i * in.stride];
      if (kind & 2) value = fabs(value);
      if (i == 0 || isnan(value) || (kind & 1 ? value > best : value < best)) best = value;
      expect_same(((double *)doubles.data)[i], best, "scan of doubles", in.n);
      expect_same(((float *)floats.data)[i], best, "scan of floats", in.n);
    }
  }
  stridewise_dcusum(in.n, 0.5, in.x, in.stride, in.offset, doubles.data, 1, 0);
  stridewise_scusum(in.n, 0.5, in.floats, in.stride, in.offset, floats.data, 1, 0);
  double total = 0.5;
  for (int64_t i = 0; i < in.n; i++) {
    total += in.x[in.offset + i * in.stride];
    expect_same(((double *)doubles.data)[i], total, "dcusum", in.n);
    expect_same(((float *)floats.data)[i], (float)total, "scusum", in.n);
  }
  release(doubles);
  release(floats);
}

static void check_walk(int64_t n, int64_t stride, bool at_end, bool has_gaps) {
  int64_t length = n == 0 ? 0 : (n - 1) * llabs(stride) + 1;
  guarded doubles = guard((size_t)length * 8, at_end), floats = guard((size_t)length * 4, at_end);
  input in = {n, stride, stride < 0 && n > 0 ? length - 1 : 0, length, doubles.data, floats.data};
  for (int64_t i = 0; i < length; i++) {
    bool is_gap = has_gaps && next_random() % 16 == 0;
    in.x[i] = is_gap ? NAN : (double)(next_random() % 41) - 20 + (double)(i / 8 % 64);
    in.floats[i] = (float)in.x[i];
  }
  check_reductions(in);
  check_order(in);
  check_scans(in, at_end);

  for (int64_t i = 0; i < length; i++) in.x[i] *= next_random() / 3.0;
  record(stridewise_dnanasum(DOUBLES));
  record(stridewise_dnanmean(DOUBLES));
  record(stridewise_dsummarize(DOUBLES).variance);
  release(doubles);
  release(floats);
}

void test_strided(void) {
  const double example[] = {1, 2, NAN, 4};
  expect_same(stdlib_strided_dnanasum(4, example, 1), 7, "example", 4);
  expect_same(stdlib_strided_dnanasumors_ndarray(4, example, 1, 0), 7, "example", 4);
  expect_same(stridewise_dnanmax(-1, NULL, 1, 0), NAN, "no values", -1);
  double cancelling[] = {1e100, 1, -1e200, -1e100};
  stridewise_dcusum(4, 1e200, cancelling, 1, 0, cancelling, 1, 0);
  expect_same(cancelling[3], 1, "dcusum in place", 4);

  const int64_t strides[] = {1, 2, -1, -3, 0}, long_lengths[] = {1031, 4095, 4096, 4097, 8229};
  for (int flags = 0; flags < 4; flags++) {
    for (int s = 0; s < 5; s++) {
      for (int64_t n = 0; n <= 140; n++) check_walk(n, strides[s], flags & 1, flags & 2);
      for (int i = 0; i < 5; i++) check_walk(long_lengths[i], strides[s], flags & 1, flags & 2);
    }
  }
  // Long enough for threads, and for stores that pass the caches.
  check_walk((1 << 22) + 5, 1, true, false);
}
