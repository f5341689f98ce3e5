/* Counter-based random numbers: Philox4x32-10, keyed by the seed, on the counter (block, stream, index). */
#pragma once
#include "base/simd.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The four words of one block, in stream 0. */
void random_block(uint32_t words[4], uint64_t seed, uint64_t index, uint32_t block);

typedef struct {
    uint64_t seed, index;
    uint32_t stream;
} random_source;

/* Draws a word into `a` and one into `b` for each job from `first` on. A block serves two jobs, so `first`
 * must be even, and `jobs` is rounded up to an even number. */
void random_pairs(uint32_t *a, uint32_t *b, random_source source, size_t first, size_t jobs);

/* The same from job 0, for `LANES` consecutive indices. Needs `simd_available`. */
void random_pairs_in_lanes(uint32_t (*a)[LANES], uint32_t (*b)[LANES], random_source source, size_t jobs);

/* The search's random choices. They use no libm, so they are the same with every compiler. For the same
 * reason no expression may draw twice, since C leaves the order open. */
typedef struct {
    uint64_t seed;
    uint64_t block; /* the next to draw */
    uint32_t words[4];
    uint32_t left; /* words not used yet */
} rng;

static inline uint32_t rng_word(rng *self) {
    if (self->left == 0) {
        random_block(self->words, self->seed, self->block, 0);
        self->block++;
        self->left = 4;
    }
    self->left--;
    return self->words[self->left];
}

static inline uint32_t rng_below(rng *self, uint64_t bound) { return (rng_word(self) * bound) >> 32; }

static inline bool rng_one_in(rng *self, uint32_t odds) { return rng_below(self, odds) == 0; }

/* In [0, 1). */
static inline double rng_unit(rng *self) { return rng_word(self) * 0x1p-32; }

/* In [2^-octaves, 1). An octave is the range from one power of two to the next, and all are as likely. */
static inline double rng_scale(rng *self, uint32_t octaves) {
    uint64_t point = (uint64_t)rng_word(self) * octaves;
    uint32_t octave = point >> 32;
    double mantissa = 1 + (uint32_t)point * 0x1p-32;
    return mantissa / (double)(UINT64_C(2) << octave);
}

/* Below `bound`, with small values the likelier. */
static inline uint32_t rng_small(rng *self, uint64_t bound) {
    uint32_t most = rng_below(self, bound);
    return rng_below(self, most + 1);
}
