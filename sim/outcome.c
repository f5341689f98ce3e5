/* Outcomes, and how two schedules in rationals give one. sim/width/figures.h does the same, fast. */
#include "sim/outcome.h"
#include "base/memory.h"

#include <stdlib.h>

void moment_init(moment *self) {
    *self = (moment){0};
    mpq_init(self->time);
}

void moment_clear(moment *moment) { mpq_clear(moment->time); }

bool moment_equal(const moment *a, const moment *b) {
    return a->alg == b->alg && a->opt == b->opt && mpq_equal(a->time, b->time);
}

void moment_set(moment *moment, mpq_srcptr time, uint32_t alg, uint32_t opt) {
    mpq_set(moment->time, time);
    moment->alg = alg;
    moment->opt = opt;
}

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
    outcome->peak.alg = 0;
    outcome->peak.opt = 1;
    mpq_set_ui(outcome->violation.time, 0, 1);
    outcome->violation.alg = 0;
    outcome->violation.opt = 0;
    outcome->events = 0;
}

void outcome_copy(outcome *to, const outcome *from) {
    mpq_set(to->flow_alg, from->flow_alg);
    mpq_set(to->flow_opt, from->flow_opt);
    moment_set(&to->peak, from->peak.time, from->peak.alg, from->peak.opt);
    moment_set(&to->violation, from->violation.time, from->violation.alg, from->violation.opt);
    to->events = from->events;
}

bool outcome_equal(const outcome *a, const outcome *b) {
    return mpq_equal(a->flow_alg, b->flow_alg) && mpq_equal(a->flow_opt, b->flow_opt) &&
           moment_equal(&a->peak, &b->peak) && moment_equal(&a->violation, &b->violation) &&
           a->events == b->events;
}

void outcome_flow_ratio(mpq_ptr ratio, const outcome *outcome) {
    mpq_div(ratio, outcome->flow_alg, outcome->flow_opt);
}

void outcome_local_ratio(mpq_ptr ratio, const outcome *outcome) {
    mpq_set_ui(ratio, outcome->peak.alg, outcome->peak.opt);
    mpq_canonicalize(ratio);
}

uint32_t claim_allowed_jobs(const claim *claim, uint32_t opt) {
    if (!claim->has_bound)
        return UINT32_MAX;
    SCOPED(mpq_t, limit);
    mpq_set_ui(limit, opt, 1);
    mpq_mul(limit, limit, claim->bound);
    mpq_add(limit, limit, claim->additive);
    mpz_ptr jobs = mpq_numref(limit);
    mpz_fdiv_q(jobs, jobs, mpq_denref(limit));
    return mpz_cmp_ui(jobs, UINT32_MAX) < 0 ? (uint32_t)mpz_get_ui(jobs) : UINT32_MAX;
}

/* By how much the two counts of jobs change at some time. */
typedef struct {
    mpq_srcptr time;
    int alg, opt;
} count_change;

static int compare_changes(const void *left, const void *right) {
    const count_change *a = left;
    const count_change *b = right;
    return mpq_cmp(a->time, b->time);
}

event *outcome_list_events(size_t *count, mpq_srcptr release, const schedule *alg, const schedule *opt) {
    assert(alg->jobs == opt->jobs);
    size_t total = 3 * alg->jobs;
    owned count_change *changes = memory_new(total, sizeof *changes);
    for (size_t j = 0; j < alg->jobs; j++) {
        changes[3 * j] = (count_change){.time = release + j, .alg = 1, .opt = 1};
        changes[3 * j + 1] = (count_change){.time = alg->completion + j, .alg = -1};
        changes[3 * j + 2] = (count_change){.time = opt->completion + j, .opt = -1};
    }
    qsort(changes, total, sizeof *changes, compare_changes);

    event *events = memory_new(total, sizeof *events);
    event now = {0};
    *count = 0;
    for (size_t i = 0; i < total; i++) {
        now.time = changes[i].time;
        now.alg += changes[i].alg;
        now.opt += changes[i].opt;
        bool ends_instant = i + 1 == total || !mpq_equal(now.time, changes[i + 1].time);
        if (ends_instant)
            events[(*count)++] = now;
    }
    return events;
}

static void add_flow_time(mpq_ptr flow, mpq_srcptr release, const schedule *schedule) {
    for (size_t j = 0; j < schedule->jobs; j++) {
        mpq_add(flow, flow, schedule->completion + j);
        mpq_sub(flow, flow, release + j);
    }
}

static bool is_above_peak(const event *event, const moment *peak) {
    return event->opt > 0 && (uint64_t)event->alg * peak->opt > (uint64_t)peak->alg * event->opt;
}

void outcome_of_schedules(outcome *outcome, const claim *claim, const instance *instance, const schedule *alg,
                          const schedule *opt) {
    assert(instance->jobs > 0 && alg->jobs == instance->jobs);
    mpq_ptr release = instance_list_releases(instance);
    outcome_reset(outcome);
    add_flow_time(outcome->flow_alg, release, alg);
    add_flow_time(outcome->flow_opt, release, opt);
    size_t count;
    owned event *events = outcome_list_events(&count, release, alg, opt);
    outcome->events = count;
    for (const event *at = events; at < events + count; at++) {
        if (is_above_peak(at, &outcome->peak))
            moment_set(&outcome->peak, at->time, at->alg, at->opt);
        if (outcome->violation.alg == 0 && at->alg > claim_allowed_jobs(claim, at->opt))
            moment_set(&outcome->violation, at->time, at->alg, at->opt);
    }
    exact_array_free(release, instance->jobs);
}

bool outcome_of_reference_keeping(outcome *outcome, schedule *opt, const claim *claim,
                                  const instance *instance, monitor *monitor) {
    SCOPED(policy, srpt);
    policy_set_srpt(&srpt);
    schedule alg;
    schedule_init(&alg, instance->jobs);
    bool finished = reference_run(&alg, &claim->policy, instance, monitor);
    if (finished)
        finished = reference_run(opt, &srpt, instance, monitor);
    if (finished)
        outcome_of_schedules(outcome, claim, instance, &alg, opt);
    schedule_clear(&alg);
    return finished;
}

void outcome_of_reference(outcome *outcome, const claim *claim, const instance *instance) {
    schedule opt;
    schedule_init(&opt, instance->jobs);
    outcome_of_reference_keeping(outcome, &opt, claim, instance, NULL);
    schedule_clear(&opt);
}
