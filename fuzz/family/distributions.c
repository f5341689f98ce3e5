/* Turns random words into gaps and sizes. Polynomials stand in for tables, and nothing branches, so that the
 * compiler turns each loop into vector code. */
#include "fuzz/family/distributions.h"
#include "base/simd.h"

#define INLINE static inline __attribute__((always_inline))

/* A fraction has 16 bits after the point, and a rate has 12. */
enum { POINT = 16, ONE = 1 << POINT, RATE_POINT = 12 };
#define LN_2 UINT64_C(0xb17217f8) /* times 2^32 */

/* The sizes of `geometric` are the first DOUBLINGS powers of two. */
enum { MEAN_SIZE = 1000, DOUBLINGS = 13 };

uint32_t distribution_gap_rate(family family, mpq_srcptr load) {
    /* The mean size is total / count. */
    uint64_t total = family == GEOMETRIC ? (1 << DOUBLINGS) - 1 : MEAN_SIZE;
    uint64_t count = family == GEOMETRIC ? DOUBLINGS : 1;
    SCOPED(mpz_t, rate, divisor);
    mpz_mul_ui(rate, mpq_denref(load), LN_2 * total);
    mpz_mul_ui(divisor, mpq_numref(load), count << (32 - RATE_POINT));
    mpz_fdiv_q(rate, rate, divisor);
    return (uint32_t)mpz_get_ui(rate);
}

INLINE uint32_t times(uint32_t x, uint32_t fraction) { return (x * fraction) >> POINT; }

/* 1 for 0, and 0 for any other value below 2^31: only 0 borrows from the top bit. */
INLINE uint32_t one_if_zero(uint32_t value) { return (value - 1) >> 31; }

/* -log2(word / 2^32), within 0.0003. */
INLINE uint32_t minus_log2(uint32_t word) {
    /* A binary search counts the leading zeros, and shifts them out. */
    uint32_t zeros = 0;
    word |= 1;
#pragma GCC unroll 5
    for (int bit = 4; bit >= 0; bit--) {
        uint32_t leading_bits = word >> (32 - (1 << bit));
        uint32_t shift = one_if_zero(leading_bits) << bit;
        word <<= shift;
        zeros += shift;
    }
    /* What is left is 1 + x, and log2(1 + x) is about x + x (1 - x) times a fitted quadratic. */
    uint32_t x = (word >> (31 - POINT)) & (ONE - 1);
    uint32_t y = ONE - x;
    uint32_t quadratic = 18385 + times(y, 5141 + times(y, 5266));
    uint32_t correction = (times(x, y) * quadratic + 3 * ONE / 4) >> POINT;
    return (zeros + 1) * ONE - x - correction;
}

/* The mean is rate / ln 2, doubled so many times. */
INLINE uint32_t exponential(uint32_t word, uint32_t rate, int doublings) {
    int point = POINT + RATE_POINT - doublings;
    uint64_t half = UINT64_C(1) << (point - 1);
    return (uint32_t)(((uint64_t)minus_log2(word) * rate + half) >> point);
}

INLINE uint32_t exponential_size(uint32_t word) {
    uint32_t rate = (uint32_t)((MEAN_SIZE * LN_2) >> (32 - RATE_POINT));
    uint32_t size = exponential(word, rate, 0);
    return size + one_if_zero(size);
}

/* Pareto's distribution of shape 3/2: the least size, 1000/3, times 2 to the power 2/3 of minus_log2. */
INLINE uint32_t pareto_size(uint32_t word) {
    enum { LEAST_POINT = 6, LEAST_SIZE = (MEAN_SIZE << LEAST_POINT) / 3 };
    uint32_t exponent = minus_log2(word) * 2 / 3;
    uint32_t doublings = exponent >> POINT;
    /* For the fraction x, 2^x is about 1 + x - x (1 - x) times a fitted quadratic. */
    uint32_t x = exponent & (ONE - 1);
    uint32_t quadratic = 20116 + times(x, 4295 + times(x, 897));
    uint32_t mantissa = ONE + x - times(times(x, ONE - x), quadratic);
    return (mantissa * LEAST_SIZE) >> (POINT + LEAST_POINT - doublings);
}

/* Uses only the high half of the word. */
INLINE uint32_t uniform_below(uint32_t word, uint32_t bound) { return times(word >> POINT, bound); }

/* Nine in ten are from 50 to 150, and the others from 8600 to 9600. */
INLINE uint32_t bimodal_size(uint32_t word) {
    bool large = (word & (ONE - 1)) < ONE / 10;
    return large ? 8600 + uniform_below(word, 1001) : 50 + uniform_below(word, 101);
}

INLINE uint32_t geometric_size(uint32_t word) { return 1U << uniform_below(word, DOUBLINGS); }

/* One gap in eight is eight times as long as usual, and the others are 0. */
INLINE uint32_t burst_gap(uint32_t word, uint32_t rate) {
    enum { THREE_LOW_BITS = 0xe };
    return exponential(word, rate, 3) * one_if_zero(word & THREE_LOW_BITS);
}

/* One of the eight hexadecimal digits of `choices`. */
INLINE uint32_t one_of(uint32_t word, uint32_t choices) {
    uint32_t digit = word >> 29;
    return (choices >> (4 * digit)) & 0xf;
}

#define TIE_GAPS 0x86432100
#define TIE_SIZES 0x86443221

/* Each family has a loop of its own, so that no choice is made inside one. */
INLINE void apply(const sampler *sampler, uint32_t *restrict gap, uint32_t *restrict size, size_t count) {
    uint32_t rate = sampler->gap_rate;
    switch (sampler->family) {
    case POISSON:
        for (size_t i = 0; i < count; i++) {
            gap[i] = exponential(gap[i], rate, 0);
            size[i] = exponential_size(size[i]);
        }
        break;
    case PARETO:
        for (size_t i = 0; i < count; i++) {
            gap[i] = exponential(gap[i], rate, 0);
            size[i] = pareto_size(size[i]);
        }
        break;
    case BIMODAL:
        for (size_t i = 0; i < count; i++) {
            gap[i] = exponential(gap[i], rate, 0);
            size[i] = bimodal_size(size[i]);
        }
        break;
    case BATCH:
        for (size_t i = 0; i < count; i++) {
            gap[i] = 0;
            size[i] = exponential_size(size[i]);
        }
        break;
    case BURSTS:
        for (size_t i = 0; i < count; i++) {
            gap[i] = burst_gap(gap[i], rate);
            size[i] = exponential_size(size[i]);
        }
        break;
    case GEOMETRIC:
        for (size_t i = 0; i < count; i++) {
            gap[i] = exponential(gap[i], rate, 0);
            size[i] = geometric_size(size[i]);
        }
        break;
    default:
        assert(sampler->family == TIES);
        for (size_t i = 0; i < count; i++) {
            gap[i] = one_of(gap[i], TIE_GAPS);
            size[i] = one_of(size[i], TIE_SIZES);
        }
    }
}

/* The same code, compiled for the wider vectors. */
static SIMD_FUNCTION void apply_with_simd(const sampler *sampler, uint32_t *gap, uint32_t *size,
                                          size_t count) {
    apply(sampler, gap, size, count);
}

void distribution_apply(const sampler *sampler, uint32_t *gap, uint32_t *size, size_t count) {
    if (simd_available())
        apply_with_simd(sampler, gap, size, count);
    else
        apply(sampler, gap, size, count);
}
