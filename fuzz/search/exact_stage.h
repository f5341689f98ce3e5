/* The exact stage of a search, in the search's own process. It reaches what the workers' doubles and short
 * numbers cannot, and hands each instance to `search_consider`. Its work is bounded by count; it ends early
 * if the monitor stops, if the search is settled, or at `deadline`, which is a time on `monitor_seconds`. */
#pragma once
#include "fuzz/search/search.h"

#define NO_DEADLINE 0.0

/* Before the workers: plays the adversary. */
void exact_stage_start(search *search, double deadline);

/* Polishes or nests one of the archive's best, in a few milliseconds for a few dozen jobs. `step` counts the
 * calls from 0, and with the plan's seed decides what is tried. */
void exact_stage_step(search *search, uint64_t step, double deadline);
