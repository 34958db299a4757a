// The kernels of this folder.
#pragma once

#define SW_TOTALS(X) \
  X(moving_sum)      \
  X(moving_mean)     \
  X(cusum)
