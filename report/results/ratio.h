/* The result of `ratio`: lower bounds on the competitive ratio of one policy or more. */
#pragma once
#include "report/shape.h"

enum { RATIO_MOST_POLICIES = 8 };

typedef struct {
    uint64_t jobs; /* without the tail's */
    rational *ratio;
    bool at_least; /* it has a tail, so the true ratio is at least this */
    instance *instance;
    tail *tail;
} ratio_witness;

typedef struct {
    claim *claim;               /* the policy and its model, without bounds */
    ratio_witness *lower_bound; /* the last of `by_jobs`; NULL if there is none */
    optional_flag still_rising; /* that witness has over half of the jobs allowed */
    LIST(ratio_witness) by_jobs;
} policy_bounds;

typedef struct {
    settings config;
    policy_bounds first; /* its keys are the report's own */
    LIST(policy_bounds) compared;
    bool complete;
    char *mismatch;
} ratio_result;

extern const shape ratio_witness_shape, ratio_shape;

/* It copies the jobs and the tail, which may be NULL or not exist. */
ratio_witness ratio_witness_of(const instance *jobs, const tail *tail, mpq_srcptr ratio);

static inline size_t ratio_policy_count(const ratio_result *self) { return 1 + self->compared.count; }

/* The first policy, then those compared with it; NULL past the last. */
const policy_bounds *ratio_policy(const ratio_result *self, size_t index);
