/* The table of engines, and the choice among them. */
#include "sim/checker.h"
#include "base/memory.h"
#include "sim/lanes.h"
#include "sim/width/choice.h"

#include <stdlib.h>

/* At eps = 1 every job is known from its release, and SLF is SRPT. */
static bool is_srpt(const policy *policy) {
    return policy_is_slf_at_speed_1(policy) && !policy_has_kind(policy, UNKNOWN);
}

static bool is_any_policy(const policy *policy) {
    (void)policy;
    return true;
}

/* The first engine that suits the policy is used, so the fastest come first. */
static const simulator simulators[] = {
    {.suits = lanes_suit, .run_batch = lanes_run},
    {.suits = is_srpt, .open = widths_open_srpt, .run = widths_run, .close = widths_close},
    {.suits = policy_is_slf_at_speed_1, .open = widths_open_kernel, .run = widths_run, .close = widths_close},
    {.suits = is_any_policy, .open = widths_open_ranker, .run = widths_run, .close = widths_close},
};

struct checker {
    simulation simulation;
    const simulator *for_instances;
    const simulator *for_batches; /* It is NULL if none suits. */
    void *memory;                 /* It belongs to the engine for instances. */
};

static void choose_simulators(checker *checker, const policy *policy) {
    for (const simulator *row = simulators; row < simulators + COUNT(simulators); row++) {
        if (checker->for_instances == NULL && row->run != NULL && row->suits(policy))
            checker->for_instances = row;
        if (checker->for_batches == NULL && row->run_batch != NULL && row->suits(policy))
            checker->for_batches = row;
    }
}

checker *checker_new(const claim *claim) {
    checker *checker = memory_new(1, sizeof *checker);
    checker->simulation.claim = claim;
    choose_simulators(checker, &claim->policy);
    assert(checker->for_instances != NULL);
    checker->memory = checker->for_instances->open(&checker->simulation);
    return checker;
}

void checker_free(checker *checker) {
    if (checker == NULL)
        return;
    checker->for_instances->close(checker->memory);
    free(checker);
}

void checker_watch(checker *checker, monitor *monitor, bool tells) {
    checker->simulation.monitor = monitor;
    checker->simulation.stage = (progress){.unit = tells ? "jobs" : NULL};
}

void checker_run_schedules(checker *checker, outcome *outcome, const instance *instance, schedule *alg,
                           schedule *opt) {
    assert(instance->jobs > 0 && instance->jobs <= UINT32_MAX);
    simulation *simulation = &checker->simulation;
    simulation->instance = instance;
    simulation->outcome = outcome;
    simulation->alg = alg;
    simulation->opt = opt;
    simulation->stage.total = (double)instance->jobs;
    outcome_reset(outcome);
    checker->for_instances->run(checker->memory);
}

void checker_run(checker *checker, outcome *outcome, const instance *instance) {
    checker_run_schedules(checker, outcome, instance, NULL, NULL);
}

bool checker_takes_batches(const checker *checker) { return checker->for_batches != NULL; }

void checker_run_batch(checker *checker, batch_outcomes *outcomes, const instance_batch *batch) {
    assert(checker_takes_batches(checker) && batch->jobs <= BATCH_MOST_JOBS);
    checker->for_batches->run_batch(outcomes, batch, &checker->simulation.claim->policy);
}

void checker_set_narrowest(checker *checker, int narrowest) {
    assert(narrowest >= WIDTH_64 && narrowest < WIDTHS);
    checker->simulation.narrowest = narrowest;
}

uint64_t checker_jobs_at(const checker *checker, int width) { return checker->simulation.jobs_at[width]; }
