/* The jobs that `check`, `shrink` or `audit` was given, and where they came from. */
#pragma once
#include "report/shape.h"

/* The keys of the options that say how a file is read begin with this. */
#define JOB_FILE_OPTIONS "source.options."

typedef struct {
    char *name, *format;
    char *hash;                         /* XXH3-128 of the unpacked bytes */
    char *release_column, *size_column; /* NULL for a format without columns */
    char *note;
    settings options; /* how it was read */
    bool has_load;    /* a witness has none, since it was made to be what it is */
    rational *load;   /* total size over the span of the releases; NULL if they have no span */
    bool has_prediction_column;
    char *prediction_column;
} job_file;

typedef struct {
    uint64_t skipped;   /* rows without work */
    job_file *source;   /* NULL for jobs that came through the library */
    instance *instance; /* NULL if the file has too many jobs to list */
    uint64_t jobs;
} given_jobs;

extern const shape job_file_shape, given_jobs_shape;
