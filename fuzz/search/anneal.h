/* Simulated annealing on one estimated score, a step at a time. */
#pragma once
#include "fuzz/search/mutate.h"

/* The temperature is about the fraction of the score that a step may lose. Callers draw theirs below this. */
#define ANNEAL_MOST_TEMPERATURE 0x1p-5

typedef struct {
    mutator mutator;
    aim aim;
    candidate current, trial, best;
    double score, best_score;
    double temperature;
    double cooling; /* Each step multiplies the temperature by this. */
    size_t steps_left;
} annealer;

/* Starts from `current`. The caller has set that, `mutator` and `aim`. */
void anneal_start(annealer *self, size_t steps, double temperature);

/* Returns whether `best` got better. */
bool anneal_step(annealer *self);
