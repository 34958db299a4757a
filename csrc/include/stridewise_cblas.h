/* The index type of the stdlib_strided_* functions. They are built for 32 bits, as stdlib's are by
 * default; the functions of stridewise.h take 64. */
#ifndef STRIDEWISE_CBLAS_H
#define STRIDEWISE_CBLAS_H

#include "stridewise.h"

#ifndef CBLAS_INT
#define CBLAS_INT int32_t
#endif

typedef char stridewise_needs_a_32_bit_CBLAS_INT[sizeof(CBLAS_INT) == 4 ? 1 : -1];

#endif
