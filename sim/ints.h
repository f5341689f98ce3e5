/* Eight signed 32-bit numbers in one register of AVX2, with the operations that sim/lanes.c needs.
 *
 * Arithmetic wraps. A comparison gives a mask, which has all bits set in each lane where it is true. Masks
 * are combined with `&`, `|` and `~`. */
#pragma once
#include "base/simd.h"

#include <immintrin.h>
#include <stdint.h>

#define SIMD_INLINE static inline __attribute__((always_inline)) SIMD_FUNCTION

typedef __m256i ints;

#define ints_of _mm256_set1_epi32
#define ints_add _mm256_add_epi32
#define ints_sub _mm256_sub_epi32
#define ints_mul _mm256_mullo_epi32
#define ints_min _mm256_min_epi32
#define ints_max _mm256_max_epi32
#define ints_min_unsigned _mm256_min_epu32
#define ints_shift_right _mm256_srli_epi32
#define ints_equal _mm256_cmpeq_epi32
#define ints_less(a, b) _mm256_cmpgt_epi32(b, a)
#define ints_pick(mask, yes, no) _mm256_blendv_epi8(no, yes, mask)
#define ints_load(address) _mm256_loadu_si256((const ints *)(address))
#define ints_store(address, value) _mm256_storeu_si256((ints *)(address), value)

/* `x` where the mask is true, and 0 elsewhere. */
SIMD_INLINE ints ints_where(ints mask, ints x) { return x & mask; }

/* Adds 1 where the mask is true. As a number, a true lane is -1. */
SIMD_INLINE ints ints_count(ints count, ints mask) { return ints_sub(count, mask); }

SIMD_INLINE bool ints_any(ints mask) { return _mm256_testz_si256(mask, mask) == 0; }
SIMD_INLINE bool ints_all(ints mask) { return _mm256_testc_si256(mask, ints_of(-1)) != 0; }

/* One bit for each lane in which the mask is true. */
SIMD_INLINE unsigned ints_to_bits(ints mask) {
    return (unsigned)_mm256_movemask_ps(_mm256_castsi256_ps(mask));
}

SIMD_INLINE int ints_greatest(ints x) {
    enum { SWAP_HALVES = 1, SWAP_PAIRS = 0x4e, SWAP_NEIGHBOURS = 0xb1 };
    x = ints_max(x, _mm256_permute2x128_si256(x, x, SWAP_HALVES));
    x = ints_max(x, _mm256_shuffle_epi32(x, SWAP_PAIRS));
    x = ints_max(x, _mm256_shuffle_epi32(x, SWAP_NEIGHBOURS));
    return _mm256_cvtsi256_si32(x);
}

/* A sum of 64 bits for each lane. */
typedef struct {
    __m256i first_half, second_half;
} long_sums;

/* `x` is taken as unsigned. */
SIMD_INLINE void long_sums_add(long_sums *sums, ints x) {
    sums->first_half = _mm256_add_epi64(sums->first_half, _mm256_cvtepu32_epi64(_mm256_castsi256_si128(x)));
    sums->second_half =
        _mm256_add_epi64(sums->second_half, _mm256_cvtepu32_epi64(_mm256_extracti128_si256(x, 1)));
}

SIMD_INLINE void long_sums_store(uint64_t to[LANES], const long_sums *sums) {
    ints_store(to, sums->first_half);
    ints_store(to + LANES / 2, sums->second_half);
}

/* AVX2 has no division. An exact one is a shift, and a product with the inverse of the divisor's odd factor
 * modulo 2^32. */
typedef struct {
    ints value;
    ints odd_inverse;
    ints most_quotient; /* No exact quotient of a 32-bit number is greater. */
    int twos;           /* The divisor is its odd factor times 2^twos. */
} ints_divisor;

SIMD_INLINE ints_divisor ints_divisor_of(uint32_t value) {
    int twos = __builtin_ctz(value);
    uint32_t odd = value >> twos;
    /* An odd number is its own inverse modulo 8. Each step of Newton's method doubles the correct bits. */
    uint32_t inverse = odd;
    for (int bits = 3; bits < 32; bits *= 2)
        inverse *= 2 - odd * inverse;
    return (ints_divisor){.value = ints_of((int)value),
                          .odd_inverse = ints_of((int)inverse),
                          .most_quotient = ints_of((int)(UINT32_MAX / odd)),
                          .twos = twos};
}

/* Returns the mask of the lanes in which the division is exact. Elsewhere the quotient means nothing. */
SIMD_INLINE ints ints_divide(ints *quotient, ints x, const ints_divisor *divisor) {
    *quotient = ints_mul(ints_shift_right(x, divisor->twos), divisor->odd_inverse);
    ints in_range = ints_equal(ints_min_unsigned(*quotient, divisor->most_quotient), *quotient);
    return in_range & ints_equal(ints_mul(*quotient, divisor->value), x);
}
