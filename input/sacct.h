/* Slurm's sacct lists the steps of job 12 below it: 12.batch, 12.extern, 12.0. They are not further jobs. */
#pragma once
#include "input/reader.h"

/* Whether a column has this name: JobID or JobIDRaw, and JobName. */
bool sacct_names_id(span name);
bool sacct_names_job_name(span name);

/* Finds whether a row is a step, and counts it if so. Refuses a row of which that cannot be told. `id` and
 * `name` are empty where there is no such column. */
bool sacct_find_step(job_reader *reader, bool *is_step, span id, span name, span size);
