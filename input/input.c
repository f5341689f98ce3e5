/* Checks the options, opens the file, and hands it to the reader of its format. */
#include "input/input.h"
#include "base/limits.h"
#include "input/jobs.h"
#include "input/json.h"
#include "input/line.h"
#include "input/scanner.h"
#include "input/swf.h"
#include "input/table.h"

#include <errno.h>
#include <inttypes.h>
#include <regex.h>

void input_init(input *self) {
    *self = (input){0};
    instance_init(&self->instance);
}

void input_clear(input *input) {
    instance_clear(&input->instance);
    free(input->release_column);
    free(input->size_column);
    free(input->prediction_column);
    free(input->note);
    if (input->tail != NULL)
        exact_array_free(input->tail, TAIL_VALUES);
}

/* Takes a k, M, G or T off the end, and returns what it multiplies by. */
static unsigned long take_multiplier(span *number) {
    if (span_is_empty(*number))
        return 1;
    unsigned long multiplier = 1;
    for (const char *letter = "kmgt"; *letter != '\0'; letter++) {
        multiplier *= 1000;
        if (lower_case(number->end[-1]) == *letter) {
            number->end--;
            return multiplier;
        }
    }
    return 1;
}

static bool read_limit(uint64_t *limit, span number, uint64_t most) {
    unsigned long multiplier = take_multiplier(&number);
    SCOPED(mpq_t, value);
    failure unused;
    if (!exact_read(value, number.at, span_length(number), &unused))
        return false;
    mpz_mul_ui(mpq_numref(value), mpq_numref(value), multiplier);
    mpq_canonicalize(value);
    if (mpz_cmp_ui(mpq_denref(value), 1) != 0 || mpq_sgn(value) <= 0 || mpq_cmp_ui(value, most, 1) > 0)
        return false;
    *limit = mpz_get_ui(mpq_numref(value));
    return true;
}

/* Leaves `*limit` as it is where there is no text. */
static bool parse_limit(uint64_t *limit, const char *option, const char *text, uint64_t most,
                        failure *failure) {
    if (text != NULL && !read_limit(limit, span_of(text), most))
        return failure_set(failure,
                           "%s: \"%s\" is not a limit; give a whole number from 1 to %" PRIu64
                           ", such as 1e8 or 100M",
                           option, span_show(span_of(text)).text, most);
    return true;
}

static bool parse_scale(mpq_ptr scale, const char *text, failure *failure) {
    if (text == NULL)
        return true;
    if (!exact_parse(scale, text, strlen(text), failure))
        return failure_prefix(failure, "--size-scale: ");
    if (mpq_sgn(scale) <= 0)
        return failure_set(failure, "--size-scale: \"%.40s\" is out of range; give a number above 0", text);
    return true;
}

static bool check_column_options(const input_options *options, failure *failure) {
    if (options->start_column != NULL && options->end_column == NULL)
        return failure_set(failure, "--start-column gives a size only with --end-column; add that");
    if (options->end_column != NULL && options->size_column != NULL)
        return failure_set(failure, "--end-column and --size-column both give the sizes; keep one");
    if (options->gap_column != NULL && options->release_column != NULL)
        return failure_set(failure, "--gap-column and --release-column both give the releases; keep one");
    return true;
}

static bool apply_options(job_reader *reader, uint64_t *most_bytes) {
    const input_options *options = &reader->options;
    failure *failure = reader->failure;
    if (!parse_limit(&reader->most_jobs, "--max-jobs", options->max_jobs, LIMIT_INDEXED_JOBS, failure))
        return false;
    if (!parse_limit(most_bytes, "--max-bytes", options->max_bytes, INT64_MAX, failure))
        return false;
    if (!parse_scale(reader->writer.unit[SIZE], options->size_scale, failure))
        return false;
    return check_column_options(options, failure);
}

static bool matches(const char *line, const char *expression) {
    regex_t pattern;
    if (regcomp(&pattern, expression, REG_EXTENDED | REG_NOSUB) != 0)
        memory_exhausted();
    bool found = regexec(&pattern, line, 0, NULL, 0) == 0;
    regfree(&pattern);
    return found;
}

/* A refused file whose first line shows it to be another scheduler's log gets a better message. */
static void explain_other_log(job_reader *reader, const char *first_line) {
    static const struct {
        const char *pattern, *name, *cure;
    } logs[] = {
        {"^[0-9/]{10} [0-9:]{8};[A-Z];[^;]*;([a-z_A-Z]+[=:]|$)|^Job Id: ", "PBS or Torque",
         "sed -nE 's/.*;E;.* qtime=([0-9]+).* start=([0-9]+).* end=([0-9]+).*/\\1,\\2,\\3/p', and give "
         "--release-column 1 --start-column 2 --end-column 3"},
        {"^([^:]*:){5}[0-9]+:[^:]*:[-0-9.]+:[0-9]{9,}:|^qname  ", "Grid Engine",
         "awk -F: '!/^#/ && $10 {print $9, $11 - $10}'"},
        {"^\"(JOB|EVENT|MBD)_[A-Z_0-9]+\" \"|^Accounting information about jobs", "LSF",
         "awk '/^\"JOB_FINISH\"/ && $11 {print $8, $3 - $11}'"},
    };
    for (size_t i = 0; i < COUNT(logs); i++) {
        if (!matches(first_line, logs[i].pattern))
            continue;
        reader->line = 0;
        failure_format(reader->failure,
                       "this is from %s, whose formats are not read; pipe its accounting file through %s",
                       logs[i].name, logs[i].cure);
    }
}

static char *copy_start_of_content(span text) {
    enum { MOST_BYTES = 300 };
    line_skip_to_content(&text, ' ');
    span line = span_first_line(text);
    if (span_length(line) > MOST_BYTES)
        line.end = line.at + MOST_BYTES;
    return span_copy(line);
}

static bool has_swf_ending(const char *name) {
    const char *ending = strcasestr(name, ".swf");
    return ending != NULL && span_is(span_of(ending), ".swf .swf.gz");
}

static bool read_table_or_swf(job_reader *reader, window *window, const char *name) {
    reader->swf = has_swf_ending(name) || swf_opens(window->text);
    reader->input->format = reader->swf ? "swf" : "table";
    owned char *first_line = copy_start_of_content(window->text);
    if (!reader_begin(reader, NULL))
        return false;
    bool read = reader->swf ? swf_read_jobs(reader, window) : table_read_jobs(reader, window);
    if (!read)
        explain_other_log(reader, first_line);
    return read;
}

static bool read_rows(job_reader *reader, window *window, const char *name) {
    if (!window_fill(window, LIMIT_LINE, reader->failure))
        return false;
    if (!scanner_opens_container(window->text))
        return read_table_or_swf(reader, window, name);
    reader->input->format = "json";
    return document_read_jobs(reader, window);
}

/* A refusal names the file, and the line if there is one. */
static bool read_file(job_reader *reader, FILE *stream, const char *name, uint64_t most_bytes) {
    window window;
    window_init(&window, stream, most_bytes);
    bool read = read_rows(reader, &window, name);
    if (read)
        read = jobs_finish(reader);
    if (read)
        bytes_hash(window.bytes, reader->input->hash);
    else if (reader->line > 0)
        failure_prepend(reader->failure, "%s:%zu: ", name, reader->line);
    else
        failure_prepend(reader->failure, "%s: ", name);
    window_clear(&window);
    return read;
}

bool input_read_stream(input *input, FILE *stream, const char *name, const input_options *options,
                       failure *failure) {
    job_reader reader;
    reader_init(&reader, input, options, failure);
    uint64_t most_bytes = LIMIT_BYTES;
    bool read = apply_options(&reader, &most_bytes);
    if (read)
        read = read_file(&reader, stream, name, most_bytes);
    reader_clear(&reader);
    return read;
}

bool input_read(input *input, const char *path, const input_options *options, failure *failure) {
    if (strcmp(path, "-") == 0)
        return input_read_stream(input, stdin, "standard input", options, failure);
    FILE *stream = fopen(path, "re");
    if (stream == NULL)
        return failure_set(failure, "%s: cannot read: %s; check the path, or give - for standard input", path,
                           strerror(errno));
    bool read = input_read_stream(input, stream, path, options, failure);
    fclose(stream);
    return read;
}
