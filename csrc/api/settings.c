// The settings of C callers. TypeScript passes its own with each call, so Workers are independent.
#include "settings.h"

#include <stdatomic.h>

#include "../runtime/dispatch.h"
#include "../runtime/threads.h"

static _Atomic int chosen_isa = -1, chosen_threads;

int stridewise_version(void) { return STRIDEWISE_VERSION; }

stridewise_isa stridewise_get_isa(void) {
  int isa = chosen_isa;
  return isa < 0 ? sw_best_isa() : (stridewise_isa)isa;
}

stridewise_status stridewise_set_isa(stridewise_isa isa) {
  if (!sw_supports((int)isa)) return STRIDEWISE_UNSUPPORTED;
  chosen_isa = (int)isa;
  return STRIDEWISE_OK;
}

int stridewise_get_threads(void) {
  int unset = 0;
  if (chosen_threads == 0) atomic_compare_exchange_strong(&chosen_threads, &unset, sw_processors());
  return chosen_threads;
}

stridewise_status stridewise_set_threads(int threads) {
  if (threads < 1 || threads > SW_MAX_THREADS) return STRIDEWISE_BAD_ARGUMENT;
  chosen_threads = threads;
  return STRIDEWISE_OK;
}

double sw_run(sw_kernel_id kernel, sw_call *call) {
  call->threads = stridewise_get_threads();
  return sw_table[stridewise_get_isa()][kernel](call);
}
