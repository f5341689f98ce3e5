/* A tight instance, its family and its goal. */
#include "fuzz/tight.h"

const char *tight_family_name(tight_family family) {
    static const char *const names[] = {"staircase", "nested", "adversary"};
    return names[family];
}

void tight_init(tight *self) {
    instance_init(&self->head);
    tail_init(&self->tail);
    outcome_init(&self->outcome);
    counterexample_init(&self->found);
}

void tight_clear(tight *tight) {
    instance_clear(&tight->head);
    tail_clear(&tight->tail);
    outcome_clear(&tight->outcome);
    counterexample_clear(&tight->found);
}

void tight_goal(mpq_ptr goal, mpq_srcptr eps, mpq_srcptr within) {
    SCOPED(mpq_t, gap);
    claim_theorem_bound(goal, eps);
    mpq_mul(gap, goal, within);
    mpq_sub(goal, goal, gap);
}
