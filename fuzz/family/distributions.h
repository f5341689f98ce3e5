/* The families whose jobs are independent: each job's gap and size are a function of its own two random
 * words. A gap is the time from the release before. */
#pragma once
#include "fuzz/family/family.h"

static inline bool family_has_independent_jobs(family family) { return family <= TIES; }

/* The factor that gives exponential gaps the mean at which the family's sizes make this load. */
uint32_t distribution_gap_rate(family family, mpq_srcptr load);

/* Turns `count` pairs of random words into gaps and sizes, in place. */
void distribution_apply(const sampler *sampler, uint32_t *gap, uint32_t *size, size_t count);
