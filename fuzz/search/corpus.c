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

static bool is_passed_over(const char *name) {
    const char *ending = strrchr(name, '.');
    return name[0] == '.' || strstr(name, CORPUS_CRASH_PREFIX) == name ||
           strstr(name, CORPUS_FOUND_PREFIX) == name || (ending && !strcmp(ending, ".tmp"));
}

static void load_entry(corpus *self, int folder, const char *name) {
    char bytes[CANDIDATE_MOST_BYTES];
    candidate candidate;
    ssize_t length = read_file(bytes, folder, name);
    if (length > 0 && candidate_decode(&candidate, bytes, length)) {
        self->entries = memory_reserve(self->entries, &self->capacity, self->count + 1, sizeof(char *));
        self->entries[self->count++] = memory_format("%.*s", (int)length, bytes);
    } else if (length >= 0 || errno != EISDIR) {
        self->ignored++;
    }
}

bool corpus_load(corpus *self, const char *folder, const monitor *monitor, failure *failure) {
    *self = (corpus){0};
    DIR *listing = file_make_folders(folder) ? opendir(folder) : NULL;
    if (!listing)
        return failure_set(failure, "%s: cannot use as a corpus: %s; give a folder that you may write",
                           folder, strerror(errno));
    for (const struct dirent *file; !monitor_stopped(monitor) && (file = readdir(listing));)
        if (!is_passed_over(file->d_name))
            load_entry(self, dirfd(listing), file->d_name);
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
    if (!access(path, F_OK) || file_write_atomically(path, bytes, length, failure))
        return path;
    free(path);
    return NULL;
}

bool corpus_save_jobs(const char *folder, const instance *jobs, failure *failure) {
    candidate entry;
    if (!candidate_from_instance(&entry, jobs))
        return true;
    owned char *path = corpus_save(folder, "", &entry, failure);
    return path;
}
