// Picks the method of a moving quantile. All select the same two values, so all give the same bits.
#include "quantile_heaps.h"
#include "quantile_lanes.h"

// A thread must have this many elements to repay its start (docs/performance.md).
#define THREAD_SHARE (1 << 16)

static bool is_lean(const sw_call *call) { return call->window > call->n / 2; }

static void slide_stretch(const sw_stretch *whole, const void *statistic) {
  (void)statistic;
  sw_stretch stretch = *whole;
  if (is_lean(stretch.call)) {
    slide_heaps(&stretch, true);
    return;
  }
  if (stretch.window <= MAX_LANE_WINDOW && stretch.n >= (WIDTH + 1) * stretch.window) {
    if (stretch.previous) {
      slide_sorted_lanes(&stretch);
      return;
    }
    // The lanes take all that follows the first window, and leave that to the heaps.
    stretch.previous = stretch.x;
    stretch.x += stretch.window;
    stretch.y += stretch.window;
    stretch.n -= stretch.window;
    slide_sorted_lanes(&stretch);
    stretch = *whole;
    stretch.n = stretch.window;
  }
  slide_heaps(&stretch, false);
}

double KERNEL(moving_quantile)(const sw_call *call) {
  int64_t window = sw_least(call->window, call->n);
  if (window > MAX_HEAP_WINDOW) return STRIDEWISE_OUT_OF_MEMORY;
  return sw_run_stretches(call, slide_stretch, NULL, heap_bytes(window, is_lean(call)),
                          THREAD_SHARE);
}
