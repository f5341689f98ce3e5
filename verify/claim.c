#include "verify/claim.h"
#include "base/limits.h"

#include <math.h>
#include <string.h>

bool claim_is_vacuous(const claim *claim, size_t jobs) {
    return !claim_is_empty(claim) && claim_allows(claim, jobs, 1) &&
           (!claim->has_flow_bound || mpq_cmp_ui(claim->flow_bound, jobs, 1) >= 0);
}

void claim_theorem_bound(mpq_ptr k, mpq_srcptr eps) {
    mpz_cdiv_q(mpq_numref(k), mpq_denref(eps), mpq_numref(eps));
    mpz_set_ui(mpq_denref(k), 1);
}

static bool parse_machine(policy *policy, const claim_text *text, failure *failure) {
    if (!text->eps)
        return failure_set(failure, "--eps is missing; give a number from 0 to 1, such as --eps 1/2");
    if (!exact_parse(policy->eps, text->eps, strlen(text->eps), failure))
        return failure_prefix(failure, "--eps: ");
    if (mpq_sgn(policy->eps) < 0 || mpq_cmp_ui(policy->eps, 1, 1) > 0)
        return failure_set(failure,
                           "--eps: \"%.40s\" is out of range; give a number above 0 and at most 1, or 0 for "
                           "sizes that are never known",
                           text->eps);
    const char *speed = text->speed ? text->speed : "1";
    if (!exact_parse(policy->speed, speed, strlen(speed), failure))
        return failure_prefix(failure, "--speed: ");
    return mpq_cmp_ui(policy->speed, 1, 1) >= 0 ||
           failure_set(failure, "--speed: \"%.40s\" is slower than OPT's machine; give 1 or more", speed);
}

static bool parse_error(claim *claim, const char *text, failure *failure) {
    if (!(claim->has_error = text))
        return true;
    if (!exact_parse_range(claim->least_error, claim->most_error, text, failure))
        return failure_prefix(failure, "--error: ");
    return claim->policy.predicts ||
           failure_set(failure,
                       "--error is about predictions, and the policy uses none; leave it out, or give a "
                       "policy that does, such as sprpt");
}

/* Leaves `value` and `claimed` as they are where there is no text. */
static bool parse_bound(mpq_ptr value, bool *claimed, const policy *policy, const char *option,
                        const char *text, failure *failure) {
    if (!text || (claimed && !(*claimed = strcmp(text, "none") != 0)))
        return true;
    if (!strcmp(text, "none"))
        return failure_set(failure, "%s: only a bound can be none; give 0, or leave it out", option);
    if (strlen(text) > RULE_MOST_LENGTH)
        return failure_set(failure, "%s: the text is past the limit of %d characters; shorten it", option,
                           RULE_MOST_LENGTH);
    if (!formula_parse(value, text, policy, failure))
        return failure_prefix(failure, "%s: ", option);
    if (mpz_sizeinbase(mpq_numref(value), 10) > LIMIT_DIGITS ||
        mpz_sizeinbase(mpq_denref(value), 10) > LIMIT_DIGITS)
        return failure_set(failure, "%s: its value is past the limit of %d digits; round it", option,
                           LIMIT_DIGITS);
    return mpq_sgn(value) >= 0 ||
           failure_set(failure, "%s: \"%.40s\" is negative; give 0 or more", option, text);
}

bool claim_parse(claim *claim, const claim_text *text, failure *failure) {
    policy *policy = &claim->policy;
    if (!parse_machine(policy, text, failure))
        return false;
    if (!policy_parse(policy, text->policy ? text->policy : "slf", policy->eps, failure))
        return failure_prefix(failure, "--policy: ");
    claim->batch = text->batch;
    if ((claim->has_bound = mpq_sgn(policy->eps)))
        claim_theorem_bound(claim->bound, policy->eps);
    mpq_set_ui(claim->additive, 0, 1);
    if (!parse_error(claim, text->error, failure) ||
        !parse_bound(claim->bound, &claim->has_bound, policy, "--bound", text->bound, failure) ||
        !parse_bound(claim->additive, NULL, policy, "--additive", text->additive, failure))
        return false;
    if (!claim->has_bound && mpq_sgn(claim->additive))
        return failure_set(failure,
                           "--additive belongs to the local claim, and there is none; give a --bound too");
    mpq_set(claim->flow_bound, claim->bound);
    claim->has_flow_bound = claim->has_bound && !mpq_sgn(claim->additive);
    return parse_bound(claim->flow_bound, &claim->has_flow_bound, policy, "--flow-bound", text->flow_bound,
                       failure);
}

static bool is_same_bound(bool claimed, mpq_srcptr value, bool usually, mpq_srcptr usual) {
    return claimed == usually && (!claimed || mpq_equal(value, usual));
}

static char *bound_text(bool claimed, mpq_srcptr value) {
    return claimed ? exact_text(value) : memory_format("none");
}

void claim_departures(claim_text *text, const claim *claim) {
    const policy *policy = &claim->policy;
    *text = (claim_text){0};
    if (!policy_is_slf(policy))
        text->policy = memory_format("%s", policy->text);
    if (policy_is_fast(policy))
        text->speed = exact_text(policy->speed);
    if (claim->batch)
        text->batch = memory_format("1");
    if (claim->has_error) {
        owned char *least = exact_text(claim->least_error);
        owned char *most = exact_text(claim->most_error);
        text->error = memory_format("%s,%s", least, most);
    }

    SCOPED(mpq_t, usual_bound);
    bool usually_bounded = mpq_sgn(policy->eps) > 0;
    if (usually_bounded)
        claim_theorem_bound(usual_bound, policy->eps);
    if (!is_same_bound(claim->has_bound, claim->bound, usually_bounded, usual_bound))
        text->bound = bound_text(claim->has_bound, claim->bound);

    bool has_additive = mpq_sgn(claim->additive) > 0;
    if (has_additive)
        text->additive = exact_text(claim->additive);
    bool flow_usually_bounded = claim->has_bound && !has_additive;
    if (!is_same_bound(claim->has_flow_bound, claim->flow_bound, flow_usually_bounded, claim->bound))
        text->flow_bound = bound_text(claim->has_flow_bound, claim->flow_bound);
}

static bool admits_job(const claim *claim, const instance *instance, size_t job, failure *failure) {
    SCOPED(mpq_t, value, size);
    instance_release_ticks(mpq_numref(value), instance, job);
    if (claim->batch && mpq_sgn(value))
        return failure_set(
            failure, "is not released at 0, as --batch demands; leave that out, or set each release to 0");
    if (!claim->has_error)
        return true;
    instance_prediction(value, instance, job);
    instance_size(size, instance, job);
    mpq_div(value, value, size);
    return (mpq_cmp(value, claim->least_error) >= 0 && mpq_cmp(value, claim->most_error) <= 0) ||
           failure_set(
               failure,
               "has a prediction of %.6g times its size, outside --error; widen that, or leave it out",
               mpq_get_d(value));
}

bool claim_admits(const claim *claim, const instance *instance, failure *failure) {
    if (instance->predicted != claim->policy.predicts)
        return failure_set(failure,
                           instance->predicted
                               ? "the jobs have predictions, and the policy uses none; leave them out"
                               : "the policy uses predictions, and the jobs have none; give each one");
    for (size_t j = 0; (claim->batch || claim->has_error) && j < instance->jobs; j++)
        if (!admits_job(claim, instance, j, failure))
            return failure_prefix(failure, "job %zu ", instance_row(instance, j) + 1);
    return true;
}

bool claim_can_be_audited(const claim *claim, failure *failure) {
    const char *cause = !mpq_sgn(claim->policy.eps) ? "needs an eps above 0; give one"
                        : policy_is_fast(&claim->policy)
                            ? "is about a machine of OPT's speed; leave out --speed"
                        : claim->policy.predicts ? "knows no predictions; give a policy without them"
                        : !claim->has_bound      ? "is of the local claim; give a --bound, or leave that out"
                                                 : NULL;
    return !cause || failure_set(failure, "an audit follows the paper's proof, which %s", cause);
}

uint32_t claim_allowed_jobs(const claim *claim, uint32_t opt) {
    if (!claim->has_bound)
        return UINT32_MAX;
    SCOPED(mpq_t, allowed);
    mpq_set_ui(allowed, opt, 1);
    mpq_mul(allowed, allowed, claim->bound);
    mpq_add(allowed, allowed, claim->additive);
    mpz_ptr whole = mpq_numref(allowed);
    mpz_fdiv_q(whole, whole, mpq_denref(allowed));
    return mpz_cmp_ui(whole, UINT32_MAX) < 0 ? (uint32_t)mpz_get_ui(whole) : UINT32_MAX;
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
    return mpz_cmp_ui(mpq_denref(ratio), UINT32_MAX) > 0 ||
           mpz_cmp_ui(mpq_numref(ratio), claim_allowed_jobs(claim, mpz_get_ui(mpq_denref(ratio)))) > 0;
}

double claim_approximate_limit(const claim *claim, uint32_t opt) {
    if (!claim->has_bound)
        return NAN;
    return (opt ? mpq_get_d(claim->bound) * opt : 0) + mpq_get_d(claim->additive);
}

bool claim_approximate_ratio(double *ratio, const claim *claim) {
    *ratio = claim->has_bound ? mpq_get_d(claim->bound) : NAN;
    return !mpq_sgn(claim->additive);
}

char *claim_limit_text(const claim *claim, char *(*write)(mpq_srcptr value)) {
    owned char *bound = write(claim->bound), *additive = write(claim->additive);
    return mpq_sgn(claim->additive) ? memory_format("%s·|OPT(t)| + %s", bound, additive)
                                    : memory_format("%s·|OPT(t)|", bound);
}
