#include "fuzz/search/worst_case.h"
#include "fuzz/shrink.h"

void worst_case_init(worst_case *self) {
    instance_init(&self->instance);
    self->kind = RATIO_FLOW;
    mpq_init(self->ratio);
}

void worst_case_clear(worst_case *self) {
    instance_clear(&self->instance);
    mpq_clear(self->ratio);
}

int instance_order(const instance *a, const instance *b) {
    int order = (a->jobs > b->jobs) - (a->jobs < b->jobs);
    SCOPED(mpz_t, x, y);
    for (int which = 0; which < instance_values(a); which++) {
        for (size_t j = a->jobs; !order && j--;) {
            instance_ticks(x, a, j, which), instance_ticks(y, b, j, which);
            order = mpz_cmp(x, y);
        }
    }
    return order;
}

static void measure_ratio(mpq_ptr ratio, checker *checker, const instance *jobs, ratio_kind kind) {
    SCOPED(outcome, outcome);
    if (kind == RATIO_TAIL) {
        tail_best_start(&outcome.peak, checker, jobs);
        mpq_set_ui(ratio, outcome.peak.alg + 1UL, outcome.peak.opt + 1UL);
        mpq_canonicalize(ratio);
    } else {
        checker_run(checker, &outcome, jobs);
        (kind == RATIO_LOCAL ? outcome_local_ratio : outcome_flow_ratio)(ratio, &outcome);
    }
}

void worst_case_offer(worst_case *self, checker *checker, const instance *jobs, ratio_kind kind) {
    SCOPED(mpq_t, ratio);
    measure_ratio(ratio, checker, jobs, kind);
    int order = self->instance.jobs ? mpq_cmp(ratio, self->ratio) : 1;
    order = order ?: (int)self->kind - (int)kind;
    if ((order ?: instance_order(&self->instance, jobs)) <= 0)
        return;
    instance_slice(&self->instance, jobs, 0, jobs->jobs);
    self->kind = kind;
    mpq_set(self->ratio, ratio);
}

/* The record shrinks as a counterexample to a bound just below its ratio. For a tail that is the local claim
 * a + 1 <= bound (o + 1). */
void worst_case_shrink(worst_case *self, const claim *model, checker *checker, uint64_t effort) {
    enum { MARGIN_BITS = 64 };
    SCOPED(mpq_t, bound, additive);
    mpq_div_2exp(bound, self->ratio, MARGIN_BITS + mpz_sizeinbase(mpq_denref(self->ratio), 2));
    mpq_sub(bound, self->ratio, bound);
    if (self->kind == RATIO_TAIL) {
        mpq_set_si(additive, -1, 1);
        mpq_add(additive, additive, bound);
    }
    if (mpq_sgn(additive) < 0)
        return;
    claim below = *model; /* borrows all its numbers */
    *below.bound = *below.flow_bound = *bound, *below.additive = *additive;
    below.has_flow_bound = self->kind == RATIO_FLOW, below.has_bound = !below.has_flow_bound;
    SCOPED(instance, smaller);
    instance_slice(&smaller, &self->instance, 0, self->instance.jobs);
    shrink_quickly(&smaller, &below, below.has_bound ? LOCAL : FLOW, effort);
    worst_case_offer(self, checker, &smaller, self->kind);
}

worst_case *worst_cases_new(size_t most_jobs) {
    worst_case *records = memory_new(most_jobs + 1, sizeof *records);
    for (size_t jobs = 0; jobs <= most_jobs; jobs++)
        worst_case_init(&records[jobs]);
    return records;
}

void worst_cases_free(worst_case *records, size_t most_jobs) {
    for (size_t jobs = 0; records && jobs <= most_jobs; jobs++)
        worst_case_clear(&records[jobs]);
    free(records);
}
