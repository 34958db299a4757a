#include "sum.h"

#include "../../runtime/threads.h"
#include "../exact_sum.h"

INLINE double size_of(const void *x, int64_t n, bool single) {
  vec sums[SUM_VECTORS] = {0};
  deal(sums, take_known_magnitudes, NULL, SUM_VECTORS, x, n, single, false);
  return fold_sum(sums, SUM_VECTORS * WIDTH);
}

// The reach is guessed from the first values, with room to spare, or else is that of the whole
// block. An infinity, or values near overflow, leave a sum of NaN.
INLINE void add_values(partial *result, const void *x, int64_t n, bool single, sum_pass pass) {
  vec sample = {0};
  if (n >= 16) {
    EACH(k, 16 / WIDTH) take_known_magnitudes(&sample, 0, load_elements(x, k * WIDTH, single));
  }
  double reach = fold_sum(&sample, WIDTH) * (double)(n / (16 * WIDTH) + 1);
  for (bool is_guess = true;; is_guess = false) {
    if ((reach > 0 || !is_guess) && split_block(result, x, n, single, reach, pass)) return;
    if (!is_guess) break;
    reach = size_of(x, n, single);
  }
  result->sum = NAN;
}

// More elements than this are taken to lie in memory.
#define MOST_CACHED (1 << 21)

BLOCK_REDUCER(quick_block, add_values, QUICK)
BLOCK_REDUCER(streamed_block, add_values, STREAMED)
BLOCK_REDUCER(checked_block, add_values, CHECKED)

static void merge_sums(partial *total, const partial *next) {
  add_sum(total, next);
  total->count += next->count;
}

// What one thread has of the exact pass.
typedef struct {
  partial block; // first, so that a block_reducer can reach the rest
  exact_sum sum;
  int64_t terms;
} exact_share;

// A block that the fast pass gets exactly is two terms. Any other goes in value by value.
static void add_block_exactly(partial *block, const void *x, int64_t n, bool single) {
  exact_share *share = (exact_share *)block;
  checked_block(block, x, n, single);
  if (block->doubt == 0 && isfinite(block->sum + block->error)) {
    exact_add(&share->sum, block->sum);
    exact_add(&share->sum, block->error);
    share->terms += 2;
    return;
  }
  for (int64_t i = 0; i < n; i++) {
    double value = sw_element(x, i, single);
    if (value == value) exact_add(&share->sum, value);
  }
  share->terms += n;
}

typedef struct {
  const sw_call *call;
  int64_t blocks;
  exact_share shares[SW_MAX_THREADS];
} exact_pass;

static void add_task_exactly(void *context, int64_t task, int worker) {
  exact_pass *pass = context;
  int64_t end = sw_least((task + 1) * BLOCKS_PER_TASK, pass->blocks);
  for (int64_t i = task * BLOCKS_PER_TASK; i < end; i++) {
    KERNEL(reduce_one_block)(&pass->shares[worker].block, pass->call, i, 1, add_block_exactly);
  }
}

double KERNEL(divide_exactly)(const sw_call *call, const partial *total, double divisor) {
  if (!isfinite(total->sum)) {
    double min = KERNEL(nanmin)(call), max = KERNEL(nanmax)(call);
    if (isinf(min) || isinf(max)) return min + max;
  }
  exact_pass pass;
  pass.call = call;
  pass.blocks = (call->n - 1) / BLOCK + 1;
  int workers = sw_workers(call->threads, call->n, BLOCKS_THREAD_SHARE);
  for (int i = 0; i < workers; i++) exact_clear(&pass.shares[i].sum), pass.shares[i].terms = 0;
  sw_run_tasks(add_task_exactly, &pass, (pass.blocks - 1) / BLOCKS_PER_TASK + 1, workers);
  exact_share *all = pass.shares;
  for (int i = 1; i < workers; i++) exact_merge(&all->sum, &all[i].sum), all->terms += all[i].terms;
  call->extra[1] = (double)all->terms;
  return exact_quotient(&all->sum, (int64_t)divisor);
}

static __attribute__((noinline)) double reduce_any(const sw_call *call, bool wants_mean) {
  block_reducer *long_block = call->n > MOST_CACHED ? streamed_block : quick_block;
  partial total = reduce(call, 1, call->n <= SHORT ? checked_block : long_block, merge_sums);
  call->extra[0] = total.count;
  return settle_sum(call, &total, wants_mean ? total.count : 1);
}

// Among few values ties are common, and only a checked pass can settle one. They leave bits to
// spare too, so the first value will do for a guess. The count goes to extra[0].
INLINE double sum_or_mean(const sw_call *call, bool wants_mean) {
  double reach = fabs(sw_element(call->x, 0, call->single)) * 0x1p14;
  partial total;
  bool holds = is_short(call) && reach > 0 &&
               (call->single ? split_block(&total, call->x, call->n, true, reach, CHECKED)
                             : split_block(&total, call->x, call->n, false, reach, CHECKED));
  if (holds) {
    double result = proven_quotient(&total, wants_mean ? total.count : 1);
    call->extra[0] = total.count;
    if (result == result) return result;
  }
  return reduce_any(call, wants_mean);
}

double KERNEL(nansum)(const sw_call *call) { return sum_or_mean(call, false); }

double KERNEL(nanmean)(const sw_call *call) { return sum_or_mean(call, true); }
