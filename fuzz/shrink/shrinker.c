/* Builds trials, checks them, and charges for the work. */
#include "fuzz/shrink/shrinker.h"
#include "fuzz/predict.h"
#include "fuzz/shrink/annealing.h"

void shrinker_init(shrinker *self, const instance *jobs, const claim *claim, measure violated) {
    *self = (shrinker){.claim = claim, .violated = violated, .checker = checker_new(claim)};
    instance_init(&self->best);
    instance_init(&self->trial);
    outcome_init(&self->outcome);
    mpz_inits(self->release, self->size, self->prediction, self->last_release, NULL);
    instance_slice(&self->best, jobs, 0, jobs->jobs);
    mpz_set_ui(self->best.scale, 1);
}

void shrinker_clear(shrinker *self) {
    mpz_clears(self->release, self->size, self->prediction, self->last_release, NULL);
    instance_clear(&self->best);
    instance_clear(&self->trial);
    outcome_clear(&self->outcome);
    checker_free(self->checker);
}

/* A small instance is charged more than it takes, since annealing does better there. */
static uint64_t cost_of_one_job(const shrinker *self, uint64_t jobs) {
    enum { SLF_COST = 8, USUAL_COST = 32, SMALL_INSTANCE_COST = 100 };
    if (policy_is_slf(&self->claim->policy))
        return SLF_COST;
    return jobs <= SHRINK_MOST_ANNEALED_JOBS ? SMALL_INSTANCE_COST + jobs : USUAL_COST;
}

uint64_t shrinker_cost(const shrinker *self, const instance *jobs) {
    uint64_t limbs = 1;
    if (jobs->wide)
        limbs += mpz_size(jobs->wide_release + jobs->jobs - 1) + mpz_size(jobs->wide_size);
    return limbs * jobs->jobs * cost_of_one_job(self, jobs->jobs);
}

void shrinker_load_job(shrinker *self, size_t job) {
    instance_release_ticks(self->release, &self->best, job);
    instance_size_ticks(self->size, &self->best, job);
    if (self->best.predicted)
        instance_ticks(self->prediction, &self->best, job, JOB_PREDICTION);
}

static void append_prediction(shrinker *self) {
    if (self->claim->has_error) {
        if (!predict_within(self->prediction, self->size, self->claim))
            self->trial_is_outside_model = true;
    } else if (mpz_sgn(self->prediction) <= 0) {
        mpz_set_ui(self->prediction, 1);
    }
    instance_predict_ticks(&self->trial, self->trial.jobs - 1, self->prediction);
}

void shrinker_append_job(shrinker *self) {
    if (mpz_sgn(self->size) <= 0)
        return;
    if (mpz_cmp(self->release, self->last_release) > 0)
        mpz_set(self->last_release, self->release);
    instance_add_wide_ticks(&self->trial, self->last_release, self->size);
    if (self->best.predicted)
        append_prediction(self);
}

/* False if there is not enough left, which is then spent. */
static bool spend(shrinker *self, uint64_t work) {
    if (work > self->work_left) {
        self->work_left = 0;
        return false;
    }
    self->work_left -= work;
    return true;
}

static bool trial_is_counterexample(shrinker *self) {
    if (self->trial.jobs == 0)
        return false;
    if (!spend(self, shrinker_cost(self, &self->trial)))
        return false;
    if (self->trial_is_outside_model)
        return false;
    checker_run(self->checker, &self->outcome, &self->trial);
    if (outcome_violated(&self->outcome, self->claim) != self->violated)
        return false;
    if (self->must_hold == NULL)
        return true;
    checker_run(self->must_hold, &self->outcome, &self->trial);
    return self->outcome.violation.alg == 0;
}

bool shrinker_end_trial(shrinker *self) {
    if (!shrink_progress_advance(&self->progress, 1, self->best.jobs))
        self->work_left = 0;
    bool kept = trial_is_counterexample(self);
    if (kept)
        instance_slice(&self->best, &self->trial, 0, self->trial.jobs);
    instance_reset(&self->trial);
    mpz_set_ui(self->last_release, 0);
    self->trial_is_outside_model = false;
    return kept;
}
