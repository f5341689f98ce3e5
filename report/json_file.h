/* A file of JSON values, which may be gzipped. */
#pragma once
#include "report/json.h"

#include <zlib.h>

typedef struct json_file {
    gzFile file;
    double bytes; /* in the file, packed; 0 where that is not known */
    size_t line;
    uint64_t left; /* bytes that the value at hand may still have */
    json_t *first;
} json_file;

/* Reads the first value. `path` may be "-". NULL after a failure, which does not name the file. */
json_file *json_file_open(const char *path, failure *failure);
void json_file_close(json_file *self);

/* JSON's null at the end of the file, and NULL for what is unreadable. */
json_t *json_file_next(json_file *self, failure *failure);
