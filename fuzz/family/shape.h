/* The families whose jobs are independent: each job is a function of its own two random words. */
#pragma once
#include "fuzz/family/family.h"

static inline bool shape_covers(family family) { return family <= TIES; }

/* The factor that gives exponential gaps the mean at which the family's sizes make this load. */
uint32_t shape_rate(family family, mpq_srcptr load);

/* Turns random words into gaps and sizes, in place. */
void shape_jobs(const sampler *sampler, uint32_t *gap, uint32_t *size, size_t count);
