/* The work of `sweep` and of `gen`, as the table of commands calls it. */
#pragma once
#include "run/request.h"

report *run_sweep(request *request);
report *replay_sweep(request *request);
report *merge_sweeps(request *request, const loaded_reports *shards);

/* Prints the instance that a sweep checks at one index. It has no report. */
report *run_gen(request *request);
