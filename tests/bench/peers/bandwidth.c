// The limits of this machine: reading an array while doing next to nothing, and copying one.
#include <pthread.h>
#include <stdint.h>
#include <string.h>

typedef uint64_t line __attribute__((vector_size(64), aligned(8)));

typedef struct {
  const line *lines;
  int64_t count;
  int streams, ahead;
  uint64_t seen;
} share;

static inline __attribute__((always_inline)) void read_streams(share *part, int streams) {
  line seen[4] = {0};
  int64_t length = part->count / 4 * 4 / streams, step = 4 / streams;
  for (int64_t i = 0; i < length; i += step) {
#pragma clang loop unroll(full)
    for (int k = 0; k < 4; k++) {
      const line *next = part->lines + k % streams * length + i + k / streams;
      if (part->ahead) __builtin_prefetch(next + part->ahead, 0, 2);
      seen[k] |= *next;
    }
  }
  part->seen = __builtin_reduce_or(seen[0] | seen[1] | seen[2] | seen[3]);
}

static void *read_share(void *part) {
  if (((share *)part)->streams == 1) read_streams(part, 1);
  else read_streams(part, 4);
  return NULL;
}

// Each thread reads its share in 1 or 4 streams, prefetching `ahead` cache lines or not at all.
int read_all(const double *x, int n, int threads, int streams, int ahead) {
  share parts[64];
  pthread_t started[64];
  int64_t count = n / 8 / threads;
  for (int t = threads - 1; t >= 0; t--) {
    parts[t] = (share){(const line *)x + t * count, count, streams, ahead, 0};
    if (t > 0) pthread_create(&started[t], NULL, read_share, &parts[t]);
  }
  read_share(&parts[0]);
  for (int t = 1; t < threads; t++) pthread_join(started[t], NULL);
  return parts[0].seen != 0;
}

void copy_all(const double *x, double *y, int n) { memcpy(y, x, (size_t)n * sizeof *x); }
