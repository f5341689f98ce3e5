/* Reports in files. A stored report is read and checked here, once; all other code sees a struct. */
#pragma once
#include "report/report.h"

/* Indented, with each job or short record on one line. */
void report_print(FILE *stream, const report *self);
bool report_save(const char *path, const report *self, failure *failure);

/* A hash of all but `run` and `digest`. It finds accidents: anyone can compute it. */
uint64_t report_digest(const report *self);

/* False, with a mismatch that names the first difference outside `run`. */
bool report_compare(const report *stored, const report *fresh, failure *failure);

/* The settings that the report was made with, from the keys of its command's options. Any other option has
 * its default. */
bool report_settings(settings *found, const report *self, option_lists options, failure *failure);

/* A file whose first value has been read, and is a report of a format that this version knows. */
typedef struct {
    report_kind kind; /* KIND_NONE if this version has no such command */
    const char *command;
    conclusion conclusion;
    struct json_file *json;
} stored_file;

void stored_file_init(stored_file *self);
void stored_file_clear(stored_file *self);

/* `path` may be "-". A failure names the file. Only a certificate has more than one value. */
bool stored_file_open(stored_file *self, const char *path, failure *failure);

/* The report, if writing it would give just the keys and values that the file has outside `run`. `options`
 * are those of its command. NULL otherwise, with a failure that names the key. */
report *stored_file_read(const stored_file *self, option_lists options, failure *failure);

/* A faulty engine may give figures that cannot be read, and its mismatch must not be lost for that. This is
 * the report of such a file, without its result. `why` is the failure of `stored_file_read`. */
report *stored_file_read_mismatch(const stored_file *self, const failure *why);
