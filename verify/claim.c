#include "verify/claim.h"

#include <string.h>

void claim_init(claim *claim) {
    policy_init(&claim->policy);
    mpq_inits(claim->bound, claim->additive, claim->flow_bound, NULL);
    claim->has_flow_bound = false;
}

void claim_clear(claim *claim) {
    policy_clear(&claim->policy);
    mpq_clears(claim->bound, claim->additive, claim->flow_bound, NULL);
}

void claim_theorem_bound(mpq_ptr k, mpq_srcptr eps) {
    mpz_cdiv_q(mpq_numref(k), mpq_denref(eps), mpq_numref(eps));
    mpz_set_ui(mpq_denref(k), 1);
}

static bool parse_eps(mpq_ptr eps, const char *text, failure *failure) {
    if (!text)
        return failure_set(failure,
                           "--eps is missing; give a number above 0 and at most 1, such as --eps 1/2");
    if (!exact_parse(eps, text, strlen(text), failure))
        return failure_prefix(failure, "--eps: ");
    if (mpq_sgn(eps) <= 0 || mpq_cmp_ui(eps, 1, 1) > 0)
        return failure_set(failure, "--eps: \"%.40s\" is out of range; give a number above 0 and at most 1",
                           text);
    return true;
}

/* Leaves `value` as it is where there is no text. */
static bool parse_bound(mpq_ptr value, const char *option, const char *text, failure *failure) {
    if (text && !exact_parse(value, text, strlen(text), failure))
        return failure_prefix(failure, "%s: ", option);
    if (mpq_sgn(value) < 0)
        return failure_set(failure, "%s: \"%.40s\" is negative; give 0 or more", option, text);
    return true;
}

bool claim_parse(claim *claim, const claim_text *text, failure *failure) {
    mpq_ptr eps = claim->policy.eps;
    if (!parse_eps(eps, text->eps, failure))
        return false;
    if (!policy_parse(&claim->policy, text->policy ? text->policy : "slf", eps, failure))
        return failure_prefix(failure, "--policy: ");
    claim_theorem_bound(claim->bound, eps);
    mpq_set_ui(claim->additive, 0, 1);
    if (!parse_bound(claim->bound, "--bound", text->bound, failure) ||
        !parse_bound(claim->additive, "--additive", text->additive, failure))
        return false;
    mpq_set(claim->flow_bound, claim->bound);
    claim->has_flow_bound = text->flow_bound || !mpq_sgn(claim->additive);
    return parse_bound(claim->flow_bound, "--flow-bound", text->flow_bound, failure);
}

uint32_t claim_allowed_jobs(const claim *claim, uint32_t opt) {
    mpq_t allowed;
    mpq_init(allowed);
    mpq_set_ui(allowed, opt, 1);
    mpq_mul(allowed, allowed, claim->bound);
    mpq_add(allowed, allowed, claim->additive);
    mpz_ptr whole = mpq_numref(allowed);
    mpz_fdiv_q(whole, whole, mpq_denref(allowed));
    uint32_t jobs = mpz_cmp_ui(whole, UINT32_MAX) < 0 ? (uint32_t)mpz_get_ui(whole) : UINT32_MAX;
    mpq_clear(allowed);
    return jobs;
}
