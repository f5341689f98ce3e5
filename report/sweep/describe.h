/* From a sweep's totals to its result. */
#pragma once
#include "fuzz/sweep/sweep.h"
#include "report/results/sweep.h"

/* Fills in the ranges, the cells and their sums. `with_instances` draws each short witness again. */
void sweep_describe(sweep_result *result, const sweep *sweep, bool with_instances);

/* Says of each cell without a claim that it was only measured. */
void sweep_mark_measured(sweep_result *result, const sweep *sweep);
