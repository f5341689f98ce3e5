/* From a stored result back to a sweep's totals: all that a merge, a replay or a resumed sweep needs. */
#pragma once
#include "fuzz/sweep/sweep.h"
#include "report/results/sweep.h"

/* Adds the ranges and totals of a result that has the sweep's settings. Refuses indices that the sweep has
 * already, and figures that no run can give. */
bool sweep_restore(sweep *sweep, const sweep_result *stored, failure *failure);

/* Puts the cell's name in front of a failure that begins with one of its keys. It is always false. */
bool sweep_blame_cell(const sweep_result *stored, size_t index, failure *failure);
