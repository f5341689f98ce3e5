#include "report/json_file.h"
#include "base/limits.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static int next_byte(json_file *self) {
    if (self->left == 0)
        return EOF;
    int byte = gzgetc(self->file);
    if (byte < 0)
        return EOF;
    self->left--;
    if (byte == '\n')
        self->line++;
    return byte;
}

/* One byte at a time, so that the parser takes nothing of the next value. */
static size_t feed_parser(void *buffer, size_t room, void *context) {
    (void)room;
    int byte = next_byte(context);
    if (byte == EOF)
        return 0;
    *(char *)buffer = (char)byte;
    return 1;
}

/* False at the end of the file. */
static bool skip_spaces(json_file *self) {
    int byte = next_byte(self);
    while (byte == ' ' || byte == '\t' || byte == '\r' || byte == '\n')
        byte = next_byte(self);
    if (byte == EOF)
        return false;
    return gzungetc(byte, self->file) >= 0;
}

static bool cannot_read(failure *failure) {
    return failure_set(failure, "cannot read: %s; give the path of a report", strerror(errno));
}

static bool was_read(json_file *self, const json_t *value, const json_error_t *error, failure *failure) {
    if (!value && json_error_code(error) == json_error_out_of_memory)
        memory_exhausted();
    int code;
    gzerror(self->file, &code);
    if (code == Z_ERRNO)
        return cannot_read(failure);
    if (self->left == 0)
        return failure_set(failure, "line %zu: past the limit of %ld bytes, unpacked", self->line,
                           LIMIT_BYTES);
    if (code != Z_OK || (!value && json_error_code(error) == json_error_premature_end_of_input))
        return failure_set(failure, "the file is truncated or damaged at line %zu; copy it again",
                           self->line);
    if (!value)
        return failure_set(failure, "line %zu: truncated, or not JSON (%s); give a file that slfcheck wrote",
                           self->line, error->text);
    return true;
}

json_t *json_file_next(json_file *self, failure *failure) {
    self->left = LIMIT_BYTES;
    json_error_t error = {0};
    json_t *value = json_null();
    if (skip_spaces(self))
        value =
            json_load_callback(feed_parser, self, JSON_DISABLE_EOF_CHECK | JSON_REJECT_DUPLICATES, &error);
    if (was_read(self, value, &error, failure))
        return value;
    json_decref(value);
    return NULL;
}

static int open_descriptor(const char *path) {
    if (text_equals(path, "-"))
        return fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0);
    return open(path, O_RDONLY | O_CLOEXEC);
}

json_file *json_file_open(const char *path, failure *failure) {
    int descriptor = open_descriptor(path);
    if (descriptor < 0) {
        cannot_read(failure);
        return NULL;
    }
    json_file *self = NEW(json_file);
    self->line = 1;
    struct stat status;
    if (fstat(descriptor, &status) == 0)
        self->bytes = (double)status.st_size;
    self->file = memory_present(gzdopen(descriptor, "rb"));
    self->first = json_file_next(self, failure);
    if (self->first)
        return self;
    json_file_close(self);
    return NULL;
}

void json_file_close(json_file *self) {
    if (!self)
        return;
    gzclose(self->file);
    json_decref(self->first);
    free(self);
}
