/* Compiles the ranker and SRPT for doubles. */
#include "sim/approximate.h"

#include <math.h>

static inline bool note_step(void *ranker, const double *until, double budget);

#define RANKER_AFTER_STEP(state)                                                                             \
    do {                                                                                                     \
        if (!note_step((state)->self, (state)->until, (state)->budget))                                      \
            (state)->exact = false;                                                                          \
    } while (false)
#define AMOUNT_BITS 53
#include "sim/ranker.h"
#include "sim/srpt.h"

enum { MOST_STEPS_A_JOB = 64 };

struct approximator {
    ranker ranker; /* It is first, so that its address is that of the whole. */
    resolution resolution;
    srpt srpt;
    arrivals arrivals;
    uint32_t *completed;   /* The engines list the jobs here as they complete, and nothing reads them. */
    double ticks_per_unit; /* Of the ranker's clock. */
    approximate_schedules *schedules;
    size_t steps_left;
};

/* Rounding could make jobs take turns without end, so this counts the steps, and returns false at the last.
 */
static inline bool note_step(void *ranker, const double *until, double budget) {
    approximator *self = ranker;
    approximate_schedules *schedules = self->schedules;
    bool all_arrived = until == self->arrivals.release + self->arrivals.count;
    if (all_arrived && schedules->change_count < schedules->most_changes)
        schedules->changes[schedules->change_count++] = (*until - budget) * self->ticks_per_unit;
    self->steps_left--;
    return self->steps_left > 0;
}

approximator *approximator_new(const policy *policy, size_t most_jobs) {
    approximator *self = memory_new(1, sizeof *self);
    resolution_init(&self->resolution, policy);
    ranker_init(&self->ranker, most_jobs, &self->resolution);
    srpt_init(&self->srpt, most_jobs);
    self->arrivals.release = amounts_new(most_jobs + 1);
    self->completed = memory_new(most_jobs, sizeof *self->completed);
    self->ticks_per_unit = 1 / self->ranker.base_scale;
    return self;
}

void approximator_free(approximator *self) {
    free(self->completed);
    free(self->arrivals.release);
    srpt_clear(&self->srpt);
    ranker_clear(&self->ranker);
    resolution_clear(&self->resolution);
    free(self);
}

/* SRPT's clock counts ticks, so all its values are integers that doubles hold exactly. */
static void run_srpt(approximator *self) {
    arrivals *arrivals = &self->arrivals;
    arrivals->scale = 1;
    for (size_t j = 0; j < arrivals->count; j++)
        arrivals->release[j] = (double)arrivals->instance->release[j];
    arrivals->release[arrivals->count] = 0x1p53;
    completions done = {.time = self->schedules->opt, .job = self->completed};
    srpt_run(&self->srpt, &done, arrivals);
}

/* The policy gets twice the time that SRPT took, which is enough whatever is rounded. */
static bool run_policy(approximator *self) {
    arrivals *arrivals = &self->arrivals;
    approximate_schedules *schedules = self->schedules;
    size_t jobs = arrivals->count;
    arrivals->scale = self->ranker.base_scale;
    arrivals->release[jobs] = 2 * schedules->opt[jobs - 1];
    for (size_t j = 0; j <= jobs; j++)
        arrivals->release[j] *= arrivals->scale;
    self->steps_left = MOST_STEPS_A_JOB * jobs;
    completions done = {.time = schedules->alg, .job = self->completed};
    if (!ranker_run(&self->ranker, &done, arrivals, NULL) || done.count < jobs)
        return false;
    for (size_t j = 0; j < jobs; j++)
        schedules->alg[j] *= self->ticks_per_unit;
    return isfinite(schedules->alg[jobs - 1]);
}

bool approximator_run(approximator *self, approximate_schedules *schedules, const instance *instance,
                      size_t jobs) {
    assert(jobs > 0 && jobs <= instance->jobs && !instance->wide);
    self->schedules = schedules;
    self->arrivals.instance = instance;
    self->arrivals.count = (uint32_t)jobs;
    schedules->change_count = 0;
    run_srpt(self);
    return run_policy(self);
}
