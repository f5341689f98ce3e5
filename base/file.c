#include "base/file.h"
#include "base/memory.h"

#include <assert.h>
#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

static bool cannot_write(const char *path, failure *failure) {
    const char *cure = errno == ENOSPC || errno == EDQUOT ? "free some space"
                       : errno == ENOENT                  ? "create its folder first"
                                                          : "choose another path";
    return failure_set(failure, "%s: cannot write: %s; %s", path, strerror(errno), cure);
}

bool file_is_regular(const char *path) {
    struct stat status;
    return !stat(path, &status) && S_ISREG(status.st_mode);
}

bool file_is_stream(const char *path) {
    struct stat status;
    return !stat(path, &status) && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode);
}

static bool same_inode(const char *a, const char *b) {
    struct stat x, y;
    return !stat(a, &x) && !stat(b, &y) && x.st_dev == y.st_dev && x.st_ino == y.st_ino;
}

static const char *last_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

bool file_is_same(const char *a, const char *b) {
    if (!access(a, F_OK))
        return file_is_regular(a) && same_inode(a, b);
    owned char *folder_a = memory_format("%s", a), *folder_b = memory_format("%s", b);
    return !strcmp(last_name(a), last_name(b)) && same_inode(dirname(folder_a), dirname(folder_b));
}

static FILE *open_temporary(atomic_file *file) {
    struct stat status;
    bool exists = !stat(file->path, &status);
    if (!*file->path || (exists && S_ISDIR(status.st_mode))) {
        errno = exists ? EISDIR : EINVAL;
        return NULL;
    }
    if (exists && access(file->path, W_OK))
        return NULL;
    /* A name can be taken: by a killed run, or by another node that shares the folder. */
    FILE *stream = NULL;
    for (int attempt = 0; !stream && (!attempt || errno == EEXIST); attempt++) {
        free(file->temporary);
        file->temporary = memory_format("%s.%d-%d.tmp", file->path, getpid(), attempt);
        stream = fopen(file->temporary, "wxe");
    }
    if (stream && exists)
        fchmod(fileno(stream), status.st_mode & ALLPERMS);
    return stream;
}

static void release(atomic_file *file) {
    free(file->path);
    free(file->temporary);
}

bool atomic_file_open(atomic_file *file, const char *path, failure *failure) {
    bool in_place = file_is_stream(path);
    char *target = in_place ? NULL : realpath(path, NULL); /* keeps a symbolic link */
    *file = (atomic_file){.path = target ? target : memory_format("%s", path)};
    file->stream = in_place ? fopen(path, "we") : open_temporary(file);
    if (file->stream)
        return true;
    cannot_write(path, failure);
    release(file);
    return false;
}

bool atomic_file_commit(atomic_file *file, failure *failure) {
    bool written =
        !fflush(file->stream) && !ferror(file->stream) && (!file->temporary || !fsync(fileno(file->stream)));
    written = !fclose(file->stream) && written;
    written = written && (!file->temporary || !rename(file->temporary, file->path));
    if (!written) {
        cannot_write(file->path, failure);
        if (file->temporary)
            unlink(file->temporary);
    }
    release(file);
    return written;
}

void atomic_file_discard(atomic_file *file) {
    fclose(file->stream);
    if (file->temporary)
        unlink(file->temporary);
    release(file);
}

bool file_write_atomically(const char *path, const void *bytes, size_t length, failure *failure) {
    atomic_file file;
    if (!atomic_file_open(&file, path, failure))
        return false;
    fwrite(bytes, 1, length, file.stream);
    return atomic_file_commit(&file, failure);
}

bool file_check_writable(const char *path, failure *failure) {
    if (file_is_stream(path)) /* opening and closing a pipe would end its reader */
        return !access(path, W_OK) || cannot_write(path, failure);
    atomic_file file;
    if (!atomic_file_open(&file, path, failure))
        return false;
    atomic_file_discard(&file);
    return true;
}

bool file_make_folders(const char *folder) {
    owned char *path = memory_format("%s", folder);
    for (char *slash = path; *slash && (slash = strchr(slash + 1, '/')); *slash = '/') {
        *slash = 0;
        mkdir(path, ACCESSPERMS);
    }
    return !mkdir(folder, ACCESSPERMS) || errno == EEXIST;
}

/* Without links, and with a slash at the end; NULL if it does not exist. */
static char *real_folder(const char *path) {
    owned char *copy = memory_format("%s", path), *real = realpath(dirname(copy), NULL);
    return real ? memory_format("%s%s", real, real[1] ? "/" : "") : NULL;
}

char *file_relative(const char *path, const char *from) {
    owned char *target = real_folder(path), *start = real_folder(from);
    if (!target || !start)
        return memory_format("%s", path);
    size_t shared = 0;
    for (size_t i = 0; target[i] && target[i] == start[i]; i++)
        shared = target[i] == '/' ? i + 1 : shared;
    text_stream text;
    memory_stream(&text);
    for (const char *at = start + shared; *at; at++)
        fputs(*at == '/' ? "../" : "", text.stream);
    fprintf(text.stream, "%s%s", target + shared, last_name(path));
    return memory_text(&text);
}

lock_result file_lock(file_locks *locks, const char *path, bool stays) {
    assert(locks->count < COUNT(locks->held));
    for (;;) {
        int file = open(path, O_WRONLY | O_CREAT | O_CLOEXEC | O_NONBLOCK, DEFFILEMODE);
        if (file < 0)
            return LOCK_UNOPENED;
        bool busy = flock(file, LOCK_EX | LOCK_NB) && errno == EWOULDBLOCK;
        struct stat own;
        if (!busy && (fstat(file, &own) || own.st_nlink)) { /* or its last holder has just removed it */
            locks->held[locks->count].file = file;
            locks->held[locks->count++].to_remove = stays ? NULL : strdup(path);
            return LOCK_TAKEN;
        }
        close(file);
        if (busy)
            return LOCK_BUSY;
    }
}

void file_release_locks(file_locks *locks) {
    while (locks->count) {
        char *path = locks->held[--locks->count].to_remove;
        if (path)
            unlink(path);
        close(locks->held[locks->count].file);
        free(path);
    }
}
