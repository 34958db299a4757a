// What the library does without threads or memory. The program stands in for the two functions
// that supply them, which it can do where the C library is glibc.
#define _GNU_SOURCE
#include <stdlib.h>

#include "test.h"

#if defined(__GLIBC__)
#include <dlfcn.h>
#include <errno.h>
#include <pthread.h>

static bool no_threads, no_memory;
static int refusals;

void *__libc_malloc(size_t bytes);

void *malloc(size_t bytes) {
  if (!no_memory) return __libc_malloc(bytes);
  refusals++;
  return NULL;
}

int pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *),
                   void *argument) {
  __typeof__(pthread_create) *create = dlsym(RTLD_NEXT, "pthread_create");
  if (!no_threads) return create(thread, attributes, run, argument);
  refusals++;
  return EAGAIN;
}

void test_scarcity(void) {
  const int64_t n = 1 << 22;
  guarded input = guard(n * 8, true), output = guard(n * 8, true);
  double *x = input.data, *y = output.data;
  for (int64_t i = 0; i < n; i++) x[i] = 1;
  stridewise_set_threads(4);

  no_memory = true;
  expect_same(stridewise_dnansum(n, x, 1, 0), (double)n, "a sum without memory", n);
  expect_same(stridewise_moving_median(n, x, y, 999, false, 1), STRIDEWISE_OUT_OF_MEMORY, "median",
              n);
  expect_same(stridewise_moving_sum(n, y, y, 999, true, 9), STRIDEWISE_OUT_OF_MEMORY, "sum", n);
  expect_same(y[0] + y[n - 1], 0, "nothing is written", n);
  no_memory = false;

  no_threads = true;
  expect_same(stridewise_dnansum(n, x, 1, 0), (double)n, "a sum without threads", n);
  stridewise_moving_sum(n, x, y, 10, false, 1);
  for (int64_t i = 9; i < n; i++) expect_same(y[i], 10, "a moving sum without threads", n);
  no_threads = false;
  expect_same(refusals, 5, "refusals", n);
  release(input);
  release(output);
}
#else
void test_scarcity(void) {}
#endif
