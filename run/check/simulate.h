/* Both schedules of one instance, on a fast engine, with the details that `check` can add. */
#pragma once
#include "run/request.h"

/* Fills the outcome, and the details of --lp and --completions. Holds the engine to any segments that
 * `details` has already. False on a mismatch, and if the monitor stops it. */
bool check_simulate(const request *request, outcome *outcome, check_details *details, const instance *jobs,
                    failure *mismatch);

/* One of the options lp, completions and segments, which `shrink` lacks. */
bool check_wants(const request *request, const char *detail);
