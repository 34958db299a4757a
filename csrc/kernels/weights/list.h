// The kernels of this folder.
#pragma once

#define SW_WEIGHTS(X) \
  X(ew_mean)          \
  X(ew_variance)      \
  X(ew_stdev)
