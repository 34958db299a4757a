#include "stretches.h"

#include <stdlib.h>
#include <string.h>

#include "threads.h"

#define ALIGNMENT 64
// More stretches than threads, so that a thread that starts late holds nobody up.
#define STRETCHES_PER_THREAD 8
// A stretch is a multiple of this many windows, which fills the lanes of the widest vector.
#define WINDOWS_PER_UNIT 8

typedef struct {
  sw_stretch whole;
  sw_stretch_runner *run;
  const void *statistic;
  int64_t length, count; // the first stretch is one window longer, and the last may be shorter
  char *scratch;
  size_t scratch_bytes;
  double *saved; // in place: each later stretch's `previous`, which its neighbour overwrites
} plan;

static int64_t start_of(const plan *shares, int64_t index) {
  if (index == shares->count) return shares->whole.n;
  return index == 0 ? 0 : shares->whole.window + index * shares->length;
}

static void run_stretch(void *context, int64_t index, int worker) {
  const plan *shares = context;
  sw_stretch stretch = shares->whole;
  int64_t start = start_of(shares, index);
  stretch.x += start;
  stretch.y += start;
  stretch.n = start_of(shares, index + 1) - start;
  stretch.scratch = shares->scratch_bytes ? shares->scratch + worker * shares->scratch_bytes : NULL;
  if (index > 0) {
    stretch.previous =
        shares->saved ? shares->saved + (index - 1) * stretch.window : stretch.x - stretch.window;
  }
  shares->run(&stretch, shares->statistic);
}

bool sw_overlap(const double *a, const double *b, int64_t n) {
  uintptr_t x = (uintptr_t)a, y = (uintptr_t)b;
  return (x < y ? y - x : x - y) < (uintptr_t)n * sizeof(double);
}

static bool overlaps(const sw_call *call) { return sw_overlap(call->x, call->y, call->n); }

const double *sw_untangle(const sw_call *call) {
  if (call->x == call->y || !overlaps(call)) return call->x;
  return memmove(call->y, call->x, (size_t)call->n * sizeof(double));
}

stridewise_status sw_run_stretches(const sw_call *call, sw_stretch_runner *run,
                                   const void *statistic, size_t scratch_bytes,
                                   int64_t thread_share) {
  int64_t n = call->n, window = sw_least(call->window, n), unit = WINDOWS_PER_UNIT * window;
  plan shares = {.whole = {.y = call->y, .n = n, .window = window, .call = call},
                 .run = run,
                 .statistic = statistic,
                 .count = 1,
                 .scratch_bytes = (scratch_bytes + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT};
  int workers = sw_workers(call->threads, n, thread_share > unit ? thread_share : unit);
  if (workers > 1) {
    shares.length = (n / (workers * STRETCHES_PER_THREAD) / unit + 1) * unit;
    shares.count = (n - window - 1) / shares.length + 1;
  }

  size_t all_scratch = shares.scratch_bytes * (size_t)workers;
  size_t saved_bytes = overlaps(call) ? (size_t)((shares.count - 1) * window) * sizeof(double) : 0;
  char *memory = NULL;
  if (all_scratch + saved_bytes > 0) {
    memory = malloc(all_scratch + saved_bytes + ALIGNMENT);
    if (memory == NULL) return STRIDEWISE_OUT_OF_MEMORY;
    shares.scratch = memory + -(uintptr_t)memory % ALIGNMENT;
  }
  shares.whole.x = sw_untangle(call);
  if (saved_bytes > 0) {
    shares.saved = (double *)(void *)(shares.scratch + all_scratch);
    for (int64_t i = 1; i < shares.count; i++) {
      memcpy(shares.saved + (i - 1) * window, shares.whole.x + start_of(&shares, i) - window,
             (size_t)window * sizeof(double));
    }
  }
  sw_run_tasks(run_stretch, &shares, shares.count, workers);
  free(memory);
  return STRIDEWISE_OK;
}
