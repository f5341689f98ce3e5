/* Files that are written whole or not at all, so that a failed run never damages an earlier result. */
#pragma once
#include "base/failure.h"

#include <stdio.h>

typedef struct {
    FILE *stream;
    char *path, *temporary; /* no temporary for a device or a pipe, which is written in place */
} atomic_file;

/* After a successful open, end with exactly one of `commit` and `discard`. */
bool atomic_file_open(atomic_file *file, const char *path, failure *failure);
bool atomic_file_commit(atomic_file *file, failure *failure);
void atomic_file_discard(atomic_file *file);

bool file_write_atomically(const char *path, const void *bytes, size_t length, failure *failure);

bool file_is_regular(const char *path);
bool file_is_stream(const char *path); /* a device or a pipe */

/* Whether two paths name one regular file, or would once it is written. */
bool file_is_same(const char *a, const char *b);

/* Finds out before the work starts. Changes nothing. */
bool file_check_writable(const char *path, failure *failure);

/* Makes the folder, and those above it. On a failure, errno says why. */
bool file_make_folders(const char *folder);

/* The way to `path` from the folder that holds `from`. The caller frees it. */
char *file_relative(const char *path, const char *from);

/* Files that keep other runs away, on other nodes too, until they are released or the process ends. */
typedef struct {
    struct {
        int file;
        char *to_remove;
    } held[4];
    size_t count;
} file_locks;

typedef enum { LOCK_TAKEN, LOCK_BUSY, LOCK_UNOPENED } lock_result;

/* Creates the file if need be; the release removes it, unless it `stays`. A file system without locks stops
 * nobody. */
lock_result file_lock(file_locks *locks, const char *path, bool stays);
void file_release_locks(file_locks *locks);
