/* The jobs of `check`, `shrink` and `audit`: from a file, from the library's caller, or from a stored report.
 */
#pragma once
#include "run/check/job_file.h"

typedef struct {
    const instance *jobs; /* NULL in a replay that does without a large file */
    tail tail;            /* that follows them, if it exists */

    job_reading reading;
    given_jobs given;
} job_source;

void job_source_init(job_source *self);
void job_source_clear(job_source *self);

/* Gives predictions to jobs that need them and have none. */
typedef bool predictor(request *request, instance *jobs);

/* The jobs are then of the request's model. `predict` may be NULL. */
bool job_source_take(job_source *self, request *request, predictor *predict);

/* Ends the work in one of two ways. With a report, the description of the jobs moves there, and with
 * `keeps_jobs` the request gets the jobs themselves, for its picture. */
void job_source_report(job_source *self, given_jobs *given, bool keeps_jobs);
void job_source_give_up(const job_source *self);
