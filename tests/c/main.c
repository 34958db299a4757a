// Uses the library through its public headers, on arrays that touch a guard page, once for each
// instruction set. Prints a digest of results that depend on the order of operations.
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "test.h"

static long checks, failures;
static uint64_t digest, random_state;

static void expect(bool holds, double actual, double expected, const char *what, int64_t n) {
  checks++;
  if (!holds && failures++ < 20) {
    printf("%s, n = %" PRId64 ": expected %.17g, got %.17g\n", what, n, expected, actual);
  }
}

void expect_same(double actual, double expected, const char *what, int64_t n) {
  bool same = actual == expected && !signbit(actual) == !signbit(expected);
  expect(same || (isnan(actual) && isnan(expected)), actual, expected, what, n);
}

void expect_near(double actual, double expected, const char *what, int64_t n) {
  bool near = fabs(actual - expected) <= 1e-12 * fabs(expected);
  expect(near || (isnan(actual) && isnan(expected)), actual, expected, what, n);
}

void record(double value) {
  uint64_t bits = 0;
  if (!isnan(value)) memcpy(&bits, &value, sizeof bits);
  digest = (digest ^ bits ^ digest >> 29) * 0x100000001b3;
}

uint32_t next_random(void) {
  random_state = random_state * 6364136223846793005u + 1442695040888963407u;
  return (uint32_t)(random_state >> 32);
}

int main(void) {
  const char *names[] = {"baseline", "avx2", "avx512", "neon"};
  expect_same(stridewise_version(), STRIDEWISE_VERSION, "version", 0);
  expect_same(stridewise_set_threads(0), STRIDEWISE_BAD_ARGUMENT, "no threads", 0);
  for (int isa = STRIDEWISE_BASELINE; isa <= STRIDEWISE_NEON; isa++) {
    if (stridewise_set_isa((stridewise_isa)isa) != STRIDEWISE_OK) continue;
    digest = random_state = 1;
    stridewise_set_threads(1 + isa);
    test_strided();
    test_moving();
    printf("%s digest %016" PRIx64 "\n", names[isa], digest);
  }
  test_scarcity();
  printf("%ld checks, %ld wrong\n", checks, failures);
  return failures > 0;
}
