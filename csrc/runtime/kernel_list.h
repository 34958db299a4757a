// Every kernel, once. The dispatch table, and the names by which TypeScript finds a kernel, are
// made from this list.
#pragma once

#include "../kernels/order/list.h"
#include "../kernels/ranks/list.h"
#include "../kernels/sums/list.h"
#include "../kernels/totals/list.h"
#include "../kernels/weights/list.h"
#include "../kernels/windows/list.h"

#define SW_KERNELS(X) SW_SUMS(X) SW_ORDER(X) SW_TOTALS(X) SW_WINDOWS(X) SW_RANKS(X) SW_WEIGHTS(X)
