/* Philox4x32-10, from Random123 and again in AVX2. */
#include "fuzz/random.h"

#include <Random123/philox.h>
#include <assert.h>
#include <string.h>

static philox4x32_ctr_t philox(random_source source, uint32_t block) {
    philox4x32_ctr_t counter = {
        {block, source.stream, (uint32_t)source.index, (uint32_t)(source.index >> 32)}};
    philox4x32_key_t key = {{(uint32_t)source.seed, (uint32_t)(source.seed >> 32)}};
    return philox4x32(counter, key);
}

void random_block(uint32_t words[4], uint64_t seed, uint64_t index, uint32_t block) {
    philox4x32_ctr_t drawn = philox((random_source){seed, index, 0}, block);
    memcpy(words, drawn.v, sizeof drawn.v);
}

void random_pairs(uint32_t *a, uint32_t *b, random_source source, size_t first, size_t jobs) {
    assert(first % 2 == 0);
    for (size_t j = 0; j < jobs; j += 2) {
        philox4x32_ctr_t drawn = philox(source, (uint32_t)((first + j) / 2));
        a[j] = drawn.v[0];
        b[j] = drawn.v[1];
        a[j + 1] = drawn.v[2];
        b[j + 1] = drawn.v[3];
    }
}

#if SIMD_BUILT
#include <immintrin.h>

/* Random123 has no vector form. This one keeps a word in the low half of each 64 bits, where AVX2 multiplies,
 * and lets the high halves hold anything. So one vector serves the even lanes, and another the odd ones. */
#define SIMD_INLINE SIMD_FUNCTION static inline __attribute__((always_inline))

enum { ROUNDS = 10, ODD_LANES = 0xaa };

SIMD_INLINE void set_counter(__m256i x[4], size_t block, uint32_t stream, __m256i index) {
    x[0] = _mm256_set1_epi32((int)block);
    x[1] = _mm256_set1_epi32((int)stream);
    x[2] = index;
    x[3] = _mm256_srli_epi64(index, 32);
}

SIMD_INLINE void philox_round(__m256i x[4], const __m256i key[2]) {
    __m256i first = _mm256_mul_epu32(x[0], _mm256_set1_epi64x(PHILOX_M4x32_0));
    __m256i second = _mm256_mul_epu32(x[2], _mm256_set1_epi64x(PHILOX_M4x32_1));
    x[0] = _mm256_srli_epi64(second, 32) ^ x[1] ^ key[0];
    x[1] = second;
    x[2] = _mm256_srli_epi64(first, 32) ^ x[3] ^ key[1];
    x[3] = first;
}

SIMD_INLINE void store_lanes(uint32_t lanes[LANES], __m256i even, __m256i odd) {
    _mm256_storeu_si256((__m256i *)lanes, _mm256_blend_epi32(even, _mm256_slli_epi64(odd, 32), ODD_LANES));
}

SIMD_FUNCTION void random_pairs_in_lanes(uint32_t (*a)[LANES], uint32_t (*b)[LANES], random_source source,
                                         size_t jobs) {
    __m256i first_index = _mm256_set1_epi64x((int64_t)source.index);
    __m256i even_indices = _mm256_add_epi64(first_index, _mm256_setr_epi64x(0, 2, 4, 6));
    __m256i odd_indices = _mm256_add_epi64(first_index, _mm256_setr_epi64x(1, 3, 5, 7));
    __m256i keys[ROUNDS][2];
    for (uint32_t round = 0; round < ROUNDS; round++) {
        keys[round][0] = _mm256_set1_epi32((int)((uint32_t)source.seed + round * PHILOX_W32_0));
        keys[round][1] = _mm256_set1_epi32((int)((uint32_t)(source.seed >> 32) + round * PHILOX_W32_1));
    }
    for (size_t j = 0; j < jobs; j += 2) {
        __m256i even[4], odd[4];
        set_counter(even, j / 2, source.stream, even_indices);
        set_counter(odd, j / 2, source.stream, odd_indices);
#pragma GCC unroll 10
        for (int round = 0; round < ROUNDS; round++) {
            philox_round(even, keys[round]);
            philox_round(odd, keys[round]);
        }
        store_lanes(a[j], even[0], odd[0]);
        store_lanes(b[j], even[1], odd[1]);
        store_lanes(a[j + 1], even[2], odd[2]);
        store_lanes(b[j + 1], even[3], odd[3]);
    }
}

#else

void random_pairs_in_lanes(uint32_t (*a)[LANES], uint32_t (*b)[LANES], random_source source, size_t jobs) {
    (void)a;
    (void)b;
    (void)source;
    (void)jobs;
    __builtin_trap();
}

#endif
