/* The key `run`: all that may depend on the build, the machine or the clock. No replay compares it, so any
 * member of a stored one may be empty. */
#pragma once
#include "report/shape.h"

typedef struct {
    char *gmp, *glpk, *jansson;
} library_versions;

/* Which shards of a sweep these are. */
typedef struct {
    uint64_t count;
    count_list indices;
} sweep_shards;

/* The search on one claim of the power check. */
typedef struct {
    double seconds;
    uint64_t instances, estimates, jobs, runs;
    bool failed;
    char *fault;
    instance *input; /* that the worker had at the time, or NULL */
} power_search;

/* What `fuzz` did with its files. */
typedef struct {
    uint64_t corpus_read, corpus_ignored;
    char *unsaved;         /* why the corpus could not be written */
    text_list kept_inputs; /* for each crash, a path or NULL */
} fuzz_files;

typedef struct {
    char *version, *commit, *compiler;
    library_versions libraries;
    uint64_t threads;
    double seconds;
    char *finished;
    bool dirty;

    /* Which of the keys below it has. A sweep's time limit and a proof's shard may be null. */
    bool merged, has_time_limit, has_shard, has_files;
    double thread_seconds; /* of the shards that were merged */
    sweep_shards *shards;
    double time_limit;
    char *shard;
    fuzz_files files;
    LIST(power_search) searches;
    count_list instances; /* that `ratio` checked for each policy */
} run_details;

extern const shape run_shape;

/* Fills in the build and the present time. */
void run_details_stamp(run_details *self);
