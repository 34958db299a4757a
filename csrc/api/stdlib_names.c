#include "stdlib/blas/ext/base/dnanasum.h"
#include "stdlib/blas/ext/base/dnanasumors.h"

#define STDLIB_NAMES(name)                                                                    \
  double stdlib_strided_##name(const CBLAS_INT N, const double *X, const CBLAS_INT strideX) { \
    return stridewise_##name(N, X, strideX, strideX < 0 ? (1 - (int64_t)N) * strideX : 0);    \
  }                                                                                           \
  double stdlib_strided_##name##_ndarray(const CBLAS_INT N, const double *X,                  \
                                         const CBLAS_INT strideX, const CBLAS_INT offsetX) {  \
    return stridewise_##name(N, X, strideX, offsetX);                                         \
  }

STDLIB_NAMES(dnanasum)
STDLIB_NAMES(dnanasumors)
