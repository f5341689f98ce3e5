/* The rules that a row must meet to be a job. */
#include "input/admit.h"
#include "input/units.h"

static int sign_of(const job_reader *reader, role role) { return mpq_sgn(reader->values + role); }

static bool refuse(job_reader *reader, const parsed_row *row, role role, const char *reason) {
    return reader_refuse_cell(reader, role, row->cells[role], reason);
}

/* The cell is not of the `kind` of the `other` value. */
static bool refuse_kind(job_reader *reader, const parsed_row *row, role role, value_kind kind,
                        const char *other) {
    static const char *const names[] = {[VALUE_NUMBER] = "a plain number",
                                        [VALUE_DURATION] = "a duration",
                                        [VALUE_LOCAL_DATE] = "a date without a zone",
                                        [VALUE_ZONED_DATE] = "a date with a zone"};
    return failure_set(reader->failure, "%s \"%s\" is %s, but the %s is %s; write all alike",
                       reader->columns[role].word, span_show(row->cells[role]).text, names[row->kinds[role]],
                       other, names[kind]);
}

/* Whether each cell is a job's value as it stands, with nothing more to work out or to check. */
static bool has_plain_numbers(const job_reader *reader) {
    for (int which = JOB_RELEASE; which < JOB_VALUES; which++)
        if (reader->kinds[which] != VALUE_NUMBER)
            return false;
    return !reader_wants(reader, GAP) && !reader_wants(reader, END) && reader->options.least_error == NULL;
}

/* The first job fixes the kind of each column, and with that its unit. */
static bool start_with(job_reader *reader, const parsed_row *row) {
    reader->started = true;
    memcpy(reader->kinds, row->kinds, sizeof reader->kinds);
    bool is_moment = value_is_date(row->kinds[RELEASE]) || span_has(row->cells[RELEASE], ':');
    reader->from_earliest = is_moment && !reader_wants(reader, GAP);
    reader->plain_numbers = has_plain_numbers(reader);
    mpq_set(reader->origin, reader->values + RELEASE);
    return units_fix(reader, row->cells);
}

/* Counting from the first date keeps the ticks small. A time of day that falls far may have passed midnight.
 */
static bool count_from_origin(job_reader *reader, const parsed_row *row) {
    mpq_ptr release = reader->values + RELEASE;
    mpq_sub(release, release, reader->origin);
    if (reader->kinds[RELEASE] != VALUE_DURATION)
        return true;
    SCOPED(mpq_t, fall);
    mpq_sub(fall, reader->last_release, release);
    if (mpq_cmp_ui(fall, DAY / 2, 1) > 0)
        return refuse(reader, row, RELEASE,
                      "may be on the day after the row before; add the dates, or sort the rows");
    mpq_set(reader->last_release, release);
    return true;
}

/* The claim tests this too, but only here is the line known. */
static bool check_prediction_error(job_reader *reader, const parsed_row *row) {
    const input_options *options = &reader->options;
    SCOPED(mpq_t, ratio);
    mpq_div(ratio, reader->values + PREDICTION, reader->values + SIZE);
    mpq_mul(ratio, ratio, reader->writer.unit[PREDICTION]);
    mpq_div(ratio, ratio, reader->writer.unit[SIZE]);
    if (mpq_cmp(ratio, options->least_error) < 0 || mpq_cmp(ratio, options->most_error) > 0)
        return failure_set(
            reader->failure,
            "prediction \"%s\" is %.6g times the size, outside --error; widen that, or leave it out",
            span_show(row->cells[PREDICTION]).text, mpq_get_d(ratio));
    return true;
}

static bool add_job(job_reader *reader, const parsed_row *row) {
    if (reader->input->instance.jobs == reader->most_jobs)
        return reader_refuse_too_many(reader);
    if (!reader->started && !start_with(reader, row))
        return false;
    for (role role = RELEASE; role < reader->job_values; role++)
        if (row->kinds[role] != reader->kinds[role])
            return refuse_kind(reader, row, role, reader->kinds[role], "first job's");
    if (reader->from_earliest && !count_from_origin(reader, row))
        return false;
    if (reader->options.least_error != NULL && !check_prediction_error(reader, row))
        return false;
    return ticks_add(&reader->writer, reader->values, reader->failure);
}

static const char *why_no_value(const job_reader *reader, span cell, role role) {
    if (cell_is_blank(cell))
        return "not a number";
    if (role == PREDICTION || sign_of(reader, role) == 0)
        return "not above 0";
    return "negative";
}

/* Counts a row that lacks a value, and refuses it unless the user or the format says to go on. */
static bool skip_row(job_reader *reader, const parsed_row *row, role role) {
    span cell = row->cells[role];
    reader->input->skipped++;
    reader->noted[role]++;
    if (reader->swf && !cell_is_blank(cell))
        return true;
    if (reader->options.skip_missing && role != RELEASE)
        return true;
    const char *word = reader->columns[role].word;
    const char *cure = role == RELEASE ? "remove the row" : "leave out such rows with --skip-missing";
    if (span_is_empty(cell))
        return failure_set(reader->failure, "the %s is missing; fill it in, or %s", word, cure);
    return failure_set(reader->failure, "%s \"%s\" is %s; correct it, or %s", word, span_show(cell).text,
                       why_no_value(reader, cell, role), cure);
}

/* A row that is skipped still has its gap. Only the first needs none. */
static bool turn_gap_into_release(job_reader *reader, parsed_row *row) {
    bool is_first = !reader->started && reader->input->skipped == 0;
    if (is_first && cell_is_blank(row->cells[RELEASE]))
        row->missing[RELEASE] = false;
    if (row->missing[RELEASE] || value_is_date(row->kinds[RELEASE]) || sign_of(reader, RELEASE) < 0)
        return refuse(reader, row, RELEASE, "is no length of time; give each row a gap of 0 or more");
    mpq_add(reader->last_release, reader->last_release, reader->values + RELEASE);
    mpq_set(reader->values + RELEASE, reader->last_release);
    return true;
}

/* Logs write 0 for a start or an end that never came. */
static void take_zero_as_missing(const job_reader *reader, parsed_row *row, role role) {
    if (row->kinds[role] == VALUE_NUMBER && sign_of(reader, role) == 0)
        row->missing[role] = true;
}

static bool turn_end_into_size(job_reader *reader, parsed_row *row) {
    role start = reader_start(reader);
    if (sign_of(reader, RELEASE) > 0) {
        take_zero_as_missing(reader, row, SIZE);
        take_zero_as_missing(reader, row, start);
    }
    if (row->missing[SIZE] || row->missing[start])
        return true;
    if (row->kinds[SIZE] != row->kinds[start])
        return refuse_kind(reader, row, SIZE, row->kinds[start], reader->columns[start].word);
    if (value_is_date(row->kinds[SIZE]))
        row->kinds[SIZE] = VALUE_DURATION;
    mpq_sub(reader->values + SIZE, reader->values + SIZE, reader->values + start);
    if (sign_of(reader, SIZE) < 0)
        return refuse(reader, row, SIZE,
                      "is before the job's start; correct it, or choose another --start-column");
    return true;
}

static bool check_release_and_size(job_reader *reader, const parsed_row *row) {
    if (value_is_date(row->kinds[SIZE]))
        return refuse(
            reader, row, SIZE,
            "is a date; choose a column of durations with --size-column, or give this one as --end-column");
    if (row->kinds[RELEASE] == VALUE_NUMBER && sign_of(reader, RELEASE) < 0)
        return refuse(reader, row, RELEASE, "is negative; releases must be 0 or later");
    if (sign_of(reader, SIZE) < 0)
        return refuse(reader, row, SIZE, "is negative; sizes must be above 0");
    return true;
}

static bool admit_with_prediction(job_reader *reader, const parsed_row *row) {
    if (value_is_date(row->kinds[PREDICTION]))
        return refuse(reader, row, PREDICTION,
                      "is a date; choose a column of durations with --prediction-column");
    if (row->missing[PREDICTION] || sign_of(reader, PREDICTION) == 0)
        return skip_row(reader, row, PREDICTION);
    if (sign_of(reader, PREDICTION) < 0)
        return refuse(reader, row, PREDICTION, "is not above 0; correct it, or remove the row");
    return add_job(reader, row);
}

bool admit_row(job_reader *reader, parsed_row *row) {
    if (reader_wants(reader, GAP) && !turn_gap_into_release(reader, row))
        return false;
    if (reader_wants(reader, END) && !turn_end_into_size(reader, row))
        return false;
    static const role needed[] = {SIZE, START, RELEASE};
    for (size_t i = 0; i < COUNT(needed); i++)
        if (row->missing[needed[i]])
            return skip_row(reader, row, needed[i]);
    if (!check_release_and_size(reader, row))
        return false;
    if (sign_of(reader, SIZE) == 0) {
        reader->input->skipped++;
        return true;
    }
    if (reader_predicts(reader))
        return admit_with_prediction(reader, row);
    return add_job(reader, row);
}
