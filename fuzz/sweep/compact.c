/* Reduces outcomes modulo a prime, and hashes them. Stored digests depend on every bit of this. */
#include "fuzz/sweep/compact.h"
#include "base/memory.h"

#define XXH_INLINE_ALL
#include <endian.h>
#include <string.h>
#include <xxhash.h>

#define PRIME_BITS 61
#define PRIME ((UINT64_C(1) << PRIME_BITS) - 1)

/* 2^61 is 1 modulo the prime, so a number is congruent to the sum of its digits in that base.
 * The product must be below 2^125. */
static uint64_t multiply_modulo(uint64_t a, uint64_t b) {
    unsigned __int128 product = (unsigned __int128)a * b;
    uint64_t low = (uint64_t)product & PRIME;
    uint64_t middle = (uint64_t)(product >> PRIME_BITS) & PRIME;
    uint64_t high = (uint64_t)(product >> 2 * PRIME_BITS);
    uint64_t sum = low + middle + high;
    sum = (sum & PRIME) + (sum >> PRIME_BITS);
    return sum >= PRIME ? sum - PRIME : sum;
}

/* This is the extended algorithm of Euclid. It gives 1 for 0, so that a fraction whose denominator is a
 * multiple of the prime counts as its numerator. */
static uint64_t invert(uint64_t value) {
    uint64_t larger = PRIME;
    uint64_t smaller = value;
    int64_t larger_factor = 0; /* Each of the two numbers is its factor times `value`, modulo the prime. */
    int64_t smaller_factor = 1;
    while (smaller > 1) {
        uint64_t rest = larger % smaller;
        int64_t rest_factor = larger_factor - (int64_t)(larger / smaller) * smaller_factor;
        larger = smaller;
        larger_factor = smaller_factor;
        smaller = rest;
        smaller_factor = rest_factor;
    }
    return smaller_factor < 0 ? (uint64_t)smaller_factor + PRIME : (uint64_t)smaller_factor;
}

static uint64_t cached_inverse(uint64_t value, inverse_cache *cache) {
    size_t slot = value % CACHED_INVERSES;
    if (cache->slots[slot].value != value || value == 0) { /* An empty slot looks like that of 0. */
        cache->slots[slot].value = value;
        cache->slots[slot].inverse = invert(value);
    }
    return cache->slots[slot].inverse;
}

static uint64_t reduce_integer(mpz_srcptr value) {
    return mpz_size(value) <= 1 ? mpz_get_ui(value) % PRIME : mpz_fdiv_ui(value, PRIME);
}

static uint64_t reduce_fraction(mpq_srcptr value, inverse_cache *cache) {
    uint64_t numerator = reduce_integer(mpq_numref(value));
    uint64_t denominator = reduce_integer(mpq_denref(value));
    if (denominator == 1)
        return numerator;
    return multiply_modulo(numerator, cached_inverse(denominator, cache));
}

static bool fits_two_words(mpq_srcptr value) {
    return mpz_size(mpq_numref(value)) == 1 && mpz_size(mpq_denref(value)) == 1;
}

static unsigned __int128 cross_product(mpq_srcptr a, mpq_srcptr b) {
    return (unsigned __int128)mpz_get_ui(mpq_numref(a)) * mpz_get_ui(mpq_denref(b));
}

/* A flow ratio is at most the number of jobs, so the result fits. */
static uint64_t fixed_point_ratio(mpq_srcptr alg, mpq_srcptr opt) {
    if (fits_two_words(alg) && fits_two_words(opt)) {
        unsigned __int128 numerator = cross_product(alg, opt);
        if (numerator >> (128 - RATIO_POINT) == 0)
            return (uint64_t)((numerator << RATIO_POINT) / cross_product(opt, alg));
    }
    SCOPED(mpz_t, numerator, denominator);
    mpz_mul(numerator, mpq_numref(alg), mpq_denref(opt));
    mpz_mul(denominator, mpq_numref(opt), mpq_denref(alg));
    mpz_mul_2exp(numerator, numerator, RATIO_POINT);
    mpz_fdiv_q(numerator, numerator, denominator);
    return mpz_get_ui(numerator);
}

compact_outcome compact_from_outcome(const outcome *outcome, inverse_cache *cache) {
    return (compact_outcome){.flow_alg = reduce_fraction(outcome->flow_alg, cache),
                             .flow_opt = reduce_fraction(outcome->flow_opt, cache),
                             .flow_ratio = fixed_point_ratio(outcome->flow_alg, outcome->flow_opt),
                             .peak_alg = outcome->peak.alg,
                             .peak_opt = outcome->peak.opt,
                             .events = outcome->events};
}

compact_outcome compact_from_batch(const batch_outcomes *outcomes, int place, inverse_cache *cache) {
    uint64_t alg = outcomes->flow_alg[place];
    uint64_t opt = outcomes->flow_opt[place];
    uint64_t inverse = cached_inverse(outcomes->scale, cache);
    return (compact_outcome){.flow_alg = multiply_modulo(alg, inverse),
                             .flow_opt = multiply_modulo(opt, inverse),
                             .flow_ratio = (uint64_t)(((unsigned __int128)alg << RATIO_POINT) / opt),
                             .peak_alg = outcomes->peak_alg[place],
                             .peak_opt = outcomes->peak_opt[place],
                             .events = outcomes->events[place]};
}

bool compact_equal(const compact_outcome *a, const compact_outcome *b) {
    return memcmp(a, b, sizeof *a) == 0;
}

uint64_t compact_hash(const compact_outcome *compact, uint64_t key, uint64_t index) {
    const uint64_t words[] = {htole64(index),
                              htole64(compact->flow_alg),
                              htole64(compact->flow_opt),
                              htole64(compact->peak_alg),
                              htole64(compact->peak_opt),
                              htole64(compact->events)};
    return XXH3_64bits_withSeed(words, sizeof words, key);
}
