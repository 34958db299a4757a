// Moves WIDTH runs of an array in and out of rows, one run to a lane, so that an algorithm that is
// serial along a run is parallel across them. Lanes may repeat a run.
#pragma once

#include "../vector.h"

// rows[i][lane] = runs[lane][from + i] for i < count.
INLINE void load_rows(vec *rows, const double *const runs[WIDTH], int64_t from, int count) {
  if (count < WIDTH) {
    for (int i = 0; i < count; i++)
      EACH(lane, WIDTH) rows[i][lane] = runs[lane][from + i];
    return;
  }
  for (int next = 0; next < count; next += WIDTH) {
    int i = next + WIDTH <= count ? next : count - WIDTH;
    vec square[WIDTH];
    EACH(lane, WIDTH) square[lane] = load(runs[lane] + from + i);
    transpose(square);
    EACH(row, WIDTH) rows[i + row] = square[row];
  }
}

// runs[lane][from + i] = rows[i][lane] for i < count.
INLINE void store_rows(double *const runs[WIDTH], int64_t from, const vec *rows, int count) {
  if (count < WIDTH) {
    for (int i = 0; i < count; i++)
      EACH(lane, WIDTH) runs[lane][from + i] = rows[i][lane];
    return;
  }
  for (int next = 0; next < count; next += WIDTH) {
    int i = next + WIDTH <= count ? next : count - WIDTH;
    vec square[WIDTH];
    EACH(row, WIDTH) square[row] = rows[i + row];
    transpose(square);
    EACH(lane, WIDTH) store(runs[lane] + from + i, square[lane]);
  }
}
