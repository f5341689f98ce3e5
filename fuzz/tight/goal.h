/* What all tight instances are held to: limits on their size, and the flow ratio that is their goal. */
#pragma once
#include "fuzz/adversary.h"
#include "verify/claim.h"

/* The reference engine is quadratic in the jobs, and numbers must stay readable as input. */
enum { TIGHT_MOST_JOBS = 10000, TIGHT_MOST_BITS = ADVERSARY_MOST_BITS };

/* The count, or 0 if it is above `most`. */
static inline size_t count_within(mpz_srcptr count, size_t most) {
    return mpz_cmp_ui(count, most) <= 0 ? mpz_get_ui(count) : 0;
}

/* The surplus is ALG's flow time less `goal` times OPT's. */
void goal_surplus(mpq_ptr surplus, const outcome *outcome, mpq_srcptr goal);

/* Holds if the flow ratio is at least `goal`. Otherwise it is a mismatch, since a formula promised that. */
verdict goal_demand(const outcome *outcome, mpq_srcptr goal, failure *mismatch);
