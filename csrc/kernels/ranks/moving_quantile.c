// Picks the method of a moving quantile. All select the same two values, so all give the same bits.
#include "quantile_heaps.h"
#include "quantile_lanes.h"

// A thread must have this many elements to repay its start (docs/architecture.md).
#define THREAD_SHARE (1 << 16)

static bool is_lean(const sw_call *call) { return call->window > call->n / 2; }

INLINE double value_before(const sw_stretch *stretch, int64_t i) {
  if (i >= 0) return stretch->x[i];
  return stretch->previous ? stretch->previous[stretch->window + i] : NAN;
}

// Walking from the end keeps the window's inputs intact, even in place.
INLINE void slide_heaps(const sw_stretch *stretch, bool lean) {
  const sw_call call = *stretch->call;
  const int64_t window = stretch->window;
  heaps h = empty_heaps(stretch->scratch, stretch->x, window, call.parameter, lean);
  h.split = stretch->n - window;
  for (int64_t i = 0; i < window; i++) h.nodes[i] = NO_NODE;

  // The first `window` steps only fill the last window.
  for (int64_t i = stretch->n - 1 + window, slot = i % window; i >= 0; i--) {
    if (i < stretch->n) {
      int64_t held = stretch->previous ? window : sw_least(i + 1, window);
      stretch->y[i] = quantile_of(&h, held, &call, lean);
      h.split = i - window;
    }
    double value = value_before(stretch, i - window);
    exchange(&h, h.nodes[slot], (uint32_t)slot, value, call.parameter, lean);
    slot = (slot == 0 ? window : slot) - 1;
  }
}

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
