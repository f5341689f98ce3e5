/* Anneals first for a counterexample with fewer jobs, and then for one that can be rounded to smaller
 * numbers. */
#include "fuzz/shrink/annealing.h"
#include "base/memory.h"
#include "fuzz/search/anneal.h"
#include "fuzz/search/judge.h"

/* An annealing run takes so many steps for each job, up to MOST_JOBS_COUNTED jobs. */
enum { STEPS_A_JOB = 300, MOST_JOBS_COUNTED = 8 };

/* Work is counted in jobs run. With predictions, annealing runs on the checker, and so costs more. */
enum { ANNEALING_WORK = 600000, CHECKING_WORK = 40000, COST_WITH_PREDICTIONS = 8 };

enum { ROUNDINGS = 8, MUTATION_TRIALS = 300, MOST_MUTATIONS_A_TRIAL = 3 };

typedef struct {
    judge judge;
    measure violated;
    rng rng;
    annealer annealer;
    candidate best; /* the smallest counterexample so far */
    candidate trial;
    int64_t annealing_left, checking_left;
    shrink_progress *progress;
} annealing_shrinker;

/* Keeps the trial if it is smaller than the best, and violates the same measure. */
static bool keep_trial_if_better(annealing_shrinker *self) {
    candidate_fit(&self->trial, self->judge.claim);
    if (candidate_compare(&self->trial, &self->best) >= 0)
        return false;
    self->checking_left -= (int64_t)self->trial.jobs;
    judge_check(&self->judge, &self->trial);
    if (self->judge.violated != self->violated)
        return false;
    candidate_copy(&self->best, &self->trial);
    return true;
}

/* Picks an aim that `jobs` jobs could meet. False if there is none, or if the work should stop. */
static bool choose_aim(annealing_shrinker *self, size_t jobs) {
    if (!shrink_progress_advance(self->progress, 0, self->best.jobs))
        return false;
    if (self->violated == FLOW) /* The annealer's aim starts as the flow ratio. */
        return jobs > 1;
    uint32_t aims = judge_aims_within(&self->judge, jobs);
    if (aims == 0)
        return false;
    self->annealer.aim = self->judge.aims[1 + rng_below(&self->rng, aims)];
    return true;
}

/* Anneals from the best, with `jobs` jobs. The annealer's own best then has the highest score reached. */
static void anneal(annealing_shrinker *self, size_t jobs) {
    annealer *annealer = &self->annealer;
    annealer->mutator.most_jobs = jobs;
    candidate_copy(&annealer->current, &self->best);
    candidate_refine(&annealer->current);
    mutate_resize(&annealer->mutator, &annealer->current);

    size_t steps = STEPS_A_JOB * (jobs < MOST_JOBS_COUNTED ? jobs : MOST_JOBS_COUNTED);
    double temperature = ANNEAL_MOST_TEMPERATURE * rng_scale(&self->rng, 6);
    anneal_start(annealer, steps, temperature);
    int64_t cost = self->judge.claim->policy.predicts ? COST_WITH_PREDICTIONS : 1;
    self->annealing_left -= (int64_t)(steps * jobs) * cost;
    self->progress->stage.done += (double)steps;
    while (annealer->steps_left > 0)
        anneal_step(annealer);
}

/* Each success renews the budget. */
static void seek_fewer_jobs(annealing_shrinker *self) {
    self->annealing_left = ANNEALING_WORK;
    while (self->annealing_left > 0 && choose_aim(self, self->best.jobs - 1)) {
        size_t least_jobs = self->violated == LOCAL ? self->annealer.aim.alg : 2;
        size_t dropped = 1 + rng_small(&self->rng, self->best.jobs - least_jobs);
        anneal(self, self->best.jobs - dropped);
        candidate_copy(&self->trial, &self->annealer.best);
        if (keep_trial_if_better(self))
            self->annealing_left = ANNEALING_WORK;
    }
}

/* An instance that breaks the claim by a wider margin survives a coarser grid. */
static void widen_and_round(annealing_shrinker *self) {
    enum { GROWTH = 32 }; /* Each grid is finer than the last by one part in this many. */
    anneal(self, self->best.jobs);
    const candidate *widest = &self->annealer.best;
    int64_t finest = 2 * candidate_largest_size(&self->best);
    for (int64_t ticks = 1; ticks < finest && self->checking_left > 0; ticks += 1 + ticks / GROWTH) {
        candidate_copy(&self->trial, widest);
        candidate_scale(&self->trial, (double)ticks / (double)candidate_largest_size(widest));
        if (keep_trial_if_better(self))
            return;
    }
}

static void try_mutations(annealing_shrinker *self) {
    for (int trial = 0; trial < MUTATION_TRIALS; trial++) {
        candidate_copy(&self->trial, &self->best);
        uint32_t mutations = 1 + rng_below(&self->rng, MOST_MUTATIONS_A_TRIAL);
        for (uint32_t i = 0; i < mutations; i++)
            mutate(&self->annealer.mutator, &self->trial);
        if (self->checking_left > 0)
            keep_trial_if_better(self);
    }
}

static void seek_smaller_numbers(annealing_shrinker *self) {
    self->checking_left = CHECKING_WORK;
    for (int i = 0; i < ROUNDINGS && candidate_largest_size(&self->best) > 1; i++) {
        if (!choose_aim(self, self->best.jobs))
            return;
        widen_and_round(self);
        try_mutations(self);
    }
}

/* False if the violation needs more digits than a candidate has. */
static bool start_from(annealing_shrinker *self, const instance *jobs) {
    candidate_from_instance(&self->best, jobs);
    candidate_fit(&self->best, self->judge.claim);
    judge_check(&self->judge, &self->best);
    return self->judge.violated == self->violated;
}

void shrink_by_annealing(instance *jobs, const claim *claim, measure violated, shrink_progress *progress) {
    failure unused;
    if (jobs->jobs > SHRINK_MOST_ANNEALED_JOBS || !candidate_suits(claim, &unused))
        return;
    owned annealing_shrinker *self = memory_new(1, sizeof *self);
    self->violated = violated;
    self->progress = progress;
    judge_init(&self->judge, claim);
    self->annealer.mutator = (mutator){&self->rng, self->judge.estimate, jobs->jobs};
    if (start_from(self, jobs)) {
        seek_fewer_jobs(self);
        seek_smaller_numbers(self);
        candidate_to_instance(jobs, &self->best);
    }
    judge_clear(&self->judge);
}
