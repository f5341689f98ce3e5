#include "verify/counterexample.h"

void counterexample_init(counterexample *counterexample) {
    counterexample->breach = BROKE_NOTHING;
    instance_init(&counterexample->instance);
    outcome_init(&counterexample->outcome);
}

void counterexample_clear(counterexample *counterexample) {
    instance_clear(&counterexample->instance);
    outcome_clear(&counterexample->outcome);
}

static size_t released_by(const instance *instance, mpq_srcptr time) {
    mpq_t release;
    mpq_init(release);
    size_t low = 0, high = instance->jobs;
    while (low < high) {
        size_t middle = (low + high) / 2;
        instance_release(release, instance, middle);
        if (mpq_cmp(release, time) <= 0)
            low = middle + 1;
        else
            high = middle;
    }
    mpq_clear(release);
    return low;
}

static void cut_at(instance *part, const instance *whole, mpq_srcptr time) {
    size_t end = released_by(whole, time), first = 0;
    for (size_t next; (next = instance_period_end(whole, first)) < end;)
        first = next;
    instance_slice(part, whole, first, end ? end : 1);
}

static bool agree(const outcome *claimed, const outcome *confirmed, breach breach) {
    if (breach == BROKE_FLOW)
        return outcome_equal(claimed, confirmed);
    const moment *a = &claimed->violation, *b = &confirmed->violation;
    return a->alg == b->alg && a->opt == b->opt && mpq_equal(a->time, b->time);
}

verdict counterexample_confirm(counterexample *found, const claim *claim, const instance *instance,
                               const outcome *outcome, failure *mismatch) {
    breach breach = outcome_breach(outcome, claim);
    found->breach = BROKE_NOTHING;
    if (breach == BROKE_NOTHING)
        return VERDICT_HOLDS;
    if (breach == BROKE_LOCAL)
        cut_at(&found->instance, instance, outcome->violation.time);
    else
        instance_slice(&found->instance, instance, 0, instance->jobs);
    outcome_of_reference(&found->outcome, claim, &found->instance);
    if (!agree(outcome, &found->outcome, breach)) {
        failure_format(mismatch, "the reference engine does not confirm a violation of the %s claim",
                       breach == BROKE_LOCAL ? "local" : "flow");
        return VERDICT_MISMATCH;
    }
    found->breach = breach;
    return VERDICT_VIOLATED;
}
