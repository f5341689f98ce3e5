/* A corpus folder: one encoded candidate a file, named by its hash. A file is written atomically, and is
 * never changed or removed, so searches on any claims may share a folder, also at the same time. */
#pragma once
#include "base/monitor.h"
#include "fuzz/search/encoding.h"

/* Marks the input of a worker that crashed, which is not loaded again. */
#define CORPUS_CRASH_PREFIX "crash-"

/* Marks a confirmed counterexample, in JSON, which has its claim, its tail and numbers of any length. */
#define CORPUS_FOUND_PREFIX "counterexample-"

typedef struct {
    char **entries; /* encoded */
    size_t count, capacity;
    size_t ignored; /* files of another form */
} corpus;

/* Creates the folder if need be, makes sure that it can be written, and reads it. Always end with
 * `corpus_clear`. */
bool corpus_load(corpus *self, const char *folder, const monitor *monitor, failure *failure);
void corpus_clear(corpus *self);

/* Returns the path, FOLDER/PREFIXHASH.csv, which the caller frees; NULL on a failure. */
char *corpus_save(const char *folder, const char *prefix, const candidate *candidate, failure *failure);

/* Adds the entry that is nearest to these jobs, unless they are too many for one. */
bool corpus_save_jobs(const char *folder, const instance *jobs, failure *failure);
