/* An instance as the search handles it: a few jobs, with integer values, in order of release. */
#pragma once
#include "verify/claim.h"

#include <stddef.h>

#define CANDIDATE_MOST_JOBS 1000
#define CANDIDATE_BITS 42
#define CANDIDATE_MOST_TICKS (INT64_C(1) << CANDIDATE_BITS)

typedef struct {
    int64_t release, size;
    int64_t prediction; /* 0 for none; all jobs of a candidate have one, or none has */
} candidate_job;

/* Most of the array is unused, so copy it with `candidate_copy`. */
typedef struct candidate {
    size_t jobs;
    candidate_job job[CANDIDATE_MOST_JOBS];
} candidate;

static inline size_t candidate_bytes(const candidate *self) {
    return offsetof(candidate, job) + self->jobs * sizeof(candidate_job);
}

static inline bool candidate_is_predicted(const candidate *self) {
    return self->jobs > 0 && self->job[0].prediction != 0;
}

void candidate_copy(candidate *to, const candidate *from);

/* The caller frees the result. */
candidate *candidate_clone(const candidate *from);

/* A total order: fewer jobs first, then smaller numbers. */
int candidate_compare(const candidate *a, const candidate *b);

/* The nearest number of ticks that a candidate may hold. */
static inline int64_t candidate_ticks(double value) {
    if (value <= 0)
        return 0;
    return value < CANDIDATE_MOST_TICKS ? (int64_t)(value + 0.5) : CANDIDATE_MOST_TICKS;
}

/* The job at another release, and `factor` times as large. */
candidate_job candidate_job_scaled(candidate_job job, double release, double factor);

/* Makes a candidate tidy after a change: brings each number into range, and sorts. */
void candidate_tidy(candidate *self);

/* Whether candidates have digits enough for the claim's --error. */
bool candidate_suits(const claim *claim, failure *failure);

/* Moves a tidy candidate into the model of a claim that suits, and leaves one alone that is in it. A missing
 * prediction starts from the size. A size grows a little where no integer prediction is within the error. */
void candidate_fit(candidate *self, const claim *claim);

void candidate_insert(candidate *self, size_t at, candidate_job job);
void candidate_remove(candidate *self, size_t at);

/* Moves the releases from job `first` on. */
void candidate_shift(candidate *self, size_t first, int64_t by);

/* Multiplies all numbers, and rounds them. */
void candidate_scale(candidate *self, double factor);

int64_t candidate_largest_size(const candidate *self);

/* Divides all numbers by their greatest common divisor. */
void candidate_reduce(candidate *self);

/* Scales by a power of two, so that there is room for small changes, and for growth. */
void candidate_refine(candidate *self);

void candidate_to_instance(instance *instance, const candidate *self);

/* Takes ticks as units, and scales down numbers that are too large. False if there are no jobs, or too many.
 */
bool candidate_from_instance(candidate *self, const instance *instance);
