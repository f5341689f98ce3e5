/* The result of `tight`: an instance whose flow ratio reaches a goal near ceil(1/eps). */
#pragma once
#include "report/results/witness.h"

typedef struct {
    claim *claim; /* against the adversary it has no bounds, as the policy may be far worse than the goal */
    rational *within, *goal;
    char *family;
    uint64_t jobs; /* without the tail's */
    flow_figures flow;
    instance *instance;
    tail *tail;
    bool at_least; /* the tail was not simulated, so `flow` has bounds */
    char *mismatch;
    reported_counterexample *counterexample;
} tight_result;

extern const shape tight_shape;
