/* Simple questions about policies and claims. */
#include "referee/model.h"

#include <string.h>

void policy_init(policy *self) {
    *self = (policy){0};
    mpq_inits(self->eps, self->speed, NULL);
    mpq_set_ui(self->speed, 1, 1);
    rule_init(&self->rules[UNKNOWN]);
    rule_init(&self->rules[KNOWN]);
}

void policy_clear(policy *self) {
    free(self->text);
    mpq_clears(self->eps, self->speed, NULL);
    rule_clear(&self->rules[UNKNOWN]);
    rule_clear(&self->rules[KNOWN]);
}

/* The first node of a rule is always a piece. */
static mpq_srcptr first_release_coefficient(const rule *rule) { return rule->nodes[0].by[BY_RELEASE]; }

static bool has_one_release_coefficient(const rule *rule) {
    for (size_t i = 0; i < rule->count; i++) {
        const rule_node *node = &rule->nodes[i];
        if (node->kind == RULE_PIECE && !mpq_equal(node->by[BY_RELEASE], first_release_coefficient(rule)))
            return false;
    }
    return true;
}

/* If all pieces in a tier have the same coefficient for the release, a shift moves all its ranks alike. */
bool policy_is_shiftable(const policy *self) {
    for (int kind = UNKNOWN; kind <= KNOWN; kind++)
        if (policy_has_kind(self, kind) && !has_one_release_coefficient(&self->rules[kind]))
            return false;
    const rule *unknown = &self->rules[UNKNOWN];
    const rule *known = &self->rules[KNOWN];
    bool has_both_kinds = policy_has_kind(self, UNKNOWN) && policy_has_kind(self, KNOWN);
    if (has_both_kinds && unknown->tier == known->tier)
        return mpq_equal(first_release_coefficient(unknown), first_release_coefficient(known));
    return true;
}

void claim_init(claim *self) {
    *self = (claim){0};
    policy_init(&self->policy);
    mpq_inits(self->least_error, self->most_error, self->bound, self->additive, self->flow_bound, NULL);
}

void claim_clear(claim *self) {
    policy_clear(&self->policy);
    mpq_clears(self->least_error, self->most_error, self->bound, self->additive, self->flow_bound, NULL);
}

bool claim_allows(const claim *self, size_t alg, size_t opt) {
    if (!self->has_bound)
        return true;
    SCOPED(mpq_t, most);
    mpq_set_ui(most, opt, 1);
    mpq_mul(most, most, self->bound);
    mpq_add(most, most, self->additive);
    return mpq_cmp_ui(most, alg, 1) >= 0;
}

bool claim_allows_flow_ratio(const claim *self, mpq_srcptr ratio) {
    return !self->has_flow_bound || mpq_cmp(ratio, self->flow_bound) <= 0;
}

/* Whether two numbers, each of which may be absent, are both absent or both there and equal. */
static bool are_same(bool has_a, mpq_srcptr a, bool has_b, mpq_srcptr b) {
    if (has_a && has_b)
        return mpq_equal(a, b);
    return has_a == has_b;
}

static bool are_same_policy(const policy *a, const policy *b) {
    return strcmp(a->text, b->text) == 0 && mpq_equal(a->eps, b->eps) && mpq_equal(a->speed, b->speed);
}

bool claims_have_same_model(const claim *a, const claim *b) {
    return are_same_policy(&a->policy, &b->policy) && a->batch == b->batch &&
           are_same(a->has_error, a->least_error, b->has_error, b->least_error) &&
           are_same(a->has_error, a->most_error, b->has_error, b->most_error);
}

bool claims_have_same_bounds(const claim *a, const claim *b) {
    return are_same(a->has_bound, a->bound, b->has_bound, b->bound) && mpq_equal(a->additive, b->additive) &&
           are_same(a->has_flow_bound, a->flow_bound, b->has_flow_bound, b->flow_bound);
}

void bound_of_paper(mpq_ptr bound, mpq_srcptr eps) {
    mpz_cdiv_q(mpq_numref(bound), mpq_denref(eps), mpq_numref(eps));
    mpz_set_ui(mpq_denref(bound), 1);
}
