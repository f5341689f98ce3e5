/* What `gen` and `merge` share with `sweep`. */
#pragma once
#include <jansson.h>

#define SWEEP_EPS "1/2"
#define SWEEP_FAMILY "poisson"
#define SWEEP_JOBS "32"
#define SWEEP_SEED 1
#define FAMILY_HELP                                                                                          \
    "poisson (default), pareto, bimodal, batch, bursts, geometric, ties, staircase, nested, grid"

/* clang-format off */
#define SAMPLER_OPTIONS(load, seed) \
    {"load", "L", "work arriving in a unit of time (default 0.9)", &(load)}, \
    {"seed", "S", "a whole number that picks the instances (default 1)", &(seed)}
/* clang-format on */

void sweep_print(const json_t *report);
