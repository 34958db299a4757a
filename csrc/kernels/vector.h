// The only file that knows an instruction set. `vec` is one register of doubles; + - * / and the
// comparisons act lane by lane, and round as scalars do.
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#if defined(__AVX512F__)
#define WIDTH 8
#define KERNEL(name) sw_##name##_avx512
#define X86(operation) _mm512_##operation
#elif defined(__AVX2__)
#define WIDTH 4
#define KERNEL(name) sw_##name##_avx2
#define X86(operation) _mm256_##operation
#else
#define WIDTH 2
#define KERNEL(name) sw_##name##_baseline
#if defined(__SSE2__)
#define X86(operation) _mm_##operation
#endif
#endif

#if defined(X86)
#include <immintrin.h>
#else
#include <arm_neon.h>
#endif

#define INLINE static inline __attribute__((always_inline, unused))
#define UNROLL _Pragma("clang loop unroll(full)")
#define EACH(i, count) UNROLL for (int i = 0; i < (count); i++)

typedef double vec __attribute__((vector_size(8 * WIDTH)));
// The bits of a vec, or the outcome of a comparison: all ones or all zeros in each lane.
typedef int64_t bits __attribute__((vector_size(8 * WIDTH)));
typedef float floats __attribute__((vector_size(8 * WIDTH)));
typedef float half_floats __attribute__((vector_size(4 * WIDTH)));

#define SIGN_BIT INT64_MIN

INLINE vec splat(double value) {
  vec all;
  EACH(i, WIDTH) all[i] = value;
  return all;
}

INLINE vec load(const void *source) {
  vec v;
  memcpy(&v, source, sizeof v);
  return v;
}

INLINE void store(void *target, vec v) { memcpy(target, &v, sizeof v); }

// WIDTH elements from x[i] on, widened if they are floats (`single`).
INLINE vec load_elements(const void *x, int64_t i, bool single) {
  if (!single) return load((const double *)x + i);
  half_floats narrow;
  memcpy(&narrow, (const float *)x + i, sizeof narrow);
  return __builtin_convertvector(narrow, vec);
}

INLINE void store_elements(void *y, int64_t i, vec v, bool single) {
  half_floats narrow = __builtin_convertvector(v, half_floats);
  if (single) memcpy((float *)y + i, &narrow, sizeof narrow);
  else store((double *)y + i, v);
}

// As store_elements, but past the caches. The address must be a multiple of the bytes stored, and
// end_streaming must follow.
INLINE void stream_elements(void *y, int64_t i, vec v, bool single) {
  half_floats narrow = __builtin_convertvector(v, half_floats);
  if (single) __builtin_nontemporal_store(narrow, (half_floats *)((float *)y + i));
  else __builtin_nontemporal_store(v, (vec *)((double *)y + i));
}

INLINE void end_streaming(void) {
#if defined(X86)
  _mm_sfence();
#endif
}

INLINE bits is_known(vec v) { return (bits)(v == v); }
INLINE vec keep(bits mask, vec v) { return (vec)(mask & (bits)v); }
INLINE vec magnitude(vec v) { return __builtin_elementwise_abs(v); }
INLINE bits is_finite(vec v) { return (bits)(magnitude(v) < splat(__builtin_inf())); }

INLINE vec choose(bits mask, vec yes, vec no) {
  return (vec)((mask & (bits)yes) | (~mask & (bits)no));
}

INLINE bool any_bit(bits v) {
#if defined(__AVX512F__)
  return _mm512_test_epi64_mask((__m512i)v, (__m512i)v) != 0;
#else
  return __builtin_reduce_or(v) != 0;
#endif
}

INLINE vec square_root(vec v) {
#if defined(X86)
  return X86(sqrt_pd)(v);
#else
  return vsqrtq_f64(v);
#endif
}

// a < b ? a : b, so b if either is NaN or both are zeros. With `single` the lanes are floats.
INLINE vec lesser(vec a, vec b, bool single) {
#if defined(X86)
  return single ? (vec)X86(min_ps)((floats)a, (floats)b) : X86(min_pd)(a, b);
#else
  return choose(single ? (bits)((floats)a < (floats)b) : (bits)(a < b), a, b);
#endif
}

// a > b ? a : b, likewise.
INLINE vec greater(vec a, vec b, bool single) {
#if defined(X86)
  return single ? (vec)X86(max_ps)((floats)a, (floats)b) : X86(max_pd)(a, b);
#else
  return choose(single ? (bits)((floats)a > (floats)b) : (bits)(a > b), a, b);
#endif
}

// IEEE 754 minimum: NaN if either is, and -0 below +0.
INLINE vec minimum(vec a, vec b) {
#if defined(X86)
  return (vec)((bits)lesser(a, b, false) | (bits)lesser(b, a, false));
#else
  return vminq_f64(a, b);
#endif
}

// a - b, with the same bits, but on the multiplier ports, which a run of additions leaves idle on
// AMD cores. The product with -1 is exact; the empty asm keeps the compiler from undoing it.
INLINE vec subtract_aside(vec a, vec b) {
#if defined(__FMA__)
  vec minus_one = splat(-1);
  __asm__("" : "+v"(minus_one));
  return __builtin_elementwise_fma(b, minus_one, a);
#else
  return a - b;
#endif
}

// Lane i takes the value of lane i ^ distance.
INLINE vec swap_lanes(vec v, int distance) {
  vec moved;
  EACH(i, WIDTH) moved[i] = v[i ^ distance];
  return moved;
}

// Lane i takes the value of lane i - distance; the first lanes take that of lane 0.
INLINE vec shift_lanes(vec v, int distance) {
  vec moved;
  EACH(i, WIDTH) moved[i] = v[i < distance ? 0 : i - distance];
  return moved;
}

// Exchanges rows and lanes.
INLINE void transpose(vec rows[WIDTH]) {
  UNROLL for (int distance = 1; distance < WIDTH; distance *= 2) {
    EACH(row, WIDTH) {
      if (row & distance) continue;
      vec a = rows[row], b = rows[row + distance], low, high;
      EACH(i, WIDTH) {
        low[i] = i & distance ? b[i ^ distance] : a[i];
        high[i] = i & distance ? b[i] : a[i ^ distance];
      }
      rows[row] = low;
      rows[row + distance] = high;
    }
  }
}
