/* Writes and reads the digits by hand, since each run of the fuzzer does both. */
#include "fuzz/search/encoding.h"

#include <string.h>

/* Three numbers of 13 digits fit, with a separator after each. */
enum { LINE_BYTES = 48 };

static const char *header_of(bool predicted) {
    if (predicted)
        return "# slfcheck corpus 2\nrelease,size,prediction\n";
    return "# slfcheck corpus 1\nrelease,size\n";
}

/* Writes backwards, and returns the new start. */
static char *prepend_number(char *start, uint64_t value, char separator) {
    *--start = separator;
    do {
        *--start = (char)('0' + value % 10);
        value /= 10;
    } while (value > 0);
    return start;
}

static char *prepend_job(char *start, const candidate_job *job, bool predicted) {
    if (predicted)
        start = prepend_number(start, job->prediction, '\n');
    start = prepend_number(start, job->size, predicted ? ',' : '\n');
    return prepend_number(start, job->release, ',');
}

size_t candidate_encode(char *bytes, size_t room, const candidate *self) {
    bool predicted = candidate_is_predicted(self);
    const char *header = header_of(predicted);
    size_t length = strlen(header);
    if (room < length)
        return 0;
    memcpy(bytes, header, length); /* NOLINT(bugprone-not-null-terminated-result) */
    for (size_t j = 0; j < self->jobs; j++) {
        char buffer[LINE_BYTES];
        char *end = buffer + sizeof buffer;
        const char *line = prepend_job(end, &self->job[j], predicted);
        size_t line_length = end - line;
        if (length + line_length > room)
            break;
        memcpy(bytes + length, line, line_length);
        length += line_length;
    }
    return length;
}

/* Reads a number from `least` to CANDIDATE_MOST_TICKS, and the separator after it. */
static bool read_number(int64_t *result, const char **cursor, const char *end, int64_t least,
                        char separator) {
    const char *at = *cursor;
    int64_t value = 0;
    for (; at < end && *at >= '0' && *at <= '9'; at++) {
        value = value * 10 + (*at - '0');
        if (value > CANDIDATE_MOST_TICKS)
            return false;
    }
    if (at == *cursor || value < least)
        return false;
    if (at == end || *at != separator)
        return false;
    *result = value;
    *cursor = at + 1;
    return true;
}

static bool read_job(candidate_job *job, const char **cursor, const char *end, int64_t earliest,
                     bool predicted) {
    job->prediction = 0;
    if (!read_number(&job->release, cursor, end, earliest, ','))
        return false;
    if (!predicted)
        return read_number(&job->size, cursor, end, 1, '\n');
    if (!read_number(&job->size, cursor, end, 1, ','))
        return false;
    return read_number(&job->prediction, cursor, end, 1, '\n');
}

/* Something must follow the header. */
static bool has_header(const char *bytes, size_t length, const char *header) {
    return length > strlen(header) && memcmp(bytes, header, strlen(header)) == 0;
}

bool candidate_decode(candidate *self, const char *bytes, size_t length) {
    bool predicted = has_header(bytes, length, header_of(true));
    const char *header = header_of(predicted);
    if (!has_header(bytes, length, header))
        return false;
    const char *cursor = bytes + strlen(header);
    const char *end = bytes + length;
    int64_t earliest = 0;
    for (self->jobs = 0; cursor < end; self->jobs++) {
        if (self->jobs == CANDIDATE_MOST_JOBS)
            return false;
        candidate_job *job = &self->job[self->jobs];
        if (!read_job(job, &cursor, end, earliest, predicted))
            return false;
        earliest = job->release;
    }
    return true;
}
