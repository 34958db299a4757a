#pragma once

#include "../runtime/call.h"

// Runs a kernel with the settings of the process.
double sw_run(sw_kernel_id kernel, sw_call *call);
