/* Simulated annealing on one score, a step at a time. */
#pragma once
#include "fuzz/search/mutate.h"

typedef struct {
    mutator mutator;
    aim aim;
    candidate current, trial, best;
    double score, best_score, heat, cooling;
    size_t steps_left;
} annealer;

/* Starts from `current`. The caller has set that, `mutator` and `aim`. `heat` is the share of the score that
 * a step may lose at first. */
void anneal_start(annealer *self, size_t steps, double heat);

/* Returns whether `best` got better. */
bool anneal_step(annealer *self);
