/* Where every format hands in its rows. */
#pragma once
#include "input/reader.h"

/* A row, with a cell for each role, becomes a job, a skipped row or a refusal. That may be at a later call.
 */
bool jobs_add(job_reader *reader, const span cells[CELLS]);

/* Adds `count` jobs of one size, each released as long after the one before. */
bool jobs_add_tail(job_reader *reader, mpq_srcptr start, mpq_srcptr size, mpz_srcptr count);

/* Completes the input after the last row. */
bool jobs_finish(job_reader *reader);
