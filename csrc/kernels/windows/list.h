// The kernels of this folder.
#pragma once

#define SW_WINDOWS(X)   \
  X(moving_variance)    \
  X(moving_stdev)       \
  X(moving_min)         \
  X(moving_max)         \
  X(moving_covariance)  \
  X(moving_correlation) \
  X(timed_variance)     \
  X(timed_stdev)        \
  X(timed_min)          \
  X(timed_max)
