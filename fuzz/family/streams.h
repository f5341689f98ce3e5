/* Which random words belong to which instance. Stream 0 is the search's. */
#pragma once
#include "fuzz/family/family.h"
#include "fuzz/random.h"

enum { FIRST_JOB_STREAM = 1, FIRST_PREDICTION_STREAM = 1 << 16 };

static inline random_source stream_of_jobs(const sampler *sampler, uint64_t index) {
    return (random_source){sampler->seed, index, FIRST_JOB_STREAM + sampler->family};
}

static inline random_source stream_of_predictions(const sampler *sampler, uint64_t index) {
    return (random_source){sampler->seed, index, FIRST_PREDICTION_STREAM + sampler->family};
}
