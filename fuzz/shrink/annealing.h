/* Shrinking by simulated annealing, for where no single greedy step leaves a counterexample. */
#pragma once
#include "fuzz/shrink/progress.h"
#include "verify/claim.h"

enum { SHRINK_MOST_ANNEALED_JOBS = 64 };

/* `jobs` violates that measure of `claim`, and does so afterwards, perhaps with fewer jobs or smaller
 * integers. It takes a fraction of a second, and the same course on every machine. It leaves an instance of
 * too many jobs alone. */
void shrink_by_annealing(instance *jobs, const claim *claim, measure violated, shrink_progress *progress);
