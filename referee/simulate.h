/* Runs one policy on one instance, with the engine on plain numbers. The results must start as 0 or empty. */
#pragma once
#include "referee/jobs.h"
#include "referee/numbers.h"

/* Runs to the end. Gives the flow time, and the completion times in rising order. */
void simulate_to_end(mpq_ptr flow, number_list *completions, const policy *policy, const sorted_jobs *jobs);

/* Runs up to `time`, which is at or after the last release. Gives the flow time that the jobs have gathered
 * by then, and the work that remains on each job that is still active, in rising order. */
void simulate_until(mpq_ptr flow, number_list *remaining, const policy *policy, const sorted_jobs *jobs,
                    mpq_srcptr time);
