/* The search's random choices. They use no libm, so they are the same with every compiler; for that, too,
 * no expression throws twice, as C leaves the order open. */
#pragma once
#include "fuzz/random.h"

#include <stdbool.h>

typedef struct {
    uint64_t seed, block;
    uint32_t words[4], left;
} dice;

static inline uint32_t dice_word(dice *self) {
    if (!self->left) {
        random_block(self->words, self->seed, self->block++, 0);
        self->left = 4;
    }
    return self->words[--self->left];
}

static inline uint32_t dice_below(dice *self, uint64_t bound) { return dice_word(self) * bound >> 32; }

static inline bool dice_one_in(dice *self, uint32_t odds) { return !dice_below(self, odds); }

/* In [0, 1). */
static inline double dice_unit(dice *self) { return dice_word(self) * 0x1p-32; }

/* In [2^-octaves, 1), with each octave as likely as the others. */
static inline double dice_scale(dice *self, uint32_t octaves) {
    uint64_t point = (uint64_t)dice_word(self) * octaves;
    return (1 + (uint32_t)point * 0x1p-32) / (double)(UINT64_C(2) << (point >> 32));
}

/* Below `bound`, with small values the likelier. */
static inline uint32_t dice_small(dice *self, uint64_t bound) {
    return dice_below(self, dice_below(self, bound) + 1);
}
