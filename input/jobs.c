/* Parses the cells of each row, and holds rows back while one of them reads two ways. */
#include "input/jobs.h"
#include "base/limits.h"
#include "input/admit.h"
#include "input/units.h"

/* Logs write -1 for a value that they do not have. */
static bool is_minus_one(mpq_srcptr value) { return mpq_sgn(value) < 0 && mpq_cmp_si(value, -1, 1) == 0; }

/* Unless the cell is read, `cause` says why not. */
static value_state parse_cell(job_reader *reader, parsed_row *row, role role, failure *cause) {
    span cell = row->cells[role];
    mpq_ptr value = reader->values + role;
    if (cell_is_blank(cell)) {
        row->missing[role] = true;
        mpq_set_ui(value, 0, 1);
        return VALUE_READ;
    }
    value_state state =
        value_parse(value, &row->kinds[role], cell, reader->columns[role].pair, &reader->conventions, cause);
    row->missing[role] = row->kinds[role] == VALUE_NUMBER && is_minus_one(value);

    held_rows *held = &reader->held;
    if (state == VALUE_IN_DOUBT && cell.end[-1] == '0')
        held->has_padded[role] = true;
    if (!held->has_integer[role] && !row->missing[role] && !span_has(cell, '.'))
        held->has_integer[role] = true;
    return state;
}

/* Returns the worst state of a cell. The reader's failure speaks of the first cell in that state. */
static value_state parse_row(job_reader *reader, parsed_row *row) {
    value_state worst = VALUE_READ;
    mpq_set_ui(reader->values + SIZE, 1, 1); /* a size in doubt is not 0 */
    for (role role = RELEASE; role < CELLS && worst != VALUE_REFUSED; role++) {
        if (reader->columns[role].index == NO_COLUMN)
            continue;
        /* A row without work is skipped, and needs no prediction. */
        if (role == PREDICTION && mpq_sgn(reader->values + SIZE) == 0)
            continue;
        failure cause;
        value_state state = parse_cell(reader, row, role, &cause);
        if (state > worst) {
            worst = state;
            reader_refuse_cell(reader, role, row->cells[role], cause.message);
        }
    }
    return worst;
}

/* A held row is this, and then the text of its cells. */
typedef struct {
    size_t line;
    size_t lengths[CELLS];
    bool has_work;
} held_row;

static void hold_bytes(held_rows *held, const void *bytes, size_t length) {
    held->bytes = memory_reserve(held->bytes, &held->capacity, held->length + length, 1);
    memcpy(held->bytes + held->length, bytes, length);
    held->length += length;
}

static void hold_row(job_reader *reader, const span cells[CELLS]) {
    held_row row = {.line = reader->line, .has_work = mpq_sgn(reader->values + SIZE) > 0};
    for (role role = RELEASE; role < CELLS; role++)
        row.lengths[role] = span_length(cells[role]);
    hold_bytes(&reader->held, &row, sizeof row);
    for (role role = RELEASE; role < CELLS; role++)
        hold_bytes(&reader->held, cells[role].at, row.lengths[role]);
    if (row.has_work)
        reader->held.jobs++;
}

/* Reads the held row at `offset`, and returns the offset of the next. */
static size_t read_held_row(held_row *row, span cells[CELLS], const held_rows *held, size_t offset) {
    memcpy(row, held->bytes + offset, sizeof *row);
    offset += sizeof *row;
    for (role role = RELEASE; role < CELLS; role++) {
        const char *text = held->bytes + offset;
        cells[role] = (span){text, text + row->lengths[role]};
        offset += row->lengths[role];
    }
    return offset;
}

/* Admits the held rows up to the first that is still in doubt. That one is refused if no more rows come. */
static bool admit_held_rows(job_reader *reader, bool more_rows_come) {
    held_rows *held = &reader->held;
    size_t current_line = reader->line;
    size_t done = 0;
    while (done < held->length) {
        held_row stored;
        span cells[CELLS];
        size_t next = read_held_row(&stored, cells, held, done);
        reader->line = stored.line;
        parsed_row row = {.cells = cells};
        value_state state = parse_row(reader, &row);
        if (state == VALUE_IN_DOUBT && more_rows_come)
            break;
        if (state != VALUE_READ || !admit_row(reader, &row))
            return false;
        if (stored.has_work)
            held->jobs--;
        done = next;
    }
    if (done > 0) {
        held->length -= done;
        memmove(held->bytes, held->bytes + done, held->length);
    }
    reader->line = current_line;
    return true;
}

/* It is not inlined, so that the usual row pays nothing for it. */
__attribute__((noinline)) static bool add_any_row(job_reader *reader, const span cells[CELLS]) {
    conventions before = reader->conventions;
    parsed_row row = {.cells = cells};
    value_state state = parse_row(reader, &row);
    if (state == VALUE_REFUSED)
        return false;
    if (state == VALUE_READ && reader->held.length == 0)
        return admit_row(reader, &row);
    hold_row(reader, cells);
    if (reader->input->instance.jobs + reader->held.jobs > reader->most_jobs)
        return reader_refuse_too_many(reader);
    const conventions *now = &reader->conventions;
    if (now->decimal_mark != before.decimal_mark || now->order != before.order)
        return admit_held_rows(reader, true);
    return true;
}

/* Reads digits, with a mark only if the file has shown that it is the decimal one. */
static inline bool read_short_decimal(short_decimal *value, span cell, char mark) {
    if (span_is_empty(cell) || span_length(cell) > SHORT_DIGITS || !is_digit(*cell.at))
        return false;
    const char *point = NULL;
    int64_t digits = 0;
    for (const char *at = cell.at; at < cell.end; at++) {
        if (is_digit(*at))
            digits = digits * 10 + (*at - '0');
        else if (*at == mark && point == NULL)
            point = at;
        else
            return false;
    }
    value->digits = digits;
    value->decimals = point == NULL ? 0 : (size_t)(cell.end - point - 1);
    return true;
}

/* Adds the usual row of a large file, without GMP. False, with nothing added, for any other row. */
static inline bool add_short_row(job_reader *reader, const span cells[CELLS]) {
    if (!reader->plain_numbers || reader->held.length > 0 ||
        reader->input->instance.jobs >= reader->most_jobs)
        return false;
    short_decimal values[JOB_VALUES];
    for (size_t which = JOB_RELEASE; which < JOB_VALUES && which < reader->job_values; which++) {
        if (!read_short_decimal(&values[which], cells[which], reader->conventions.decimal_mark))
            return false;
        if (which != JOB_RELEASE && values[which].digits == 0)
            return false;
    }
    return ticks_add_short(&reader->writer, values);
}

bool jobs_add(job_reader *reader, const span cells[CELLS]) {
    if (add_short_row(reader, cells))
        return true;
    return add_any_row(reader, cells);
}

/* Where nothing has shown the mark, 1.234 has decimals. But semicolons speak for a decimal comma, and so does
 * 1.500 above 800: a program that pads decimals pads them all. */
static bool may_presume_point(const job_reader *reader) {
    if (reader->swf || reader->separator == ',')
        return true;
    if (reader->separator == ';')
        return false;
    for (role role = RELEASE; role < CELLS; role++)
        if (reader->held.has_padded[role] && reader->held.has_integer[role])
            return false;
    return true;
}

static bool admit_last_rows(job_reader *reader) {
    reader->conventions.presume_point = may_presume_point(reader);
    return admit_held_rows(reader, false);
}

static bool check_room_for_tail(job_reader *reader, mpz_srcptr count) {
    if (mpz_cmp_ui(count, LIMIT_INDEXED_JOBS) > 0)
        return failure_set(reader->failure,
                           "the tail is past the limit of %d jobs, the most that --max-jobs allows; verify "
                           "this report with slfcheck replay",
                           LIMIT_INDEXED_JOBS);
    if (mpz_cmp_ui(count, reader->most_jobs - reader->input->instance.jobs) > 0) {
        reader_refuse_too_many(reader);
        return failure_prefix(reader->failure, "with its tail written out, the instance is ");
    }
    return true;
}

bool jobs_add_tail(job_reader *reader, mpq_srcptr start, mpq_srcptr size, mpz_srcptr count) {
    if (!admit_last_rows(reader))
        return false;
    if (!check_room_for_tail(reader, count))
        return false;
    size_t jobs = mpz_get_ui(count);
    mpq_ptr release = reader->values + RELEASE;
    mpq_set(release, start);
    mpq_set(reader->values + SIZE, size);
    for (size_t i = 0; i < jobs; i++) {
        if (!ticks_add(&reader->writer, reader->values, reader->failure))
            return false;
        mpq_add(release, release, size);
    }
    reader->noted[NOTED_TAIL_JOBS] = jobs;
    return true;
}

static bool refuse_no_jobs(job_reader *reader) {
    if (reader->noted[PREDICTION] > 0)
        return failure_set(
            reader->failure,
            "the policy uses predictions, and no job has one under \"%s\"; choose another field "
            "with --prediction-column, or a policy that uses none",
            reader->columns[PREDICTION].name.text);
    return failure_set(reader->failure, "no jobs%s; give rows of a release and a size above 0",
                       reader->input->skipped > 0 ? ", only rows without work" : "");
}

bool jobs_finish(job_reader *reader) {
    if (!admit_last_rows(reader))
        return false;
    assert(reader->held.length == 0);
    reader->line = 0;
    if (reader->input->instance.jobs == 0)
        return refuse_no_jobs(reader);
    ticks_finish(&reader->writer);
    if (!units_check_serial_dates(reader))
        return false;
    if (reader->from_earliest)
        instance_start_at_zero(&reader->input->instance);
    reader_describe(reader);
    return true;
}
