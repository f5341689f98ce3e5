/* Turns the approximate schedules of a candidate into scores. */
#include "fuzz/search/estimate.h"

/* Times that differ by this share of the whole schedule are one. */
#define TOLERANCE 0x1p-46
/* This is added to a score's divisor, so that nothing is gained from jobs too small for that tolerance. */
#define LEAST_WORK 0x1p-36

_Static_assert(CANDIDATE_MOST_TICKS < INT64_C(1) << 44 &&
                   CANDIDATE_MOST_TICKS * (CANDIDATE_MOST_JOBS + 1) < INT64_C(1) << 53,
               "doubles must run SRPT exactly");

estimate *estimate_new(const claim *claim) {
    const policy *policy = &claim->policy;
    estimate *self = memory_new(1, sizeof *self);
    self->claim = claim;
    self->hidden = (1 - mpq_get_d(policy->eps)) / mpq_get_d(policy->speed);
    self->shiftable = policy_is_shiftable(policy);
    instance_init(&self->instance);
    self->approximator = approximator_new(policy, CANDIDATE_MOST_JOBS);
    return self;
}

void estimate_free(estimate *self) {
    approximator_free(self->approximator);
    instance_clear(&self->instance);
    free(self);
}

static void run_schedules(estimate *self) {
    approximate_schedules schedules = {
        .alg = self->alg, .opt = self->opt, .changes = self->event, .most_changes = COUNT(self->event)};
    if (approximator_run(self->approximator, &schedules, &self->instance, self->jobs)) {
        self->events = schedules.change_count;
        return;
    }
    /* Doubles could not follow the policy. It is taken to be as good as OPT, so that the search gains
     * nothing. */
    self->events = 0;
    for (size_t j = 0; j < self->jobs; j++)
        self->alg[j] = self->opt[j];
}

static double flow_ratio(const estimate *self) {
    double flow_alg = 0;
    double flow_opt = 0;
    for (size_t j = 0; j < self->jobs; j++) {
        double release = (double)self->instance.release[j];
        flow_alg += self->alg[j] - release;
        flow_opt += self->opt[j] - release;
    }
    return flow_alg / flow_opt;
}

void estimate_run(estimate *self, const candidate *candidate, size_t jobs) {
    assert(jobs >= 1 && jobs <= candidate->jobs);
    self->runs++;
    self->work += jobs;
    self->jobs = jobs;
    self->last_release = (double)candidate->job[jobs - 1].release;
    candidate_to_instance(&self->instance, candidate);
    run_schedules(self);
    self->tolerance = self->opt[jobs - 1] * TOLERANCE;
    self->flow_ratio = flow_ratio(self);
}

double estimate_opt_falls(const estimate *self, size_t jobs) {
    double time = jobs < self->jobs ? self->opt[self->jobs - 1 - jobs] : 0;
    return time > self->last_release ? time : self->last_release;
}

/* The jobs that ALG holds just after a time by which all are released. */
static uint32_t held_after(const estimate *self, double time) {
    double just_after = time + self->tolerance;
    uint32_t held = 0;
    while (held < self->jobs && self->alg[self->jobs - 1 - held] > just_after)
        held++;
    return held;
}

static bool holds_enough_at_last_arrival(const estimate *self, uint32_t jobs) {
    return jobs <= self->jobs && self->alg[self->jobs - jobs] > self->last_release + self->tolerance;
}

double estimate_score(const estimate *self, aim aim) {
    if (aim.alg == 0)
        return self->flow_ratio;
    if (!holds_enough_at_last_arrival(self, aim.alg))
        return (double)held_after(self, self->last_release) / aim.alg - 1;
    double end = self->opt[self->jobs - 1];
    double left_when_opt_falls = end - estimate_opt_falls(self, aim.opt);
    double left_when_alg_falls = end - self->alg[self->jobs - aim.alg];
    return left_when_opt_falls / (left_when_alg_falls + end * LEAST_WORK);
}

uint32_t estimate_most_held(const estimate *self, uint32_t opt) {
    return held_after(self, estimate_opt_falls(self, opt));
}
