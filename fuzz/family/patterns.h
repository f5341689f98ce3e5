/* The families that follow a known hard pattern, with random noise. Each function fills `sampler->jobs` gaps
 * and sizes, which are all at most 2^53. */
#pragma once
#include "fuzz/family/family.h"

/* Equal jobs, one every 1 - eps of their size. */
void pattern_staircase(const sampler *sampler, int64_t *gap, int64_t *size, uint64_t index);

/* Rounds of k = ceil(1/eps) equal jobs, each round smaller than the last, and then jobs back to back. */
void pattern_nested(const sampler *sampler, int64_t *gap, int64_t *size, uint64_t index);
