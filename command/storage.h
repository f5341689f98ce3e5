/* Reports in files. */
#pragma once
#include "report/values.h"

#include <zlib.h>

#define REPORT_FORMAT 1

/* {format, command, verdict}. */
json_t *report_new(const char *command, verdict verdict);
void report_set_verdict(json_t *report, verdict verdict);

/* All but `run`, as a hash. It finds accidents: anyone can compute it. */
void report_put_digest(json_t *report);

/* Of any list or object, whatever the order of its keys. */
json_t *digest_of(const json_t *value);

/* The time that the work took, as if on one thread; for a merge, that of its shards. */
double report_thread_seconds(const json_t *report);

/* Indented, with each job or short record on one line. */
void report_print(FILE *stream, const json_t *report);
bool report_save(const char *path, const json_t *report, failure *failure);

/* NULL for what is unreadable, truncated, not a report, or of a later format. `path` may be "-". */
json_t *report_load(const char *path, failure *failure);

/* A certificate is a file of many values, of which the first has the form of a report. */
typedef struct {
    gzFile file;
    double bytes; /* in the file, packed; 0 where that is not known */
    size_t line;
    uint64_t left; /* bytes that the value at hand may still have */
} stored_file;

/* As `report_load`, but it takes a certificate too, and leaves the file open after the first value. Always
 * end with `gzclose`. */
json_t *stored_open(stored_file *self, const char *path, failure *failure);
bool report_is_certificate(const json_t *report);

/* JSON's null at the end of the file, and NULL for what is unreadable. */
json_t *stored_next(stored_file *self, failure *failure);
