/* Puts the referee's objections to a policy into users' words, and recognises some kinds of policy. */
#include "sim/policy.h"

#include <ctype.h>
#include <string.h>

#define SCALED "scaled:"

enum { MOST_SHOWN = 99, MOST_SHOWN_BEFORE = 60 }; /* Characters of a faulty text. */

/* Refuses a text that has a fault. Where the fault has a place, the text is shown with a mark under it. */
static bool is_faultless(text_fault fault, failure *failure) {
    if (fault.reason == NULL)
        return true;
    if (fault.place == NULL)
        return failure_set(failure, "%s", fault.reason);
    ptrdiff_t offset = fault.place - fault.text;
    int before = offset > MOST_SHOWN_BEFORE ? MOST_SHOWN_BEFORE : (int)offset;
    const char *from = fault.place - before;
    char shown[MOST_SHOWN + 1] = {0};
    for (size_t i = 0; i < MOST_SHOWN && from[i] != '\0'; i++)
        shown[i] = isprint((unsigned char)from[i]) ? from[i] : ' ';
    return failure_set(failure, "column %td: %s\n  %s\n  %*s^", offset + 1, fault.reason, shown, before, "");
}

bool formula_parse(mpq_ptr value, const char *text, const policy *policy, failure *failure) {
    return is_faultless(formula_read(value, text, policy), failure);
}

/* One word that is no rule is meant as a name. */
static bool is_a_name(const char *text) {
    static const char *const words[] = {"elapsed", "release", "remaining", "size", "prediction", "share"};
    for (size_t i = 0; i < COUNT(words); i++)
        if (strstr(text, words[i]) != NULL)
            return false;
    return strspn(text, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ-_: ") == strlen(text);
}

/* The factor of scaled:C is read here first, for the sake of the message. */
static bool has_readable_factor(const char *text, failure *failure) {
    if (strncmp(text, SCALED, strlen(SCALED)) != 0)
        return true;
    const char *digits = text + strlen(SCALED);
    SCOPED(mpq_t, factor);
    if (!exact_parse(factor, digits, strlen(digits), failure))
        return failure_prefix(failure, "in " SCALED "C, ");
    return true;
}

bool policy_parse(policy *policy, const char *text, mpq_srcptr eps, failure *failure) {
    mpq_set(policy->eps, eps);
    if (!has_readable_factor(text, failure))
        return false;
    text_fault fault = policy_read(policy, text);
    bool in_rules_of_name = fault.place != NULL && fault.text != text;
    if (in_rules_of_name)
        return failure_set(failure, "%s needs each job's size from its release on; give --eps 1", text);
    if (fault.place != NULL && is_a_name(text))
        return failure_set(
            failure,
            "\"%.60s\" is not a policy; use slf, scaled:C, setf, fifo, lifo, ps, known-first, "
            "unknown-first, srpt, psjf, sprpt, pspjf, bounce, or rules such as 'unknown = elapsed; "
            "known = remaining'",
            text);
    return is_faultless(fault, failure);
}

/* Whether the rule is just by_elapsed * elapsed + by_size * size. */
static bool is_linear(const rule *rule, mpq_srcptr by_elapsed, long by_size) {
    if (rule->count != 1 || rule_weighs(rule, BY_RELEASE) || rule_weighs(rule, BY_PREDICTION))
        return false;
    const rule_node *piece = &rule->nodes[0];
    return mpq_equal(piece->by[BY_ELAPSED], by_elapsed) && mpq_cmp_si(piece->by[BY_SIZE], by_size, 1) == 0;
}

/* SLF ranks a known job by size - elapsed, and an unknown one by elapsed * eps / (1 - eps). A rule
 * that shares has the rank 0, and so has the rule for known jobs at eps = 0, where there are none. So neither
 * passes for SLF's. */
bool policy_is_slf(const policy *policy) {
    SCOPED(mpq_t, slope);
    mpq_set_si(slope, -1, 1);
    if (policy->predicts || !is_linear(&policy->rules[KNOWN], slope, 1))
        return false;
    if (!policy_has_kind(policy, UNKNOWN))
        return true;
    mpq_set_ui(slope, 1, 1);
    mpq_sub(slope, slope, policy->eps);
    mpq_div(slope, policy->eps, slope);
    return policy->rules[UNKNOWN].tier == policy->rules[KNOWN].tier &&
           is_linear(&policy->rules[UNKNOWN], slope, 0);
}

static bool is_constant(const rule *rule) {
    for (int variable = 0; variable < VARIABLES; variable++)
        if (rule_weighs(rule, variable))
            return false;
    return !rule->shares;
}

bool policy_has_constant_rule(const policy *policy) {
    for (int kind = UNKNOWN; kind <= KNOWN; kind++)
        if (policy_has_kind(policy, kind) && is_constant(&policy->rules[kind]))
            return true;
    return false;
}
