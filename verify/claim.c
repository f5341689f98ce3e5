/* What a claim admits, what it allows, and whether an outcome breaks it. */
#include "verify/claim.h"

#include <math.h>

bool claim_is_vacuous(const claim *claim, size_t jobs) {
    if (claim_is_empty(claim) || !claim_allows(claim, jobs, 1))
        return false;
    return !claim->has_flow_bound || mpq_cmp_ui(claim->flow_bound, jobs, 1) >= 0;
}

void claim_theorem_bound(mpq_ptr k, mpq_srcptr eps) {
    mpz_cdiv_q(mpq_numref(k), mpq_denref(eps), mpq_numref(eps));
    mpz_set_ui(mpq_denref(k), 1);
}

static bool admits_release(const instance *instance, size_t job, failure *failure) {
    SCOPED(mpz_t, release);
    instance_release_ticks(release, instance, job);
    if (mpz_sgn(release) != 0)
        return failure_set(
            failure, "is not released at 0, as --batch demands; leave that out, or set each release to 0");
    return true;
}

static bool admits_prediction(const claim *claim, const instance *instance, size_t job, failure *failure) {
    SCOPED(mpq_t, error, size);
    instance_prediction(error, instance, job);
    instance_size(size, instance, job);
    mpq_div(error, error, size);
    if (mpq_cmp(error, claim->least_error) < 0 || mpq_cmp(error, claim->most_error) > 0)
        return failure_set(
            failure, "has a prediction of %.6g times its size, outside --error; widen that, or leave it out",
            mpq_get_d(error));
    return true;
}

static bool admits_job(const claim *claim, const instance *instance, size_t job, failure *failure) {
    if (claim->batch && !admits_release(instance, job, failure))
        return false;
    if (claim->has_error && !admits_prediction(claim, instance, job, failure))
        return false;
    return true;
}

bool claim_admits(const claim *claim, const instance *instance, failure *failure) {
    if (instance->predicted && !claim->policy.predicts)
        return failure_set(failure, "the jobs have predictions, and the policy uses none; leave them out");
    if (!instance->predicted && claim->policy.predicts)
        return failure_set(failure, "the policy uses predictions, and the jobs have none; give each one");
    if (!claim->batch && !claim->has_error)
        return true;
    for (size_t j = 0; j < instance->jobs; j++)
        if (!admits_job(claim, instance, j, failure))
            return failure_prefix(failure, "job %zu ", instance_row(instance, j) + 1);
    return true;
}

/* What is said of the paper's proof, to refuse an audit; or NULL. */
static const char *why_no_audit(const claim *claim) {
    if (mpq_sgn(claim->policy.eps) == 0)
        return "needs an eps above 0; give one";
    if (policy_is_fast(&claim->policy))
        return "is about a machine of OPT's speed; leave out --speed";
    if (claim->policy.predicts)
        return "knows no predictions; give a policy without them";
    if (!claim->has_bound)
        return "is of the local claim; give a --bound, or leave that out";
    return NULL;
}

bool claim_can_be_audited(const claim *claim, failure *failure) {
    const char *cause = why_no_audit(claim);
    if (cause != NULL)
        return failure_set(failure, "an audit follows the paper's proof, which %s", cause);
    return true;
}

mpq_srcptr claim_safe_ratio(const claim *claim, measure measure) {
    if (measure == LOCAL)
        return claim->has_bound ? claim->bound : NULL;
    return claim->has_flow_bound ? claim->flow_bound : NULL;
}

/* OPT holds at least the local ratio's denominator, and more jobs only make the additive term count less. */
bool claim_forbids_ratio(const claim *claim, measure measure, mpq_srcptr ratio) {
    if (measure == FLOW)
        return claim->has_flow_bound && mpq_cmp(ratio, claim->flow_bound) > 0;
    if (mpz_cmp_ui(mpq_denref(ratio), UINT32_MAX) > 0)
        return true;
    uint32_t opt = (uint32_t)mpz_get_ui(mpq_denref(ratio));
    return mpz_cmp_ui(mpq_numref(ratio), claim_allowed_jobs(claim, opt)) > 0;
}

measure outcome_violated(const outcome *outcome, const claim *claim) {
    if (outcome->violation.alg > 0)
        return LOCAL;
    if (!claim->has_flow_bound)
        return NEITHER;
    SCOPED(mpq_t, allowed);
    mpq_mul(allowed, claim->flow_bound, outcome->flow_opt);
    return mpq_cmp(outcome->flow_alg, allowed) > 0 ? FLOW : NEITHER;
}

bool outcome_is_possible(const outcome *outcome, const claim *claim, failure *mismatch) {
    if (outcome->violation.alg == 0 && outcome->peak.alg > claim_allowed_jobs(claim, outcome->peak.opt))
        return failure_set(mismatch, "the local ratio breaks the claim, and yet no instant does");
    if (!policy_is_fast(&claim->policy) && mpq_cmp(outcome->flow_alg, outcome->flow_opt) < 0)
        return failure_set(mismatch, "the flow time is below the optimum");
    return true;
}

double claim_approximate_limit(const claim *claim, uint32_t opt) {
    if (!claim->has_bound)
        return NAN;
    if (opt == 0) /* The bound may be too large for a double, and infinity times 0 is no number. */
        return mpq_get_d(claim->additive);
    return mpq_get_d(claim->bound) * opt + mpq_get_d(claim->additive);
}

bool claim_approximate_ratio(double *ratio, const claim *claim) {
    *ratio = claim->has_bound ? mpq_get_d(claim->bound) : NAN;
    return mpq_sgn(claim->additive) == 0;
}

char *claim_limit_text(const claim *claim, char *(*write)(mpq_srcptr value)) {
    owned char *bound = write(claim->bound);
    if (mpq_sgn(claim->additive) == 0)
        return memory_format("%s·|OPT(t)|", bound);
    owned char *additive = write(claim->additive);
    return memory_format("%s·|OPT(t)| + %s", bound, additive);
}
