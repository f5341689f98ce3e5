/* Counter-based random numbers (Philox4x32-10). */
#pragma once
#include <stdint.h>

/* The four words of one block of the stream for (seed, index). */
void random_block(uint32_t words[4], uint64_t seed, uint64_t index, uint32_t block);
