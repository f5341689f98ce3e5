/* Reads and writes the files of a corpus folder. */
#include "fuzz/search/corpus.h"
#include "base/file.h"
#include "base/memory.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <xxhash.h>

/* Returns the length, or -1. */
static ssize_t read_file(char bytes[CANDIDATE_MOST_BYTES], int folder, const char *name) {
    int file = openat(folder, name, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (file < 0)
        return -1;
    ssize_t length = read(file, bytes, CANDIDATE_MOST_BYTES);
    close(file);
    return length;
}

static bool starts_with(const char *name, const char *prefix) {
    return strncmp(name, prefix, strlen(prefix)) == 0;
}

static bool is_passed_over(const char *name) {
    if (starts_with(name, ".") || starts_with(name, CORPUS_CRASH_PREFIX) ||
        starts_with(name, CORPUS_FOUND_PREFIX))
        return true;
    const char *ending = strrchr(name, '.');
    return ending != NULL && strcmp(ending, ".tmp") == 0;
}

static void load_entry(corpus *self, int folder, const char *name) {
    char bytes[CANDIDATE_MOST_BYTES];
    candidate candidate;
    ssize_t length = read_file(bytes, folder, name);
    if (length < 0 && errno == EISDIR)
        return;
    if (length > 0 && candidate_decode(&candidate, bytes, length)) {
        self->entries = memory_reserve(self->entries, &self->capacity, self->count + 1, sizeof(char *));
        self->entries[self->count++] = memory_format("%.*s", (int)length, bytes);
    } else {
        self->ignored++;
    }
}

bool corpus_load(corpus *self, const char *folder, const monitor *monitor, failure *failure) {
    *self = (corpus){0};
    DIR *listing = file_make_folders(folder) ? opendir(folder) : NULL;
    if (listing == NULL)
        return failure_set(failure, "%s: cannot use as a corpus: %s; give a folder that you may write",
                           folder, strerror(errno));
    while (!monitor_stopped(monitor)) {
        const struct dirent *file = readdir(listing);
        if (file == NULL)
            break;
        if (!is_passed_over(file->d_name))
            load_entry(self, dirfd(listing), file->d_name);
    }
    closedir(listing);
    owned char *probe = memory_format("%s/entry", folder);
    return file_check_writable(probe, failure);
}

void corpus_clear(corpus *self) {
    for (size_t i = 0; i < self->count; i++)
        free(self->entries[i]);
    free(self->entries);
}

char *corpus_save(const char *folder, const char *prefix, const candidate *candidate, failure *failure) {
    char bytes[CANDIDATE_MOST_BYTES];
    size_t length = candidate_encode(bytes, sizeof bytes, candidate);
    char *path = memory_format("%s/%s%016" PRIx64 ".csv", folder, prefix, XXH3_64bits(bytes, length));
    if (access(path, F_OK) == 0)
        return path;
    if (file_write_atomically(path, bytes, length, failure))
        return path;
    free(path);
    return NULL;
}

bool corpus_save_jobs(const char *folder, const instance *jobs, failure *failure) {
    candidate entry;
    if (!candidate_from_instance(&entry, jobs))
        return true;
    owned char *path = corpus_save(folder, "", &entry, failure);
    return path != NULL;
}
