/* Writes files through a temporary one, compares and relates paths, and takes locks. */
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

static const char *cure_for(int error) {
    if (error == ENOSPC || error == EDQUOT)
        return "free some space";
    if (error == ENOENT)
        return "create its folder first";
    return "choose another path";
}

/* errno says why. */
static bool cannot_write(const char *path, failure *failure) {
    int error = errno;
    return failure_set(failure, "%s: cannot write: %s; %s", path, strerror(error), cure_for(error));
}

bool file_is_regular(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

bool file_is_stream(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && !S_ISREG(status.st_mode) && !S_ISDIR(status.st_mode);
}

static bool have_same_inode(const char *a, const char *b) {
    struct stat of_a, of_b;
    if (stat(a, &of_a) != 0 || stat(b, &of_b) != 0)
        return false;
    return of_a.st_dev == of_b.st_dev && of_a.st_ino == of_b.st_ino;
}

static const char *last_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash != NULL ? slash + 1 : path;
}

/* The caller frees it. */
static char *folder_of(const char *path) {
    owned char *copy = memory_format("%s", path);
    return memory_format("%s", dirname(copy));
}

bool file_is_same(const char *a, const char *b) {
    if (access(a, F_OK) == 0)
        return file_is_regular(a) && have_same_inode(a, b);
    owned char *folder_a = folder_of(a);
    owned char *folder_b = folder_of(b);
    return strcmp(last_name(a), last_name(b)) == 0 && have_same_inode(folder_a, folder_b);
}

/* A name can be taken: by a killed run, or by another node that shares the folder. */
static FILE *create_temporary(atomic_file *file) {
    for (int attempt = 0;; attempt++) {
        free(file->temporary);
        file->temporary = memory_format("%s.%d-%d.tmp", file->path, getpid(), attempt);
        FILE *stream = fopen(file->temporary, "wxe");
        if (stream != NULL || errno != EEXIST)
            return stream;
    }
}

/* The temporary gets the permissions of any file that it is to replace. On a failure, errno says why. */
static FILE *open_temporary(atomic_file *file) {
    if (file->path[0] == '\0') {
        errno = EINVAL;
        return NULL;
    }
    struct stat status;
    if (stat(file->path, &status) != 0)
        return create_temporary(file);
    if (S_ISDIR(status.st_mode)) {
        errno = EISDIR;
        return NULL;
    }
    if (access(file->path, W_OK) != 0)
        return NULL;
    FILE *stream = create_temporary(file);
    if (stream != NULL)
        fchmod(fileno(stream), status.st_mode & ALLPERMS);
    return stream;
}

static void free_names(atomic_file *file) {
    free(file->path);
    free(file->temporary);
}

static void remove_temporary(const atomic_file *file) {
    if (file->temporary != NULL)
        unlink(file->temporary);
}

/* Writing to the end of a symbolic link keeps the link. The caller frees the path. */
static char *follow_links(const char *path) {
    char *target = realpath(path, NULL);
    return target != NULL ? target : memory_format("%s", path);
}

bool atomic_file_open(atomic_file *file, const char *path, failure *failure) {
    if (file_is_stream(path)) {
        *file = (atomic_file){.path = memory_format("%s", path)};
        file->stream = fopen(path, "we");
    } else {
        *file = (atomic_file){.path = follow_links(path)};
        file->stream = open_temporary(file);
    }
    if (file->stream != NULL)
        return true;
    cannot_write(path, failure);
    free_names(file);
    return false;
}

static bool flush_to_disk(const atomic_file *file) {
    if (fflush(file->stream) != 0 || ferror(file->stream))
        return false;
    return file->temporary == NULL || fsync(fileno(file->stream)) == 0;
}

/* It closes the stream in any case. On a failure, errno says why. */
static bool close_and_rename(const atomic_file *file) {
    bool flushed = flush_to_disk(file);
    bool closed = fclose(file->stream) == 0;
    if (!flushed || !closed)
        return false;
    return file->temporary == NULL || rename(file->temporary, file->path) == 0;
}

bool atomic_file_commit(atomic_file *file, failure *failure) {
    bool written = close_and_rename(file);
    if (!written) {
        cannot_write(file->path, failure);
        remove_temporary(file);
    }
    free_names(file);
    return written;
}

void atomic_file_discard(atomic_file *file) {
    fclose(file->stream);
    remove_temporary(file);
    free_names(file);
}

bool file_write_atomically(const char *path, const void *bytes, size_t length, failure *failure) {
    atomic_file file;
    if (!atomic_file_open(&file, path, failure))
        return false;
    fwrite(bytes, 1, length, file.stream);
    return atomic_file_commit(&file, failure);
}

bool file_check_writable(const char *path, failure *failure) {
    if (file_is_stream(path)) { /* opening and closing a pipe would end its reader */
        if (access(path, W_OK) != 0)
            return cannot_write(path, failure);
        return true;
    }
    atomic_file file;
    if (!atomic_file_open(&file, path, failure))
        return false;
    atomic_file_discard(&file);
    return true;
}

bool file_make_folders(const char *folder) {
    owned char *path = memory_format("%s", folder);
    size_t length = strlen(path);
    for (size_t i = 1; i < length; i++) {
        if (path[i] != '/')
            continue;
        path[i] = '\0';
        mkdir(path, ACCESSPERMS);
        path[i] = '/';
    }
    return mkdir(folder, ACCESSPERMS) == 0 || errno == EEXIST;
}

/* The folder that holds `path`, without links and with a slash at the end; NULL if it does not exist. */
static char *real_folder(const char *path) {
    owned char *folder = folder_of(path);
    owned char *real = realpath(folder, NULL);
    if (real == NULL)
        return NULL;
    bool is_root = strcmp(real, "/") == 0;
    return memory_format("%s%s", real, is_root ? "" : "/");
}

/* The length of the folders with which both paths start. */
static size_t shared_length(const char *a, const char *b) {
    size_t shared = 0;
    for (size_t i = 0; a[i] != '\0' && a[i] == b[i]; i++)
        if (a[i] == '/')
            shared = i + 1;
    return shared;
}

char *file_relative(const char *path, const char *from) {
    owned char *target = real_folder(path);
    owned char *start = real_folder(from);
    if (target == NULL || start == NULL)
        return memory_format("%s", path);
    size_t shared = shared_length(target, start);
    text_stream text;
    FILE *stream = memory_stream(&text);
    for (const char *at = start + shared; *at != '\0'; at++)
        if (*at == '/')
            fputs("../", stream);
    fprintf(stream, "%s%s", target + shared, last_name(path));
    return memory_text(&text);
}

static bool was_removed(int file) {
    struct stat status;
    return fstat(file, &status) == 0 && status.st_nlink == 0;
}

lock_result file_lock(file_locks *locks, const char *path, bool stays) {
    assert(locks->count < COUNT(locks->held));
    for (;;) {
        int file = open(path, O_WRONLY | O_CREAT | O_CLOEXEC | O_NONBLOCK, DEFFILEMODE);
        if (file < 0)
            return LOCK_UNOPENED;
        if (flock(file, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
            close(file);
            return LOCK_BUSY;
        }
        /* The last holder may have removed the file since it was opened, and then this lock stops nobody. */
        if (was_removed(file)) {
            close(file);
            continue;
        }
        locks->held[locks->count].file = file;
        locks->held[locks->count].to_remove = stays ? NULL : strdup(path);
        locks->count++;
        return LOCK_TAKEN;
    }
}

void file_release_locks(file_locks *locks) {
    while (locks->count > 0) {
        locks->count--;
        char *path = locks->held[locks->count].to_remove;
        if (path != NULL)
            unlink(path);
        close(locks->held[locks->count].file);
        free(path);
    }
}
