/* Measures, compares and shrinks worst cases. */
#include "fuzz/search/worst_case.h"
#include "fuzz/shrink.h"

void worst_case_init(worst_case *self) {
    instance_init(&self->instance);
    self->measure = FLOW;
    self->with_tail = false;
    mpq_init(self->ratio);
}

void worst_case_clear(worst_case *self) {
    instance_clear(&self->instance);
    mpq_clear(self->ratio);
}

/* The last jobs are compared first, since they have the largest releases. */
int instance_order(const instance *a, const instance *b) {
    if (a->jobs != b->jobs)
        return a->jobs < b->jobs ? -1 : 1;
    SCOPED(mpz_t, x, y);
    for (int which = 0; which < instance_values(a); which++) {
        for (size_t left = a->jobs; left > 0; left--) {
            instance_ticks(x, a, left - 1, which);
            instance_ticks(y, b, left - 1, which);
            int order = mpz_cmp(x, y);
            if (order != 0)
                return order;
        }
    }
    return 0;
}

static void find_ratio(mpq_ptr ratio, checker *checker, const instance *jobs, measure measure) {
    SCOPED(outcome, outcome);
    checker_run(checker, &outcome, jobs);
    if (measure == LOCAL)
        outcome_local_ratio(ratio, &outcome);
    else
        outcome_flow_ratio(ratio, &outcome);
}

/* During a tail, each machine holds one job more than at its start. */
static void find_ratio_with_tail(mpq_ptr ratio, checker *checker, const instance *head) {
    SCOPED(moment, start);
    tail_best_start(&start, checker, head);
    mpq_set_ui(ratio, start.alg + 1UL, start.opt + 1UL);
    mpq_canonicalize(ratio);
}

static bool replaces(const worst_case *self, const instance *jobs, mpq_srcptr ratio, bool with_tail) {
    if (self->instance.jobs == 0)
        return true;
    if (!mpq_equal(ratio, self->ratio))
        return mpq_cmp(ratio, self->ratio) > 0;
    if (with_tail != self->with_tail)
        return !with_tail;
    return instance_order(&self->instance, jobs) > 0;
}

void worst_case_offer(worst_case *self, checker *checker, const instance *jobs, measure measure,
                      bool with_tail) {
    SCOPED(mpq_t, ratio);
    if (with_tail)
        find_ratio_with_tail(ratio, checker, jobs);
    else
        find_ratio(ratio, checker, jobs, measure);
    if (!replaces(self, jobs, ratio, with_tail))
        return;
    instance_slice(&self->instance, jobs, 0, jobs->jobs);
    self->measure = measure;
    self->with_tail = with_tail;
    mpq_set(self->ratio, ratio);
}

/* The instance shrinks as a counterexample to a bound just below its ratio. With a tail, that is the local
 * claim a + 1 <= bound (o + 1), where ALG holds a jobs and OPT holds o. */
void worst_case_shrink(worst_case *self, const claim *model, checker *checker, uint64_t effort) {
    enum { MARGIN_BITS = 64 };
    SCOPED(mpq_t, margin, bound, additive);
    mpq_div_2exp(margin, self->ratio, MARGIN_BITS + mpz_sizeinbase(mpq_denref(self->ratio), 2));
    mpq_sub(bound, self->ratio, margin);
    if (self->with_tail) {
        mpq_set_si(additive, -1, 1);
        mpq_add(additive, additive, bound);
    }
    if (mpq_sgn(additive) < 0)
        return;
    measure violated = self->with_tail ? LOCAL : self->measure;
    claim below = *model; /* It borrows all its numbers, and is not cleared. */
    *below.bound = *bound;
    *below.flow_bound = *bound;
    *below.additive = *additive;
    below.has_bound = violated == LOCAL;
    below.has_flow_bound = violated == FLOW;

    SCOPED(instance, smaller);
    instance_slice(&smaller, &self->instance, 0, self->instance.jobs);
    shrink_quickly(&smaller, &below, violated, effort);
    worst_case_offer(self, checker, &smaller, self->measure, self->with_tail);
}

worst_case *worst_cases_new(size_t most_jobs) {
    worst_case *records = memory_new(most_jobs + 1, sizeof *records);
    for (size_t jobs = 0; jobs <= most_jobs; jobs++)
        worst_case_init(&records[jobs]);
    return records;
}

void worst_cases_free(worst_case *records, size_t most_jobs) {
    if (records == NULL)
        return;
    for (size_t jobs = 0; jobs <= most_jobs; jobs++)
        worst_case_clear(&records[jobs]);
    free(records);
}
