/* The family `grid` lists every instance of integers once. All with sizes up to m and gaps below m come
 * before any other. */
#pragma once
#include "fuzz/family/family.h"

/* Fills the gaps and sizes of the instance at `index`, which is below FAMILY_MOST_INDICES. */
void grid_instance(int64_t *gap, int64_t *size, size_t jobs, uint64_t index);
