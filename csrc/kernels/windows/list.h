// The kernels of this folder.
#pragma once

#define SW_WINDOWS(X) \
  X(moving_variance)  \
  X(moving_stdev)     \
  X(moving_min)       \
  X(moving_max)
