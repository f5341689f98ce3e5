#include "fuzz/shrink.h"
#include "base/memory.h"
#include "fuzz/predict.h"
#include "fuzz/search/judge.h"
#include "fuzz/search/mutate.h"
#include "verify/checker.h"

#include <stdlib.h>

enum {
    MOST_LEAPING_JOBS = 64,
    STEPS_A_JOB = 300,
    CLIMBING_WORK = 600000,
    CHECKING_WORK = 40000,
    EXACT_CLIMBING_COST = 8, /* with predictions, a climb runs on the checker */
    ROUNDINGS = 8
};

/* Shrinking by local search, for where no single step leaves a counterexample standing. */
typedef struct {
    judge judge;
    measure violated;
    rng rng;
    annealer annealer;
    candidate best, trial;
    int64_t climbing_left, checking_left; /* in jobs run */
    monitor *monitor;
    progress *stage;
} leaper;

/* Counts trials, and shows the jobs that are left. False if the work should stop. */
static bool goes_on(monitor *monitor, progress *stage, size_t trials, size_t jobs) {
    if (monitor)
        snprintf(stage->detail, sizeof stage->detail, "shrinking: %zu jobs", jobs);
    return monitor_advance(monitor, stage, stage->done + (double)trials);
}

static bool try_trial(leaper *self) {
    candidate_fit(&self->trial, self->judge.claim);
    if (candidate_compare(&self->trial, &self->best) >= 0)
        return false;
    self->checking_left -= (int64_t)self->trial.jobs;
    judge_check(&self->judge, &self->trial);
    if (self->judge.violated == self->violated)
        candidate_copy(&self->best, &self->trial);
    return self->judge.violated == self->violated;
}

/* Picks an aim that `jobs` jobs could meet. */
static bool choose_aim(leaper *self, size_t jobs) {
    if (!goes_on(self->monitor, self->stage, 0, self->best.jobs))
        return false;
    uint32_t most = 0;
    while (most < NICHE_MOST_AIMED && self->judge.aims[most + 1].alg <= jobs)
        most++;
    if (self->violated == LOCAL && most)
        self->annealer.aim = self->judge.aims[1 + rng_below(&self->rng, most)];
    return self->violated == LOCAL ? most : jobs > 1;
}

/* The trial becomes the instance of `jobs` jobs that breaks the claim by the widest margin, of those that
 * one climb from the best reaches. */
static void climb(leaper *self, size_t jobs) {
    annealer *annealer = &self->annealer;
    annealer->mutator.most_jobs = jobs;
    candidate_copy(&annealer->current, &self->best);
    candidate_refine(&annealer->current);
    mutate_resize(&annealer->mutator, &annealer->current);
    anneal_start(annealer, STEPS_A_JOB * (jobs < 8 ? jobs : 8), 0x1p-5 * rng_scale(&self->rng, 6));
    self->climbing_left -= (int64_t)(annealer->steps_left * jobs) *
                           (self->judge.claim->policy.predicts ? EXACT_CLIMBING_COST : 1);
    self->stage->done += (double)annealer->steps_left;
    while (annealer->steps_left)
        anneal_step(annealer);
    candidate_copy(&self->trial, &annealer->best);
}

static void shed_jobs(leaper *self) {
    while (self->climbing_left > 0 && choose_aim(self, self->best.jobs - 1)) {
        size_t least = self->violated == LOCAL ? self->annealer.aim.alg : 2;
        climb(self, self->best.jobs - 1 - rng_small(&self->rng, self->best.jobs - least));
        if (try_trial(self))
            self->climbing_left = CLIMBING_WORK;
    }
}

/* A wider margin survives a coarser grid. */
static void round_off(leaper *self) {
    climb(self, self->best.jobs);
    const candidate *clearest = &self->annealer.best;
    for (int64_t ticks = 1; ticks < 2 * candidate_largest_size(&self->best); ticks += 1 + ticks / 32) {
        candidate_copy(&self->trial, clearest);
        candidate_scale(&self->trial, (double)ticks / (double)candidate_largest_size(clearest));
        if (self->checking_left <= 0 || try_trial(self))
            break;
    }
}

static void wander(leaper *self) {
    for (int step = 0; step < STEPS_A_JOB; step++) {
        candidate_copy(&self->trial, &self->best);
        for (uint32_t changes = 1 + rng_below(&self->rng, 3); changes; changes--)
            mutate(&self->annealer.mutator, &self->trial);
        if (self->checking_left > 0)
            try_trial(self);
    }
}

/* `instance` has the given breach of `claim`, and has it afterwards, perhaps with fewer jobs or smaller whole
 * numbers. Takes a fraction of a second, and the same course everywhere. Leaves a large instance alone. */
static void leap(instance *instance, const claim *claim, measure violated, monitor *monitor,
                 progress *stage) {
    if (instance->jobs > MOST_LEAPING_JOBS || !candidate_suits(claim, &(failure){0}))
        return;
    leaper *self = memory_new(1, sizeof *self);
    self->violated = violated, self->monitor = monitor, self->stage = stage;
    self->climbing_left = CLIMBING_WORK;
    judge_init(&self->judge, claim);
    self->annealer.mutator = (mutator){&self->rng, self->judge.estimate, instance->jobs};
    candidate_from_instance(&self->best, instance);
    candidate_fit(&self->best, claim);
    judge_check(&self->judge, &self->best);
    if (self->judge.violated == violated) { /* else it needs more digits than a candidate has */
        shed_jobs(self);
        self->checking_left = CHECKING_WORK;
        for (int i = 0; i < ROUNDINGS && candidate_largest_size(&self->best) > 1; i++) {
            if (!choose_aim(self, self->best.jobs))
                break;
            round_off(self);
            wander(self);
        }
        candidate_to_instance(instance, &self->best);
    }
    judge_clear(&self->judge);
    free(self);
}

/* Work is counted in units of about 0.1 microseconds, never by the clock. */
enum { USUAL_WORK = 20000000, LEAST_TRIALS = 24, FINEST_ROUNDING = 256 };

typedef struct {
    const claim *claim;
    checker *checker;
    measure violated;
    checker *spared;      /* unless NULL, of a claim whose local part must go on holding */
    instance best, trial; /* each tick is one unit of time: no policy or claim depends on the scale */
    outcome outcome;
    uint64_t work_left;
    bool outside; /* the trial has a size with no whole prediction within the error */
    mpz_t release, size, prediction, amount, largest, before;
    monitor *monitor;
    progress stage;
} shrinker;

/* A small instance is charged more than it takes, since `leap` does better there. */
static uint64_t cost(const shrinker *self, const instance *instance) {
    uint64_t jobs = instance->jobs, limbs = 1;
    if (instance->wide)
        limbs += mpz_size(instance->wide_release + jobs - 1) + mpz_size(instance->wide_size);
    return limbs * jobs *
           (policy_is_slf(&self->claim->policy) ? 8
            : jobs <= MOST_LEAPING_JOBS         ? 100 + jobs
                                                : 32);
}

static void load_job(shrinker *self, size_t job) {
    instance_release_ticks(self->release, &self->best, job);
    instance_size_ticks(self->size, &self->best, job);
    if (self->best.predicted)
        instance_ticks(self->prediction, &self->best, job, JOB_PREDICTION);
}

/* The least prediction that the loaded job may have. */
static void least_prediction(mpz_ptr least, const shrinker *self) {
    if (self->claim->has_error)
        predict_least(least, self->size, self->claim);
    else
        mpz_set_ui(least, 1);
}

static void store_prediction(shrinker *self) {
    if (self->claim->has_error)
        self->outside |= !predict_within(self->prediction, self->size, self->claim);
    else if (mpz_sgn(self->prediction) <= 0)
        mpz_set_ui(self->prediction, 1);
    instance_predict_ticks(&self->trial, self->trial.jobs - 1, self->prediction);
}

/* Appends the loaded job to the trial, unless it has no size left, and no earlier than the one before. */
static void store_job(shrinker *self) {
    mpz_set_ui(self->before, 0);
    if (self->trial.jobs)
        instance_release_ticks(self->before, &self->trial, self->trial.jobs - 1);
    if (mpz_sgn(self->size) > 0)
        instance_add_wide_ticks(&self->trial,
                                mpz_cmp(self->release, self->before) < 0 ? self->before : self->release,
                                self->size);
    if (mpz_sgn(self->size) > 0 && self->best.predicted)
        store_prediction(self);
}

/* Keeps the trial if it still breaks the claim, and empties it. */
static bool judge_trial(shrinker *self) {
    if (!goes_on(self->monitor, &self->stage, 1, self->best.jobs))
        self->work_left = 0;
    uint64_t needed = self->trial.jobs ? cost(self, &self->trial) : 0;
    bool broke = needed && !self->outside && needed <= self->work_left;
    self->work_left -= needed <= self->work_left ? needed : self->work_left;
    if (broke) {
        checker_run(self->checker, &self->outcome, &self->trial);
        broke = outcome_violated(&self->outcome, self->claim) == self->violated;
    }
    if (broke && self->spared) {
        checker_run(self->spared, &self->outcome, &self->trial);
        broke = !self->outcome.violation.alg;
    }
    if (broke)
        instance_slice(&self->best, &self->trial, 0, self->trial.jobs);
    instance_reset(&self->trial);
    self->outside = false;
    return broke;
}

/* With `close_up`, the later jobs come earlier by the time that ALG spent on those that went. */
static bool try_without(shrinker *self, size_t first, size_t end, bool close_up) {
    mpz_set_ui(self->amount, 0);
    for (size_t j = first; close_up && j < end; j++) {
        load_job(self, j);
        mpz_add(self->amount, self->amount, self->size);
    }
    mpz_mul(self->amount, self->amount, mpq_denref(self->claim->policy.speed));
    mpz_fdiv_q(self->amount, self->amount, mpq_numref(self->claim->policy.speed));
    for (size_t j = first ? 0 : end; j < self->best.jobs; j = j + 1 == first ? end : j + 1) {
        load_job(self, j);
        if (j >= end)
            mpz_sub(self->release, self->release, self->amount);
        store_job(self);
    }
    return judge_trial(self);
}

static bool drop_jobs(shrinker *self) {
    size_t before = self->best.jobs;
    /* A violation comes at the end, and short endings are cheap to try even where the whole is not. */
    for (size_t kept = 1; kept < self->best.jobs; kept *= 2)
        try_without(self, 0, self->best.jobs - kept, false);
    for (size_t run = self->best.jobs / 2; run; run = run > 4 ? run / 2 : run - 1) {
        for (size_t first = 0; first + run <= self->best.jobs && self->work_left;) {
            size_t end = first + run;
            if (!try_without(self, first, end, false) &&
                !(end < self->best.jobs && !self->claim->batch && try_without(self, first, end, true)))
                first += run > 4 ? run : 1;
        }
    }
    return self->best.jobs < before;
}

/* value * amount / largest, to the nearest whole number. */
static void rescale(shrinker *self, mpz_ptr value) {
    mpz_mul(value, value, self->amount);
    mpz_mul_2exp(value, value, 1);
    mpz_fdiv_q(value, value, self->largest);
    mpz_add_ui(value, value, 1);
    mpz_fdiv_q_2exp(value, value, 1);
}

/* Rounds all to the coarsest grid that keeps the violation. */
static bool coarsen(shrinker *self) {
    mpz_set_ui(self->largest, 0);
    for (size_t j = 0; j < self->best.jobs; j++) {
        load_job(self, j);
        if (mpz_cmp(self->size, self->largest) > 0)
            mpz_set(self->largest, self->size);
    }
    for (mpz_set_ui(self->amount, 1); mpz_cmp(self->amount, self->largest) < 0 && self->work_left;) {
        for (size_t j = 0; j < self->best.jobs; j++) {
            load_job(self, j);
            rescale(self, self->release);
            rescale(self, self->size);
            rescale(self, self->prediction);
            if (!mpz_sgn(self->size))
                mpz_set_ui(self->size, 1);
            store_job(self);
        }
        if (judge_trial(self))
            return true;
        bool fine = mpz_cmp_ui(self->amount, FINEST_ROUNDING) < 0 && self->best.jobs < FINEST_ROUNDING;
        mpz_fdiv_q_2exp(self->size, self->amount, fine ? 8 : 1);
        mpz_add(self->amount, self->amount, self->size);
        mpz_add_ui(self->amount, self->amount, 1);
    }
    return false;
}

typedef enum {
    LATER_RELEASES,
    EQUAL_SIZES,
    SIZE_AND_LATER_RELEASES,
    SIZE,
    RELEASE,
    PREDICTION,
    LOWERINGS
} lowering;

/* `largest` becomes the most that the lowering can take away at `job`. */
static void find_room(shrinker *self, lowering lowering, size_t job) {
    load_job(self, job);
    mpz_set_ui(self->before, 0);
    if (job)
        instance_release_ticks(self->before, &self->best, job - 1);
    if (lowering == LATER_RELEASES || lowering == RELEASE) {
        mpz_sub(self->largest, self->release, self->before);
    } else if (lowering == PREDICTION) {
        least_prediction(self->before, self);
        mpz_sub(self->largest, self->prediction, self->before);
    } else {
        mpz_sub_ui(self->largest, self->size, 1);
    }
}

static bool try_lowering(shrinker *self, lowering lowering, size_t job) {
    instance_size_ticks(self->largest, &self->best, job);
    for (size_t j = 0; j < self->best.jobs; j++) {
        load_job(self, j);
        if (lowering == LATER_RELEASES ? j >= job
            : lowering == RELEASE      ? j == job
                                       : lowering == SIZE_AND_LATER_RELEASES && j > job)
            mpz_sub(self->release, self->release, self->amount);
        if (lowering == EQUAL_SIZES ? !mpz_cmp(self->size, self->largest)
                                    : j == job && (lowering == SIZE || lowering == SIZE_AND_LATER_RELEASES))
            mpz_sub(self->size, self->size, self->amount);
        if (lowering == PREDICTION && j == job)
            mpz_sub(self->prediction, self->prediction, self->amount);
        store_job(self);
    }
    return judge_trial(self);
}

/* Takes away all that there is room for, then half of that, and so on. */
static bool lower(shrinker *self, lowering lowering, size_t job) {
    bool lowered = false;
    find_room(self, lowering, job);
    for (mpz_set(self->amount, self->largest); mpz_sgn(self->amount) && self->work_left;) {
        lowered |= try_lowering(self, lowering, job);
        mpz_fdiv_q_2exp(self->amount, self->amount, 1);
        find_room(self, lowering, job);
        if (mpz_cmp(self->amount, self->largest) > 0)
            mpz_set(self->amount, self->largest);
    }
    return lowered;
}

static bool lower_numbers(shrinker *self) {
    bool lowered = policy_is_shiftable(&self->claim->policy) && lower(self, LATER_RELEASES, 0);
    if (coarsen(self))
        return true;
    for (lowering lowering = 0; lowering < (self->best.predicted ? LOWERINGS : PREDICTION); lowering++)
        for (size_t j = 0; j < self->best.jobs && self->work_left; j++)
            lowered |= lower(self, lowering, j);
    return lowered;
}

static void descend(shrinker *self) {
    while (self->work_left && (drop_jobs(self) || lower_numbers(self)))
        ;
}

static bool confirm(shrinker *self, counterexample *smallest) {
    failure unused;
    smallest->monitor = self->monitor;
    checker_run(self->checker, &self->outcome, &self->best);
    return counterexample_confirm(smallest, self->claim, &self->best, &self->outcome, &unused) ==
           VERDICT_VIOLATED;
}

static void shrinker_start(shrinker *self, const instance *jobs) {
    self->checker = checker_new(self->claim);
    instance_init(&self->best), instance_init(&self->trial), outcome_init(&self->outcome);
    mpz_inits(self->release, self->size, self->prediction, self->amount, self->largest, self->before, NULL);
    instance_slice(&self->best, jobs, 0, jobs->jobs);
    mpz_set_ui(self->best.scale, 1);
}

static void shrinker_end(shrinker *self) {
    mpz_clears(self->release, self->size, self->prediction, self->amount, self->largest, self->before, NULL);
    instance_clear(&self->best), instance_clear(&self->trial), outcome_clear(&self->outcome);
    checker_free(self->checker);
}

void shrink_quickly(instance *jobs, const claim *claim, measure violated, uint64_t effort) {
    enum { WIDE_COST = 16 };
    shrinker self = {.claim = claim, .violated = violated};
    shrinker_start(&self, jobs);
    self.work_left = effort / jobs->jobs / (jobs->wide ? WIDE_COST : 1) * cost(&self, jobs);
    coarsen(&self);
    descend(&self);
    instance_slice(jobs, &self.best, 0, self.best.jobs);
    shrinker_end(&self);
}

/* False unless `smallest` is confirmed. */
static bool reduce(counterexample *smallest, const counterexample *found, const claim *claim,
                   measure violated, checker *spared) {
    shrinker self = {.claim = claim,
                     .violated = violated,
                     .spared = spared,
                     .monitor = found->monitor,
                     .stage = {.unit = "trials"}};
    shrinker_start(&self, &found->instance);
    self.work_left = LEAST_TRIALS * cost(&self, &self.best);
    if (self.work_left < USUAL_WORK)
        self.work_left = USUAL_WORK;
    descend(&self);
    self.work_left += USUAL_WORK / 4;
    if (spared)
        instance_slice(&self.trial, &self.best, 0, self.best.jobs);
    leap(spared ? &self.trial : &self.best, claim, violated, self.monitor, &self.stage);
    if (spared)
        judge_trial(&self);
    descend(&self);
    bool confirmed = confirm(&self, smallest);
    shrinker_end(&self);
    return confirmed;
}

/* A tail breaks the flow bound F from a moment with a + 1 > F (o + 1). So a head shrinks as a counterexample
 * to the local claim a <= F o + F - 1. F is at least 1, or the head would need no tail. */
static bool reduce_head(counterexample *smallest, const counterexample *found, const claim *flow) {
    claim local = *flow; /* borrows all but `additive` */
    *local.bound = *flow->flow_bound;
    local.has_bound = true, local.has_flow_bound = false;
    mpq_init(local.additive);
    mpq_set_ui(local.additive, 1, 1);
    mpq_sub(local.additive, local.bound, local.additive);
    checker *spared = flow->has_bound ? checker_new(flow) : NULL;
    SCOPED(counterexample, head);
    bool confirmed =
        reduce(&head, found, &local, LOCAL, spared) &&
        counterexample_confirm_tail(smallest, flow, &head.instance, &(failure){0}) == VERDICT_VIOLATED;
    if (spared)
        checker_free(spared);
    mpq_clear(local.additive);
    return confirmed && smallest->violated == FLOW;
}

void shrink(counterexample *smallest, const counterexample *found, const claim *claim) {
    smallest->violated = NEITHER;
    if (found->violated == NEITHER ||
        (tail_exists(&found->tail) ? reduce_head(smallest, found, claim)
                                   : reduce(smallest, found, claim, found->violated, NULL)))
        return;
    smallest->violated = NEITHER;
    if (!monitor_stopped(found->monitor)) /* what was found has been confirmed already, and stands */
        counterexample_copy(smallest, found);
}
