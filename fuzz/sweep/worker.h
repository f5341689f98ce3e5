/* One thread's part of a sweep. It keeps its memory from task to task. */
#pragma once
#include "fuzz/sweep/sweep.h"

typedef struct worker worker;

worker *worker_new(const sweep *sweep, bool scalar);
void worker_free(worker *worker);

/* The totals of these indices of the cell, valid until the next call; cut short on a request to stop.
 * They leave out a record that does not beat the cell's own, which comes from lower indices. */
const totals *worker_run(worker *worker, const cell *cell, range range);
