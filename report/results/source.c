#include "report/results/source.h"

static const shape reading_shape = {FORM_SETTINGS, sizeof(settings), .prefix = JOB_FILE_OPTIONS};

const shape job_file_shape = OBJECT_SHAPE(
    job_file, FIELD(job_file, name), FIELD(job_file, format), FIELD(job_file, hash),
    FIELD(job_file, release_column, .presence = OR_NULL), FIELD(job_file, size_column, .presence = OR_NULL),
    FIELD(job_file, note, .presence = OR_NULL), FIELD_AS(job_file, options, &reading_shape),
    FIELD(job_file, load, .presence = OR_NULL, .only_if = FLAG(job_file, has_load)),
    FIELD(
        job_file, prediction_column, .presence = OR_NULL, .only_if = FLAG(job_file, has_prediction_column)));

const shape given_jobs_shape = OBJECT_SHAPE(
    given_jobs, FIELD(given_jobs, skipped),
    FIELD_AS(given_jobs, source, POINTER_TO(&job_file_shape), .presence = OR_NULL),
    FIELD(given_jobs, instance, .presence = OR_NULL), FIELD(given_jobs, jobs));
