/* An instance as the search handles it: a few jobs of whole numbers, in order of release. */
#pragma once
#include "sim/instance.h"

#include <stddef.h>

#define CANDIDATE_MOST_JOBS 1000
#define CANDIDATE_MOST_TICKS (INT64_C(1) << 42)
#define CANDIDATE_MOST_BYTES (64 + 28 * CANDIDATE_MOST_JOBS)

typedef struct {
    int64_t release, size;
} candidate_job;

/* Mostly empty, so copy it with `candidate_copy`. */
typedef struct candidate {
    size_t jobs;
    candidate_job job[CANDIDATE_MOST_JOBS];
} candidate;

static inline size_t candidate_bytes(const candidate *self) {
    return offsetof(candidate, job) + self->jobs * sizeof(candidate_job);
}

void candidate_copy(candidate *to, const candidate *from);

/* The caller frees the result. */
candidate *candidate_clone(const candidate *from);

/* A total order: fewer jobs first, then smaller numbers. */
int candidate_compare(const candidate *a, const candidate *b);

/* The nearest number of ticks that a candidate may hold. */
static inline int64_t candidate_ticks(double value) {
    return value <= 0 ? 0 : value < CANDIDATE_MOST_TICKS ? (int64_t)(value + 0.5) : CANDIDATE_MOST_TICKS;
}

/* After a change: brings each number into range, and sorts. */
void candidate_tidy(candidate *self);

void candidate_insert(candidate *self, size_t at, candidate_job job);
void candidate_remove(candidate *self, size_t at);
void candidate_shift(candidate *self, size_t first, int64_t by);
void candidate_scale(candidate *self, double factor);
int64_t candidate_largest_size(const candidate *self);

/* The same instance in the coarsest ticks, and in ticks fine enough for small changes. */
void candidate_reduce(candidate *self);
void candidate_refine(candidate *self);

void candidate_to_instance(instance *instance, const candidate *self);

/* Takes ticks as units. Rounds what is too large; refuses no jobs, and too many. */
bool candidate_from_instance(candidate *self, const instance *instance);

/* The form in a corpus and under libFuzzer: a CSV file whose first line names the version.
 * Encoding keeps as many jobs as fit in `room`; decoding refuses all that encoding cannot give. */
size_t candidate_encode(char *bytes, size_t room, const candidate *self);
bool candidate_decode(candidate *self, const char *bytes, size_t length);
