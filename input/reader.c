/* Sets up the reading of a file, and tells the user how it was read. */
#include "input/reader.h"
#include "base/limits.h"

#include <inttypes.h>
#include <stdarg.h>

void reader_init(job_reader *self, input *input, const input_options *options, failure *failure) {
    *self = (job_reader){.input = input,
                         .options = *options,
                         .wanted = {[RELEASE] = options->release_column,
                                    [SIZE] = options->size_column,
                                    [PREDICTION] = options->prediction_column,
                                    [START] = options->start_column,
                                    [END] = options->end_column,
                                    [GAP] = options->gap_column},
                         .most_jobs = LIMIT_JOBS,
                         .scaled = options->size_scale != NULL || options->rescaled,
                         .values = exact_array_new(CELLS),
                         .failure = failure};
    if (reader_wants(self, GAP))
        self->wanted[RELEASE] = self->wanted[GAP];
    if (reader_wants(self, END))
        self->wanted[SIZE] = self->wanted[END];
    ticks_init(&self->writer, &input->instance);
    mpq_inits(self->origin, self->last_release, NULL);
}

void reader_clear(job_reader *reader) {
    ticks_clear(&reader->writer);
    exact_array_free(reader->values, CELLS);
    mpq_clears(reader->origin, reader->last_release, NULL);
    free(reader->held.bytes);
}

bool reader_begin(job_reader *reader, const claim_text *stated) {
    input_options *options = &reader->options;
    if (options->prepare != NULL && !options->prepare(options, stated))
        return false;
    reader->job_values = options->predicts ? JOB_VALUES : BASIC_VALUES;
    return true;
}

bool reader_has_choice(const job_reader *reader) {
    for (int which = JOB_RELEASE; which < JOB_VALUES; which++)
        if (reader->wanted[which] != NULL)
            return true;
    return false;
}

bool reader_refuse_cell(job_reader *reader, role role, span cell, const char *reason) {
    return failure_set(reader->failure, "%s \"%s\" %s", reader->columns[role].word, span_show(cell).text,
                       reason);
}

bool reader_refuse_too_many(job_reader *reader) {
    return failure_set(reader->failure, "past the limit of %" PRIu64 " jobs; raise it with --max-jobs",
                       reader->most_jobs);
}

__attribute__((format(printf, 2, 3))) static void add_note(job_reader *reader, const char *format, ...) {
    owned char *earlier = reader->input->note;
    text_stream text;
    FILE *stream = memory_stream(&text);
    if (earlier != NULL)
        fprintf(stream, "%s; ", earlier);
    va_list arguments;
    va_start(arguments, format);
    vfprintf(stream, format, arguments);
    va_end(arguments);
    reader->input->note = memory_text(&text);
}

static void drop_absent_predictions(job_reader *reader, first_cells first) {
    failure unused;
    if (columns_choose(reader->columns, reader->job_values, first, reader->wanted, &unused))
        return;
    reader->job_values = BASIC_VALUES;
    reader->options.least_error = NULL;
}

static bool is_called(const column *column, const char *name) { return strcmp(column->name.text, name) == 0; }

static bool are_from_sacct(const column columns[CELLS]) {
    const column *release = &columns[RELEASE];
    const column *size = &columns[SIZE];
    return (is_called(release, "Submit") || is_called(release, "Eligible") || is_called(release, "Start")) &&
           (size->slurm || is_called(size, "End"));
}

static void note_unread_columns(job_reader *reader, first_cells header) {
    enum { MOST_NOTES = 8 };
    size_t notes = 0;
    for (size_t i = 0; i < header.count && notes < MOST_NOTES; i++) {
        const char *why = columns_why_matters(header.cells[i], reader->columns, reader->wanted);
        if (why == NULL || columns_include(reader->columns, i))
            continue;
        add_note(reader, "\"%s\" was passed over: %s", span_show(header.cells[i]).text, why);
        notes++;
    }
}

/* An end is in the unit of its start, whichever of the two names gives that. */
static bool give_end_unit_of_start(job_reader *reader) {
    column *end = &reader->columns[SIZE];
    const column *start = &reader->columns[reader_start(reader)];
    if (shown_is_empty(&end->unit)) {
        end->unit = start->unit;
        end->nanoseconds = start->nanoseconds;
    }
    if (!shown_is_empty(&start->unit) && start->nanoseconds != end->nanoseconds)
        return failure_set(reader->failure, "\"%s\" and \"%s\" are not in one unit; write both alike",
                           start->name.text, end->name.text);
    return true;
}

bool reader_choose_columns(job_reader *reader, first_cells first) {
    reader->has_columns = true;
    if (reader->options.may_lack_predictions && !reader_wants(reader, PREDICTION))
        drop_absent_predictions(reader, first);
    reader->writer.values = reader->job_values;
    if (!columns_choose(reader->columns, reader->job_values, first, reader->wanted, reader->failure))
        return false;
    reader->sacct = are_from_sacct(reader->columns);
    if (first.named && !reader->swf)
        note_unread_columns(reader, first);
    if (reader_wants(reader, END))
        return give_end_unit_of_start(reader);
    return true;
}

static void note_unit(job_reader *reader) {
    if (reader->from_earliest)
        add_note(reader, "times are seconds after the earliest release");
    else if (reader->converted || reader->kinds[RELEASE] != VALUE_NUMBER ||
             reader->kinds[SIZE] != VALUE_NUMBER)
        add_note(reader, "times are in seconds");
}

static void note_counts(job_reader *reader) {
    static const char *const what[NOTED_COUNTS] = {
        [RELEASE] = "rows skipped for want of a release",
        [SIZE] = "rows skipped for want of a size",
        [PREDICTION] = "rows skipped for want of a prediction",
        [START] = "rows skipped for want of a start",
        [NOTED_STEPS] = "rows left out as steps of a job",
        [NOTED_POSSIBLE_STEPS] = "rows taken for jobs, though only a whole JobID would show steps",
        [NOTED_JOINED_PARTS] = "rows added to an earlier part of their job",
        [NOTED_COMMENTED_ROWS] = "rows left out as comments",
        [NOTED_STRAY_QUOTES] = "rows whose quotes were taken as plain characters",
        [NOTED_UNKNOWN_NAMES] = "columns taken in order, as release and size, whatever they are called",
        [NOTED_TAIL_JOBS] = "jobs written out from the tail"};
    for (size_t i = 0; i < NOTED_COUNTS; i++)
        if (reader->noted[i] > 0)
            add_note(reader, "%s: %zu", what[i], reader->noted[i]);
}

static void name_columns(job_reader *reader) {
    input *input = reader->input;
    const column *columns = reader->columns;
    const char *of_gaps = reader_wants(reader, GAP) ? "running sum of " : "";
    input->release_column = memory_format("%s%s", of_gaps, columns[RELEASE].name.text);
    if (reader_wants(reader, END)) {
        const char *start = reader_wants(reader, START) ? columns[START].name.text : input->release_column;
        input->size_column = memory_format("%s - %s", columns[SIZE].name.text, start);
    } else {
        input->size_column = memory_format("%s", columns[SIZE].name.text);
    }
    if (reader_predicts(reader))
        input->prediction_column = memory_format("%s", columns[PREDICTION].name.text);
}

void reader_describe(job_reader *reader) {
    note_unit(reader);
    note_counts(reader);
    if (reader->has_columns)
        name_columns(reader);
}
