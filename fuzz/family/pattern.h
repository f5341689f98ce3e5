/* The families that follow a pattern. Each fills `sampler->jobs` gaps and sizes, all at most 2^53. */
#pragma once
#include "fuzz/family/family.h"

/* Equal jobs, one every 1 - eps of their size; perturbed. */
void pattern_staircase(const sampler *sampler, int64_t *gap, int64_t *size, uint64_t index);

/* Rounds of k equal jobs, each round smaller, then a back-to-back stream; perturbed. */
void pattern_nested(const sampler *sampler, int64_t *gap, int64_t *size, uint64_t index);

/* Every integer instance once: all with sizes up to m and gaps below m come before any other. */
void pattern_grid(const sampler *sampler, int64_t *gap, int64_t *size, uint64_t index);
