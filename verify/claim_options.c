/* A claim from the words of its options, and back. verify/claim.h declares both ways. */
#include "base/limits.h"
#include "verify/claim.h"

#include <string.h>

static bool parse_eps(mpq_ptr eps, const char *text, failure *failure) {
    if (text == NULL)
        return failure_set(failure, "--eps is missing; give a number from 0 to 1, such as --eps 1/2");
    if (!exact_parse(eps, text, strlen(text), failure))
        return failure_prefix(failure, "--eps: ");
    if (mpq_sgn(eps) < 0 || mpq_cmp_ui(eps, 1, 1) > 0)
        return failure_set(failure,
                           "--eps: \"%.40s\" is out of range; give a number above 0 and at most 1, or 0 for "
                           "sizes that are never known",
                           text);
    return true;
}

static bool parse_speed(mpq_ptr speed, const char *text, failure *failure) {
    if (!exact_parse(speed, text, strlen(text), failure))
        return failure_prefix(failure, "--speed: ");
    if (mpq_cmp_ui(speed, 1, 1) < 0)
        return failure_set(failure, "--speed: \"%.40s\" is slower than OPT's machine; give 1 or more", text);
    return true;
}

static bool parse_policy(policy *policy, const claim_text *text, failure *failure) {
    if (!parse_eps(policy->eps, text->eps, failure))
        return false;
    if (!parse_speed(policy->speed, text->speed != NULL ? text->speed : "1", failure))
        return false;
    if (!policy_parse(policy, text->policy != NULL ? text->policy : "slf", policy->eps, failure))
        return failure_prefix(failure, "--policy: ");
    return true;
}

static bool parse_error(claim *claim, const char *text, failure *failure) {
    claim->has_error = text != NULL;
    if (!claim->has_error)
        return true;
    if (!exact_parse_range(claim->least_error, claim->most_error, text, failure))
        return failure_prefix(failure, "--error: ");
    if (!claim->policy.predicts)
        return failure_set(failure,
                           "--error is about predictions, and the policy uses none; leave it out, or give a "
                           "policy that does, such as sprpt");
    return true;
}

/* Reads a formula whose value is 0 or more. Without a text, `value` stays as it is. */
static bool parse_term(mpq_ptr value, const policy *policy, const char *option, const char *text,
                       failure *failure) {
    if (text == NULL)
        return true;
    if (strcmp(text, "none") == 0)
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
    if (mpq_sgn(value) < 0)
        return failure_set(failure, "%s: \"%.40s\" is negative; give 0 or more", option, text);
    return true;
}

/* Reads such a formula, or "none". Without a text, `value` and `claimed` stay as they are. */
static bool parse_bound(mpq_ptr value, bool *claimed, const policy *policy, const char *option,
                        const char *text, failure *failure) {
    if (text == NULL)
        return true;
    *claimed = strcmp(text, "none") != 0;
    if (!*claimed)
        return true;
    return parse_term(value, policy, option, text, failure);
}

/* By default it is the theorem's, which needs an eps above 0. */
static bool parse_local_claim(claim *claim, const claim_text *text, failure *failure) {
    const policy *policy = &claim->policy;
    claim->has_bound = mpq_sgn(policy->eps) > 0;
    if (claim->has_bound)
        claim_theorem_bound(claim->bound, policy->eps);
    mpq_set_ui(claim->additive, 0, 1);
    if (!parse_bound(claim->bound, &claim->has_bound, policy, "--bound", text->bound, failure))
        return false;
    if (!parse_term(claim->additive, policy, "--additive", text->additive, failure))
        return false;
    if (!claim->has_bound && mpq_sgn(claim->additive) > 0)
        return failure_set(failure,
                           "--additive belongs to the local claim, and there is none; give a --bound too");
    return true;
}

/* By default it is what the local claim implies. One with an additive term implies none. */
static bool parse_flow_claim(claim *claim, const char *text, failure *failure) {
    mpq_set(claim->flow_bound, claim->bound);
    claim->has_flow_bound = claim->has_bound && mpq_sgn(claim->additive) == 0;
    return parse_bound(claim->flow_bound, &claim->has_flow_bound, &claim->policy, "--flow-bound", text,
                       failure);
}

bool claim_parse(claim *claim, const claim_text *text, failure *failure) {
    if (!parse_policy(&claim->policy, text, failure))
        return false;
    claim->batch = text->batch != NULL;
    if (!parse_error(claim, text->error, failure))
        return false;
    if (!parse_local_claim(claim, text, failure))
        return false;
    return parse_flow_claim(claim, text->flow_bound, failure);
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
