/* The ranker and SRPT in doubles. Their answers are rounded, and may only steer a search. */
#pragma once
#include "sim/instance.h"
#include "sim/policy.h"

/* The caller provides the arrays. All times are in ticks. */
typedef struct {
    double *alg;     /* The policy's completions, in order of time. */
    double *opt;     /* SRPT's, which are exact. */
    double *changes; /* The times after the last arrival at which the policy changes course. */
    size_t change_count, most_changes;
} approximate_schedules;

/* It keeps its memory between instances. */
typedef struct approximator approximator;

/* `policy` must outlive it. */
approximator *approximator_new(const policy *policy, size_t most_jobs);
void approximator_free(approximator *self);

/* Runs the first `jobs` jobs of a sorted instance. So that SRPT is exact, each size must be below 2^44 ticks,
 * and the last release and all sizes together below 2^53.
 * Returns false if doubles could not follow the policy. Then only `opt` is to be used. */
bool approximator_run(approximator *self, approximate_schedules *schedules, const instance *instance,
                      size_t jobs);
