/* Whether totals that came from a file can be those of a run. */
#pragma once
#include "fuzz/sweep/sweep.h"

/* Holds a cell's totals against each other, its claim and the sweep's ranges. No instance is run. A failure
 * is a mismatch, and begins with the key at fault. */
bool sweep_validate_cell(const sweep *sweep, const cell *cell, failure *failure);
