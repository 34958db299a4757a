#include "blocks.h"

#include <stdlib.h>

#include "../runtime/threads.h"

// A thread must have this many elements to repay its start (docs/performance.md).
#define THREAD_SHARE (1 << 20)
#define BLOCKS_PER_TASK 32
// Threads store the results of this many blocks before they are merged.
#define BLOCKS_PER_ROUND 16384

typedef struct {
  const sw_call *call;
  double scale;
  block_reducer *reduce_block;
  int64_t first_block, blocks;
  partial *results;
} round_of_blocks;

INLINE void gather(double *target, const void *x, int64_t n, int64_t stride, double scale,
                   bool single) {
  int64_t i = 0;
  for (; stride == 2 && i + WIDTH <= n; i += WIDTH) {
    // The second load starts one early, so that it ends on the last element wanted.
    vec low = load_elements(x, 2 * i, single), high = load_elements(x, 2 * i + WIDTH - 1, single);
    store(target + i, evens_then_odds(low, high) * scale);
  }
  for (; i + WIDTH <= n; i += WIDTH) {
    vec v;
    EACH(lane, WIDTH) v[lane] = sw_element(x, (i + lane) * stride, single);
    store(target + i, v * scale);
  }
  for (; i < n; i++) target[i] = sw_element(x, i * stride, single) * scale;
}

static void reduce_one(partial *result, const round_of_blocks *round, int64_t block) {
  const sw_call *call = round->call;
  int64_t n = sw_least(BLOCK, call->n - block * BLOCK), stride = call->stride_x;
  const void *x = sw_advance(call->x, block * BLOCK * stride, call->single);
  if (stride == 1 && round->scale == 1) {
    round->reduce_block(result, x, n, call->single);
    return;
  }
  _Alignas(vec) double adjacent[BLOCK];
  if (call->single) gather(adjacent, x, n, stride, round->scale, true);
  else gather(adjacent, x, n, stride, round->scale, false);
  round->reduce_block(result, adjacent, n, false);
}

static void reduce_task(void *context, int64_t task, int worker) {
  (void)worker;
  const round_of_blocks *round = context;
  int64_t end = sw_least((task + 1) * BLOCKS_PER_TASK, round->blocks);
  for (int64_t i = task * BLOCKS_PER_TASK; i < end; i++) {
    reduce_one(&round->results[i], round, round->first_block + i);
  }
}

void KERNEL(reduce_blocks)(partial *total, const sw_call *call, double scale,
                           block_reducer *reduce_block, block_merger *merge) {
  round_of_blocks round = {.call = call, .scale = scale, .reduce_block = reduce_block};
  int64_t blocks = (call->n - 1) / BLOCK + 1;
  int workers = sw_workers(call->threads, call->n, THREAD_SHARE);
  if (workers > 1) round.results = malloc(sizeof(partial) * sw_least(blocks, BLOCKS_PER_ROUND));

  reduce_one(total, &round, 0);
  if (round.results == NULL) {
    for (int64_t block = 1; block < blocks; block++) {
      partial next;
      reduce_one(&next, &round, block);
      merge(total, &next);
    }
    return;
  }
  for (round.first_block = 1; round.first_block < blocks; round.first_block += round.blocks) {
    round.blocks = sw_least(blocks - round.first_block, BLOCKS_PER_ROUND);
    sw_run_tasks(reduce_task, &round, (round.blocks - 1) / BLOCKS_PER_TASK + 1, workers);
    for (int64_t i = 0; i < round.blocks; i++) merge(total, &round.results[i]);
  }
  free(round.results);
}
