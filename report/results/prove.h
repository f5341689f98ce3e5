/* The result of `prove`, and the first line of its certificate. */
#pragma once
#include "report/results/witness.h"

/* It goes up when the cones or the parts change. The reports of the first prover have no number. */
enum { PROVER = 2 };

/* The supremum of the flow ratio, with an instance that attains it, or else comes near. */
typedef struct {
    rational *supremum;
    bool attained;
    instance *instance;
} flow_supremum;

/* The greatest local ratio. It is measured only where no local claim is to be decided. */
typedef struct {
    rational *ratio;
    instance *instance;
} local_maximum;

/* All instances of just this many jobs. */
typedef struct {
    uint64_t jobs;
    bool finished;
    uint64_t cones;
    flow_supremum *flow;
    instance *violation; /* of the local claim */
    bool has_local;      /* the key, which may be null */
    local_maximum *local;
} proof_row;

typedef struct {
    uint64_t count;
    count_list covered;
} proof_shards;

typedef struct {
    bool complete;
    claim *claim;
    uint64_t jobs;
    uint64_t prover;
    bool vacuous; /* no policy could break the claim with so few jobs */
    bool local_only;
    proof_shards *shards; /* NULL if it covers all */
    count_list missing_shards;
    uint64_t cones;
    flow_supremum *flow;
    bool has_local;
    local_maximum *local;
    LIST(proof_row) by_jobs;
    char *mismatch;
    reported_counterexample *counterexample;
    bool has_parts; /* it was interrupted within a job count */
    char *parts;    /* one character for each part of that job count: 1 if it is done */
    uint64_t digest;
} prove_result;

typedef struct {
    claim *claim;
    uint64_t jobs;
} certificate_head;

extern const shape flow_supremum_shape, prove_shape, certificate_head_shape;
