/* The smallest counterexample so far, and the trials that may replace it. To make a trial, load each job of
 * the best, change it, and append it. Each tick counts as one unit of time, since no policy or claim depends
 * on the scale. */
#pragma once
#include "fuzz/shrink/progress.h"
#include "sim/checker.h"
#include "verify/claim.h"

typedef struct {
    const claim *claim;
    measure violated; /* A trial must violate this measure of the claim. */
    checker *checker;
    checker *must_hold; /* Unless this is NULL, a trial must also keep the local part of its claim. */
    instance best, trial;
    bool trial_is_outside_model; /* It has a size with no integer prediction within the error. */
    outcome outcome;
    mpz_t release, size, prediction; /* the loaded job */
    mpz_t last_release;              /* of the trial */
    uint64_t work_left;              /* in units of about 0.1 microseconds, but never by the clock */
    shrink_progress progress;
} shrinker;

/* `jobs` becomes the best. The caller then sets `work_left`. */
void shrinker_init(shrinker *self, const instance *jobs, const claim *claim, measure violated);
void shrinker_clear(shrinker *self);

/* The work that a trial of these jobs is charged. */
uint64_t shrinker_cost(const shrinker *self, const instance *jobs);

void shrinker_load_job(shrinker *self, size_t job);

/* Appends the loaded job to the trial, unless it has no size left. Its release is raised to that of the job
 * before, and its prediction is moved within the error. */
void shrinker_append_job(shrinker *self);

/* Makes the trial the best if it is a counterexample, and there is work left to see that. Empties the trial.
 */
bool shrinker_end_trial(shrinker *self);
