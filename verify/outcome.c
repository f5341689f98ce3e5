#include "verify/outcome.h"
#include "base/memory.h"

#include <stdlib.h>

void outcome_init(outcome *self) {
    *self = (outcome){0};
    mpq_inits(self->flow_alg, self->flow_opt, self->peak.time, self->violation.time, NULL);
}

void outcome_clear(outcome *outcome) {
    mpq_clears(outcome->flow_alg, outcome->flow_opt, outcome->peak.time, outcome->violation.time, NULL);
}

void outcome_reset(outcome *outcome) {
    mpq_set_ui(outcome->flow_alg, 0, 1);
    mpq_set_ui(outcome->flow_opt, 0, 1);
    mpq_set_ui(outcome->violation.time, 0, 1);
    outcome->events = outcome->peak.alg = outcome->violation.alg = outcome->violation.opt = 0;
    outcome->peak.opt = 1;
}

static bool moment_equal(const moment *a, const moment *b) {
    return a->alg == b->alg && a->opt == b->opt && mpq_equal(a->time, b->time);
}

bool outcome_equal(const outcome *a, const outcome *b) {
    return mpq_equal(a->flow_alg, b->flow_alg) && mpq_equal(a->flow_opt, b->flow_opt) &&
           moment_equal(&a->peak, &b->peak) && moment_equal(&a->violation, &b->violation) &&
           a->events == b->events;
}

typedef struct {
    mpq_srcptr time;
    int alg, opt;
} change;

static int compare_changes(const void *a, const void *b) {
    return mpq_cmp(((const change *)a)->time, ((const change *)b)->time);
}

event *outcome_list_events(size_t *count, mpq_srcptr release, const schedule *alg, const schedule *opt) {
    assert(alg->jobs == opt->jobs);
    size_t total = 3 * alg->jobs;
    owned change *changes = memory_new(total, sizeof *changes);
    for (size_t j = 0; j < alg->jobs; j++) {
        changes[3 * j] = (change){release + j, 1, 1};
        changes[3 * j + 1] = (change){alg->completion + j, -1, 0};
        changes[3 * j + 2] = (change){opt->completion + j, 0, -1};
    }
    qsort(changes, total, sizeof *changes, compare_changes);
    event *events = memory_new(total, sizeof *events), now = {0};
    *count = 0;
    for (size_t i = 0; i < total; i++) {
        now = (event){changes[i].time, now.alg + changes[i].alg, now.opt + changes[i].opt};
        if (i + 1 == total || !mpq_equal(now.time, changes[i + 1].time))
            events[(*count)++] = now;
    }
    return events;
}

static void moment_set(moment *moment, const event *event) {
    mpq_set(moment->time, event->time);
    moment->alg = event->alg;
    moment->opt = event->opt;
}

void outcome_of_schedules(outcome *outcome, const claim *claim, const instance *instance, const schedule *alg,
                          const schedule *opt) {
    assert(instance->jobs && alg->jobs == instance->jobs);
    mpq_ptr release = exact_array_new(instance->jobs);
    outcome_reset(outcome);
    for (size_t j = 0; j < instance->jobs; j++) {
        instance_release(release + j, instance, j);
        mpq_add(outcome->flow_alg, outcome->flow_alg, alg->completion + j);
        mpq_sub(outcome->flow_alg, outcome->flow_alg, release + j);
        mpq_add(outcome->flow_opt, outcome->flow_opt, opt->completion + j);
        mpq_sub(outcome->flow_opt, outcome->flow_opt, release + j);
    }
    size_t count;
    owned event *events = outcome_list_events(&count, release, alg, opt);
    outcome->events = count;
    for (const event *at = events; at < events + count; at++) {
        if (at->opt && (uint64_t)at->alg * outcome->peak.opt > (uint64_t)outcome->peak.alg * at->opt)
            moment_set(&outcome->peak, at);
        if (!outcome->violation.alg && at->alg > claim_allowed_jobs(claim, at->opt))
            moment_set(&outcome->violation, at);
    }
    exact_array_free(release, instance->jobs);
}

bool outcome_of_reference_keeping(outcome *outcome, schedule *opt, const claim *claim,
                                  const instance *instance, monitor *monitor) {
    SCOPED(policy, srpt);
    policy_set_srpt(&srpt);
    schedule alg;
    schedule_init(&alg, instance->jobs);
    bool ran = reference_run(&alg, &claim->policy, instance, monitor) &&
               reference_run(opt, &srpt, instance, monitor);
    if (ran)
        outcome_of_schedules(outcome, claim, instance, &alg, opt);
    schedule_clear(&alg);
    return ran;
}

void outcome_of_reference(outcome *outcome, const claim *claim, const instance *instance) {
    schedule opt;
    schedule_init(&opt, instance->jobs);
    outcome_of_reference_keeping(outcome, &opt, claim, instance, NULL);
    schedule_clear(&opt);
}

void outcome_flow_ratio(mpq_ptr ratio, const outcome *outcome) {
    mpq_div(ratio, outcome->flow_alg, outcome->flow_opt);
}

void outcome_local_ratio(mpq_ptr ratio, const outcome *outcome) {
    mpq_set_ui(ratio, outcome->peak.alg, outcome->peak.opt);
    mpq_canonicalize(ratio);
}

bool outcome_is_possible(const outcome *outcome, const claim *claim, failure *mismatch) {
    if (!outcome->violation.alg && outcome->peak.alg > claim_allowed_jobs(claim, outcome->peak.opt))
        return failure_set(mismatch, "the local ratio breaks the claim, and yet no instant does");
    return policy_is_fast(&claim->policy) || mpq_cmp(outcome->flow_alg, outcome->flow_opt) >= 0 ||
           failure_set(mismatch, "the flow time is below the optimum");
}

measure outcome_violated(const outcome *outcome, const claim *claim) {
    if (outcome->violation.alg)
        return LOCAL;
    if (!claim->has_flow_bound)
        return NEITHER;
    SCOPED(mpq_t, allowed);
    mpq_mul(allowed, claim->flow_bound, outcome->flow_opt);
    bool broke = mpq_cmp(outcome->flow_alg, allowed) > 0;
    return broke ? FLOW : NEITHER;
}
