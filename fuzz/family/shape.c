/* Polynomials stand in for tables, and nothing branches, so that the compiler turns each loop into vector
 * code. Fractions have 16 bits; the logarithm is within 0.0003. */
#include "fuzz/family/shape.h"

#define INLINE static inline __attribute__((always_inline))

enum { ONE = 1 << 16, RATE_POINT = 12, MEAN_SIZE = 1000, DOUBLINGS = 13 };
#define LN_2 UINT64_C(0xb17217f8) /* times 2^32 */

uint32_t shape_rate(family family, mpq_srcptr load) {
    mpz_t rate, divisor;
    mpz_inits(rate, divisor, NULL);
    mpz_mul_ui(rate, mpq_denref(load), LN_2 * (family == GEOMETRIC ? (1 << DOUBLINGS) - 1 : MEAN_SIZE));
    mpz_mul_ui(divisor, mpq_numref(load), (family == GEOMETRIC ? DOUBLINGS : 1UL) << (32 - RATE_POINT));
    mpz_fdiv_q(rate, rate, divisor);
    uint32_t result = (uint32_t)mpz_get_ui(rate);
    mpz_clears(rate, divisor, NULL);
    return result;
}

INLINE uint32_t times(uint32_t x, uint32_t fraction) { return x * fraction >> 16; }

/* -log2(word / 2^32). */
INLINE uint32_t minus_log2(uint32_t word) {
    uint32_t zeros = 0;
    word |= 1;
#pragma GCC unroll 5
    for (int bit = 4; bit >= 0; bit--) {
        uint32_t shift =
            ((word >> (32 - (1 << bit))) - 1) >> 31 << bit; /* 2^bit, if so many leading bits are 0 */
        word <<= shift, zeros += shift;
    }
    uint32_t x = word >> 15 & (ONE - 1), y = ONE - x;
    uint32_t bow = 18385 + times(y, 5141 + times(y, 5266));
    return (zeros + 1) * ONE - x - ((times(x, y) * bow + 3 * ONE / 4) >> 16);
}

INLINE uint32_t exponential(uint32_t word, uint32_t rate, int doublings) {
    int point = 16 + RATE_POINT - doublings;
    return (uint32_t)(((uint64_t)minus_log2(word) * rate + (UINT64_C(1) << (point - 1))) >> point);
}

INLINE uint32_t exponential_size(uint32_t word) {
    uint32_t size = exponential(word, (uint32_t)(MEAN_SIZE * LN_2 >> (32 - RATE_POINT)), 0);
    return size + ((size - 1) >> 31); /* at least 1 */
}

/* Shape 3/2, from 1000/3 up: that times 2 to the power 2/3 of minus_log2. */
INLINE uint32_t pareto_size(uint32_t word) {
    uint32_t power = minus_log2(word) * 2 / 3, x = power & (ONE - 1);
    uint32_t bow = 20116 + times(x, 4295 + times(x, 897));
    uint32_t mantissa = ONE + x - times(times(x, ONE - x), bow);
    return mantissa * 21333 >> (22 - (power >> 16));
}

INLINE uint32_t below(uint32_t word, uint32_t bound) { return times(word >> 16, bound); }

/* Nine in ten from 50 to 150, the others from 8600 to 9600. */
INLINE uint32_t bimodal_size(uint32_t word) {
    return (word & (ONE - 1)) < ONE / 10 ? 8600 + below(word, 1001) : 50 + below(word, 101);
}

/* One of the eight hexadecimal digits of `choices`. */
INLINE uint32_t one_of(uint32_t word, uint32_t choices) { return choices >> (word >> 29) * 4 & 15; }

#define EACH_JOB(gap_of_word, size_of_word)                                                                  \
    for (size_t i = 0; i < count; i++)                                                                       \
    gap[i] = (gap_of_word), size[i] = (size_of_word)

INLINE void shape(const sampler *sampler, uint32_t *restrict gap, uint32_t *restrict size, size_t count) {
    uint32_t rate = sampler->gap_rate;
    if (sampler->family == POISSON)
        EACH_JOB(exponential(gap[i], rate, 0), exponential_size(size[i]));
    else if (sampler->family == PARETO)
        EACH_JOB(exponential(gap[i], rate, 0), pareto_size(size[i]));
    else if (sampler->family == BIMODAL)
        EACH_JOB(exponential(gap[i], rate, 0), bimodal_size(size[i]));
    else if (sampler->family == BATCH)
        EACH_JOB(0, exponential_size(size[i]));
    else if (sampler->family == BURSTS) /* one gap in eight, eight times as long */
        EACH_JOB(exponential(gap[i], rate, 3) * !(gap[i] & 14), exponential_size(size[i]));
    else if (sampler->family == GEOMETRIC)
        EACH_JOB(exponential(gap[i], rate, 0), 1U << below(size[i], DOUBLINGS));
    else
        EACH_JOB(one_of(gap[i], 0x86432100), one_of(size[i], 0x86443221));
}

static SIMD_FUNCTION void shape_in_vectors(const sampler *sampler, uint32_t *gap, uint32_t *size,
                                           size_t count) {
    shape(sampler, gap, size, count);
}

void shape_jobs(const sampler *sampler, uint32_t *gap, uint32_t *size, size_t count) {
    if (simd_available())
        shape_in_vectors(sampler, gap, size, count);
    else
        shape(sampler, gap, size, count);
}
