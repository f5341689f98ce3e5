/* AVX2, chosen at run time. Without it, and on other processors, the scalar code gives the same results. */
#pragma once
#include <stdbool.h>

enum { LANES = 8 }; /* The 32-bit numbers in one register. */

/* A SIMD_FUNCTION is compiled for AVX2, so it may be called only where `simd_available`. */
#ifdef __x86_64__
#define SIMD_BUILT 1
#define SIMD_FUNCTION __attribute__((target("avx2")))
static inline bool simd_available(void) { return __builtin_cpu_supports("avx2"); }
#else
#define SIMD_BUILT 0
#define SIMD_FUNCTION
static inline bool simd_available(void) { return false; }
#endif
