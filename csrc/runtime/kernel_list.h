// Every kernel, once. The dispatch table, and the names by which TypeScript finds a kernel, are
// made from this list.
#pragma once

#define SW_KERNELS(X) \
  X(asum)             \
  X(nanasum)          \
  X(nanasumors)       \
  X(nansum)           \
  X(nanmean)          \
  X(nanvariance)      \
  X(nanstdev)         \
  X(nanmin)           \
  X(nanmax)           \
  X(nanrange)         \
  X(summarize)        \
  X(cumin)            \
  X(cumax)            \
  X(cuminabs)         \
  X(cumaxabs)         \
  X(moving_sum)       \
  X(moving_mean)      \
  X(moving_variance)  \
  X(moving_stdev)     \
  X(moving_min)       \
  X(moving_max)       \
  X(moving_quantile)  \
  X(ew_mean)          \
  X(ew_variance)      \
  X(ew_stdev)
