/* Random changes to the jobs of a candidate, rather than to its bytes. Each leaves a tidy candidate of 1 to
 * `most_jobs` jobs, in the model of the estimate's claim. */
#pragma once
#include "fuzz/random.h"
#include "fuzz/search/estimate.h"

typedef struct {
    rng *rng;
    estimate *estimate; /* finds the events; a mutation may overwrite its results */
    size_t most_jobs;
} mutator;

/* One change, usually a small one. */
void mutate(const mutator *self, candidate *candidate);

/* Adds or removes jobs until there are `most_jobs`. */
void mutate_resize(const mutator *self, candidate *candidate);

/* Rounds all to a coarse grid, which turns near ties into ties. */
void mutate_round(const mutator *self, candidate *candidate);

/* Puts in a copy of `other`: a shrunken one at an event, or its later jobs after the candidate's earlier. */
void mutate_splice(const mutator *self, candidate *candidate, const struct candidate *other);

/* Appends a copy of `other` that starts at `time`, with its largest job about `size`. */
void mutate_append(const mutator *self, candidate *candidate, const struct candidate *other, double time,
                   double size);

/* Replaces all by exactly `most_jobs` random jobs. */
void mutate_from_nothing(const mutator *self, candidate *candidate);
