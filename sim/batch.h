/* Several small instances of one length, laid out side by side so that an engine can run them at once. */
#pragma once
#include "base/simd.h"

#include <stddef.h>
#include <stdint.h>

enum { BATCH_INSTANCES = LANES, BATCH_MOST_JOBS = 1 << 16 };

/* Row j holds job j of each instance. Its `gap` is the time since the job before it. UINT32_MAX stands for
 * that value or any greater one. */
typedef struct {
    uint32_t (*gap)[BATCH_INSTANCES];
    uint32_t (*size)[BATCH_INSTANCES];
    size_t jobs;
} instance_batch;

/* The figures of sim/outcome.h for each instance, without the times of the peak and of any violation. */
typedef struct {
    unsigned finished; /* It has a bit for each instance on which the engine did not give up. */
    uint32_t scale;    /* The flow times are multiplied by this. */
    uint64_t flow_alg[BATCH_INSTANCES], flow_opt[BATCH_INSTANCES];
    uint32_t peak_alg[BATCH_INSTANCES], peak_opt[BATCH_INSTANCES];
    uint32_t events[BATCH_INSTANCES];
} batch_outcomes;

static inline bool batch_finished(const batch_outcomes *outcomes, int place) {
    return (outcomes->finished >> place & 1) != 0;
}
