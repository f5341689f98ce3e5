/* What is put to the test: |ALG(t)| <= bound * |OPT(t)| + additive at every t (Lemma 3.1), and, where
 * there is a flow bound, flow(ALG) <= flow_bound * flow(OPT) (Theorem 1.1). */
#pragma once
#include "sim/policy.h"

typedef struct {
    policy policy; /* which holds epsilon */
    mpq_t bound, additive, flow_bound;
    bool has_flow_bound;
} claim;

/* The user's words. Only `eps` is needed; NULL gives slf, ceil(1/eps), 0, and the bound if additive is 0. */
typedef struct {
    const char *eps, *policy, *bound, *additive, *flow_bound;
} claim_text;

void claim_init(claim *claim);
void claim_clear(claim *claim);

/* A refusal names the command-line option. */
bool claim_parse(claim *claim, const claim_text *text, failure *failure);

/* k = ceil(1/eps). */
void claim_theorem_bound(mpq_ptr k, mpq_srcptr eps);

/* floor(bound * opt + additive): the most jobs that ALG may hold. Stops growing at UINT32_MAX. */
uint32_t claim_allowed_jobs(const claim *claim, uint32_t opt);
