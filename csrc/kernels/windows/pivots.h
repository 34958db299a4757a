// Moving statistics without subtraction, for any windows. A window is a suffix that ends at the
// pivot, whose states are worked out backwards and kept, and a prefix from there on. When a window
// starts past the pivot, that moves to the end of the window before. So each value is taken in
// twice, or in a long window three times: of the suffixes only one chunk is kept, and the state at
// each chunk's end. By count, the order of operations is that of sliding.h.
//
// The file that includes this first defines:
//
//   mode        what its functions need to know
//   side        the state of a prefix or suffix
//   empty_side  the state of no values
//   take        takes in the value at a place, unless it is a gap
//   settle      is called once in SETTLE_EVERY places
//   finish      writes the result of a suffix and a prefix, which span so many places
#pragma once

#include "edges.h"

#define SETTLE_EVERY 64
#define CHUNK 1024

typedef struct {
  side suffixes[CHUNK + 1]; // from each place of the chunk on
  side marks[];             // the suffix at the end of each chunk
} kept_sides;

// From the state at `end` down to `start`, both within the chunk that starts at `chunk`.
INLINE void take_backwards(side *suffixes, side state, int64_t chunk, int64_t start, int64_t end,
                           mode how) {
  suffixes[end - chunk] = state;
  for (int64_t place = end - 1; place >= start; place--) {
    take(&state, place, how);
    if ((place - chunk) % SETTLE_EVERY == 0) state = settle(state);
    suffixes[place - chunk] = state;
  }
}

INLINE void slide_sides(edges *e, kept_sides *kept, mode how) {
  side prefix = empty_side();
  int64_t base = 0, pivot = -1, chunk = 0, chunk_end = -1, end = e->first;
  while (next_edges(e)) {
    const int64_t first = e->first, count = e->count;
    end = sw_least(end, e->ends[0]);
    for (int k = 0; k < count; k++) {
      const int64_t start = e->starts[k];
      if (__builtin_expect(start > chunk_end, false)) {
        int64_t index = (start - base - 1) / CHUNK;
        if (start > pivot) {
          base = start - 1, prefix = empty_side();
          pivot = end = end > start ? end : start;
          kept->marks[index = (pivot - start) / CHUNK] = empty_side();
        }
        for (;; kept->marks[--index] = kept->suffixes[0]) {
          chunk = base + index * CHUNK, chunk_end = sw_least(chunk + CHUNK, pivot);
          int64_t lowest = chunk > start ? chunk : start;
          take_backwards(kept->suffixes, kept->marks[index], chunk, lowest, chunk_end, how);
          if (chunk < start) break;
        }
      }
      for (const int64_t stop = e->ends[k]; end < stop; end++) {
        if (__builtin_expect((end - pivot) % SETTLE_EVERY == 0, false)) prefix = settle(prefix);
        take(&prefix, end, how);
      }
      finish(first + k, &kept->suffixes[start - chunk], &prefix, end - start, how);
    }
  }
}

// `run` is handed a pointer to `variant`.
INLINE double run_by_pivots(const sw_call *call, edge_runner *run, bool variant) {
  _Static_assert(sizeof(side) <= CHUNK, "a byte for each place must hold the marks");
  return run_by_edges(call, run, &variant, sizeof(kept_sides) + sizeof(side), 1);
}
