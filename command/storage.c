#include "command/storage.h"
#include "base/file.h"
#include "base/limits.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <xxhash.h>

json_t *report_new(const char *command, verdict verdict) {
    json_t *report = json_pack("{si ss}", "format", REPORT_FORMAT, "command", command);
    report_set_verdict(report, verdict);
    return report;
}

void report_set_verdict(json_t *report, verdict verdict) {
    object_put(report, "verdict", json_string(verdict_name(verdict)));
}

json_t *digest_of(const json_t *value) {
    owned char *text = memory_present(json_dumps(value, JSON_COMPACT | JSON_SORT_KEYS));
    return json_sprintf("%016" PRIx64, XXH3_64bits(text, strlen(text)));
}

void report_put_digest(json_t *report) { object_put(report, "digest", digest_of(report)); }

double report_thread_seconds(const json_t *report) {
    const json_t *run = json_object_get(report, "run"), *merged = json_object_get(run, "thread_seconds");
    return merged ? json_number_value(merged)
                  : json_number_value(json_object_get(run, "seconds")) * (double)object_count(run, "threads");
}

static bool is_nested(const json_t *value) { return json_array_size(value) || json_object_size(value); }

static bool fits_one_line(json_t *value) {
    size_t index;
    const char *key;
    json_t *member;
    json_array_foreach(value, index, member) {
        if (json_is_object(member) || is_nested(json_array_get(member, 0)))
            return false;
    }
    json_object_foreach(value, key, member) {
        if (is_nested(member))
            return false;
    }
    return json_object_size(value) <= 5;
}

/* Jansson's printer takes longer to start than a small check does to run, so it gets only what needs care. */
static void print_string(FILE *stream, const char *text, size_t length) {
    size_t plain = 0;
    while (text[plain] >= ' ' && text[plain] != '"' && text[plain] != '\\')
        plain++;
    if (plain < length) {
        json_auto_t *string = json_stringn_nocheck(text, length);
        json_dumpf(string, stream, JSON_ENCODE_ANY);
        return;
    }
    putc_unlocked('"', stream), fputs_unlocked(text, stream), putc_unlocked('"', stream);
}

/* An `indent` below 0 keeps all on one line. */
static void print_break(FILE *stream, bool comma, int indent) {
    fputs_unlocked(indent < 0 ? (comma ? ", " : "") : comma ? ",\n" : "\n", stream);
    while (indent-- > 0)
        putc_unlocked(' ', stream);
}

static void print_value(FILE *stream, json_t *value, int indent) {
    if (json_is_string(value)) {
        print_string(stream, json_string_value(value), json_string_length(value));
    } else if (json_is_integer(value)) {
        fprintf(stream, "%" JSON_INTEGER_FORMAT, json_integer_value(value));
    } else if (json_is_real(value)) {
        json_dumpf(value, stream, JSON_ENCODE_ANY | JSON_REAL_PRECISION(10));
    } else if (!json_is_array(value) && !json_is_object(value)) {
        fputs_unlocked(json_is_null(value) ? "null" : json_is_true(value) ? "true" : "false", stream);
    } else {
        bool flat = indent < 0 || (indent && fits_one_line(value));
        int inner = flat ? -1 : indent + 1;
        size_t index = 0;
        const char *key;
        json_t *member;
        putc_unlocked(json_is_array(value) ? '[' : '{', stream);
        json_object_foreach(value, key, member) {
            print_break(stream, index++, inner), print_string(stream, key, strlen(key));
            fputs_unlocked(": ", stream), print_value(stream, member, inner);
        }
        json_array_foreach(value, index, member) print_break(stream, index, inner),
            print_value(stream, member, inner);
        print_break(stream, false, flat ? -1 : indent);
        putc_unlocked(json_is_array(value) ? ']' : '}', stream);
    }
}

void report_print(FILE *stream, const json_t *report) {
    print_value(stream, (json_t *)report, 0);
    fputc('\n', stream);
}

bool report_save(const char *path, const json_t *report, failure *failure) {
    atomic_file file;
    if (!atomic_file_open(&file, path, failure))
        return false;
    report_print(file.stream, report);
    return atomic_file_commit(&file, failure);
}

/* One byte at a time, so that the parser takes nothing of the next value. */
static size_t read_byte(void *buffer, size_t room, void *context) {
    (void)room;
    stored_file *self = context;
    int byte = self->left ? gzgetc(self->file) : -1;
    self->left -= byte >= 0;
    self->line += byte == '\n';
    *(char *)buffer = (char)byte;
    return byte >= 0;
}

json_t *stored_next(stored_file *self, failure *failure) {
    char byte;
    bool more;
    self->left = LIMIT_BYTES;
    while ((more = read_byte(&byte, 1, self)) && byte && strchr(" \t\r\n", byte))
        continue;
    json_error_t error = {0};
    json_t *value = json_null();
    if (more && gzungetc((unsigned char)byte, self->file) >= 0)
        value = json_load_callback(read_byte, self, JSON_DISABLE_EOF_CHECK | JSON_REJECT_DUPLICATES, &error);
    int code;
    gzerror(self->file, &code);
    if (code == Z_ERRNO)
        failure_format(failure, "cannot read: %s; give the path of a report", strerror(errno));
    else if (!self->left)
        failure_format(failure, "line %zu: past the limit of %ld bytes, unpacked", self->line, LIMIT_BYTES);
    else if (code != Z_OK || (!value && json_error_code(&error) == json_error_premature_end_of_input))
        failure_format(failure, "the file is truncated or damaged at line %zu; copy it again", self->line);
    else if (!value)
        failure_format(failure, "line %zu: truncated, or not JSON (%s); give a file that slfcheck wrote",
                       self->line, error.text);
    else
        return value;
    json_decref(value);
    return NULL;
}

bool report_is_certificate(const json_t *report) {
    return !strcmp(object_text(report, "command"), "certificate");
}

static bool is_known(stored_file *self, const json_t *report, failure *failure) {
    long long format = object_count(report, "format");
    if (format > REPORT_FORMAT)
        return failure_set(failure, "it has format %lld, later than this version's %d; upgrade slfcheck",
                           format, REPORT_FORMAT);
    if (format < 1 || !object_text(report, "command") || report_verdict(report) == VERDICT_NONE)
        return failure_set(failure,
                           "not a report: no format, command or verdict; give a file that --out wrote");
    json_auto_t *more = report_is_certificate(report) ? json_null() : stored_next(self, failure);
    bool alone = json_is_null(more);
    if (more && !alone)
        failure_format(failure, "line %zu: there is more after the report; give one in each file",
                       self->line);
    return alone;
}

json_t *stored_open(stored_file *self, const char *path, failure *failure) {
    int file = strcmp(path, "-") ? open(path, O_RDONLY | O_CLOEXEC) : fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0);
    struct stat status;
    *self = (stored_file){gzdopen(file, "rb"), file < 0 || fstat(file, &status) ? 0 : (double)status.st_size,
                          1, 0};
    if (!self->file)
        failure_format(failure, "cannot read: %s; give the path of a report", strerror(errno));
    json_auto_t *report = self->file ? stored_next(self, failure) : NULL;
    if (report && is_known(self, report, failure))
        return json_incref(report);
    failure_prepend(failure, "%s: ", path);
    return NULL;
}

json_t *report_load(const char *path, failure *failure) {
    stored_file file;
    json_auto_t *report = stored_open(&file, path, failure);
    gzclose(file.file);
    if (!report || !report_is_certificate(report))
        return json_incref(report);
    failure_format(failure,
                   "%s: this is a certificate, which replay checks; give the report that prove --out wrote",
                   path);
    return NULL;
}
