// Which instruction sets this machine can run, and the kernels of each.
#include "dispatch.h"

#define BASELINE(name) sw_##name##_baseline,

#if defined(__x86_64__)
#include <cpuid.h>

static unsigned supported = 1u << STRIDEWISE_BASELINE;

#define AVX2(name) sw_##name##_avx2,
#define AVX512(name) sw_##name##_avx512,

sw_kernel *const sw_table[STRIDEWISE_NEON + 1][SW_KERNEL_COUNT] = {
    [STRIDEWISE_BASELINE] = {SW_KERNELS(BASELINE)},
    [STRIDEWISE_AVX2] = {SW_KERNELS(AVX2)},
    [STRIDEWISE_AVX512] = {SW_KERNELS(AVX512)},
};

static bool has_all(unsigned flags, unsigned wanted) { return (flags & wanted) == wanted; }

// CPUID says what the processor has; XGETBV says which registers the system saves.
__attribute__((constructor)) static void detect(void) {
  enum { SAVES_YMM = 0x06, SAVES_ZMM = 0xe6 };
  unsigned a, b, c, d, saved;
  if (!__get_cpuid(1, &a, &b, &c, &d) || !has_all(c, bit_OSXSAVE | bit_AVX | bit_FMA)) return;
  __asm__ volatile("xgetbv" : "=a"(saved), "=d"(d) : "c"(0));
  if (!__get_cpuid_count(7, 0, &a, &b, &c, &d)) return;
  if (!has_all(saved, SAVES_YMM) || !has_all(b, bit_AVX2)) return;
  supported |= 1u << STRIDEWISE_AVX2;
  if (has_all(saved, SAVES_ZMM) && has_all(b, bit_AVX512F | bit_AVX512DQ | bit_AVX512VL)) {
    supported |= 1u << STRIDEWISE_AVX512;
  }
}
#else
sw_kernel *const sw_table[STRIDEWISE_NEON + 1][SW_KERNEL_COUNT] = {
    [STRIDEWISE_NEON] = {SW_KERNELS(BASELINE)},
};

// Every AArch64 processor has NEON.
static const unsigned supported = 1u << STRIDEWISE_NEON;
#endif

bool sw_supports(int isa) { return isa >= 0 && isa <= STRIDEWISE_NEON && (supported >> isa & 1); }

stridewise_isa sw_best_isa(void) { return (stridewise_isa)(31 - __builtin_clz(supported)); }
