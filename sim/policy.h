/* Policies as users give them, and what the fast engines ask about one. referee/model.h defines them. */
#pragma once
#include "base/exact.h"
#include "referee/model.h"

/* Leaves the speed as it is, at first 1. A refusal marks the place in the text. */
bool policy_parse(policy *policy, const char *text, mpq_srcptr eps, failure *failure);

/* The same for arithmetic on numbers and the policy's `eps` and `speed`. */
bool formula_parse(mpq_ptr value, const char *text, const policy *policy, failure *failure);

/* The named policies in turn, from an `index` of 0; NULL after the last. */
static inline const char *policy_name(size_t index) { return named_policies[index][0]; }

static inline bool policy_is_fast(const policy *policy) { return mpq_cmp_ui(policy->speed, 1, 1) > 0; }

/* Whether some jobs share the machine equally. */
static inline bool policy_shares(const policy *policy) {
    return policy->rules[UNKNOWN].shares || policy->rules[KNOWN].shares;
}

/* Whether these are SLF's rules, however they were written, at any speed. */
bool policy_is_slf(const policy *policy);

static inline bool policy_is_slf_at_speed_1(const policy *policy) {
    return policy_is_slf(policy) && !policy_is_fast(policy);
}

/* Whether some jobs all have one rank for good, and so run in order of release. */
bool policy_has_constant_rule(const policy *policy);
