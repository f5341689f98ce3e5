/* `fuzz`: one search for a counterexample at each epsilon. Each gives one cell of the report. */
#pragma once
#include "run/request.h"

/* The choices of --goal, which are the measures. NULL past the last. */
const char *fuzz_goal_name(size_t index);

report *run_fuzz(request *request);
report *replay_fuzz(request *request);
