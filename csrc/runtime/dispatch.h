#pragma once

#include "call.h"
#include "stridewise.h"

// The kernels of each instruction set. A row may be used only if sw_supports allows it.
extern sw_kernel *const sw_table[STRIDEWISE_NEON + 1][SW_KERNEL_COUNT];

bool sw_supports(int isa);
stridewise_isa sw_best_isa(void);
