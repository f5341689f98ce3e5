/* How a job file is to be read, and what that gives. */
#pragma once
#include "sim/claim_text.h"
#include "sim/instance.h"

/* A tail is `count` jobs of one size, released back to back from its start. */
enum { TAIL_START, TAIL_SIZE, TAIL_COUNT, TAIL_VALUES };

typedef struct input_options {
    /* The user's words for each option, or NULL. */
    const char *release_column, *size_column, *prediction_column, *start_column, *end_column, *gap_column;
    const char *size_scale, *max_jobs, *max_bytes;
    bool skip_missing;
    bool rescaled;                      /* the caller will scale the sizes, so their unit does not matter */
    bool predicts;                      /* each job needs a prediction; otherwise none is read */
    bool may_lack_predictions;          /* unless the file has no such column */
    mpq_srcptr least_error, most_error; /* limits on prediction / size, or NULL */

    /* Unless NULL, called once before the first job, and may set the options about predictions. `stated` is
     * the claim of a report, and NULL for any other file. */
    bool (*prepare)(struct input_options *options, const claim_text *stated);
    void *context;
} input_options;

typedef struct {
    instance instance;
    mpq_ptr tail; /* of a witness marked `at_least`, which is not written out; or NULL */
    size_t skipped;
    const char *format;                 /* "table", "swf", "json", ... */
    char *release_column, *size_column; /* the ones used; NULL for a format without columns */
    char *prediction_column;            /* likewise, and NULL where none was read */
    char *note;                         /* what else the user should know of the reading, or NULL */
    char hash[33];                      /* XXH3-128 of the unpacked bytes, in hex */
} input;
