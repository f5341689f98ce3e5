/* One busy period, in whole ticks from its first release, and the few tools that its checks share. */
#pragma once
#include "sim/instance.h"

typedef struct {
    size_t first, jobs; /* Its place in the instance. */
    mpz_t start, length;
    mpz_ptr release, size, remaining; /* By job. */
    mpz_ptr completion;               /* By job, in the schedule under test. */
    uint32_t *heap;                   /* Room for a heap of all its jobs. */

    /* What `period_serve` did: interval i runs from cut[i] to cut[i + 1], and serves the job served[i]. */
    size_t intervals;
    mpz_ptr cut;
    uint32_t *served;
} period;

/* Fills all but the completions and the intervals. */
void period_init(period *self, const instance *instance, size_t first);
void period_clear(period *period);

/* Always serves the active job of least key, and then of least index. `key` is the period's `size`, or its
 * `remaining`, which gives SRPT. That shares no code with the engines, which it is there to check. */
void period_serve(period *period, mpz_srcptr key);

enum { EXACT_DOUBLE_BITS = 52, FLOAT_SIMPLEX_BITS = 32 };

/* Whether doubles hold every number of the period's programs. */
static inline bool period_fits_doubles(const period *period) {
    return mpz_sizeinbase(period->length, 2) <= EXACT_DOUBLE_BITS;
}

/* Whether the floating-point simplex is worth a try before the exact one. */
static inline bool period_suits_floats(const period *period) {
    return mpz_sizeinbase(period->length, 2) <= FLOAT_SIMPLEX_BITS;
}

/* A binary heap of jobs, by key and then by index. */
typedef struct {
    uint32_t *jobs; /* The top is first. */
    size_t count;
    mpz_srcptr key; /* By job. */
    enum { LEAST_ON_TOP, GREATEST_ON_TOP } order;
} job_heap;

void job_heap_push(job_heap *heap, uint32_t job);
uint32_t job_heap_pop(job_heap *heap);

mpz_ptr tick_array_new(size_t count);
void tick_array_free(mpz_ptr ticks, size_t count);
