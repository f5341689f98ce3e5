/* The greedy steps of shrinking. Each is kept if the instance is still a counterexample after it. */
#pragma once
#include "fuzz/shrink/shrinker.h"

/* Drops jobs, rounds, and lowers numbers, until none of that helps or the work is spent. */
void shrink_greedily(shrinker *self);

/* Rounds all numbers to the coarsest grid that keeps the violation. False if none does. */
bool shrink_by_rounding(shrinker *self);
