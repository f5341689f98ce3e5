#include "sim/input/jobs.h"
#include "sim/memory.h"

#include <inttypes.h>
#include <stdlib.h>

void jobs_init(jobs *self, input *input, const input_options *options, uint64_t most, mpq_srcptr size_scale,
               failure *failure) {
    *self = (jobs){.input = input,
                   .wanted = {options->release_column, options->size_column},
                   .most = most,
                   .scaled = size_scale,
                   .point_is_usual = true,
                   .failure = failure};
    ticks_init(&self->ticks, &input->instance);
    if (size_scale)
        mpq_set(self->ticks.unit[SIZE], size_scale);
    mpq_inits(self->values[RELEASE], self->values[SIZE], self->origin, self->previous, NULL);
}

void jobs_clear(jobs *jobs) {
    ticks_clear(&jobs->ticks);
    mpq_clears(jobs->values[RELEASE], jobs->values[SIZE], jobs->origin, jobs->previous, NULL);
    free(jobs->held);
}

bool jobs_choose_columns(jobs *jobs, const span *cells, size_t count, bool named) {
    if (!columns_choose(jobs->columns, cells, count, named, jobs->wanted, jobs->failure))
        return false;
    jobs->input->release_column = memory_format("%s", jobs->columns[RELEASE].name.text);
    jobs->input->size_column = memory_format("%s", jobs->columns[SIZE].name.text);
    return true;
}

static bool too_many(jobs *jobs) {
    return failure_set(jobs->failure, "past the limit of %" PRIu64 " jobs; raise it with --max-jobs",
                       jobs->most);
}

static bool refuse(jobs *jobs, role role, span cell, const char *reason) {
    return failure_set(jobs->failure, "%s \"%s\" %s", role_names[role], span_show(cell).text, reason);
}

/* Columns in two units of time become seconds. A column without a unit is as the other, if that is seconds.
 */
static bool fix_units(jobs *jobs) {
    int64_t nanoseconds[ROLES];
    const char *unit[ROLES];
    bool seconds = true;
    for (role role = RELEASE; role < ROLES; role++) {
        bool number = jobs->kinds[role] == VALUE_NUMBER;
        nanoseconds[role] = number ? jobs->columns[role].nanoseconds : NANOSECONDS;
        unit[role] = number ? jobs->columns[role].unit.text : "s";
        seconds &= !*unit[role] || nanoseconds[role] == NANOSECONDS;
    }
    if (!nanoseconds[RELEASE] || !nanoseconds[SIZE])
        return seconds || jobs->scaled || !strcmp(unit[RELEASE], unit[SIZE]) ||
               failure_set(
                   jobs->failure,
                   "\"%s\" and \"%s\" may not be in one unit of time; add --size-scale 1 if they are, "
                   "or else the factor that turns a size into the unit of the releases",
                   jobs->columns[RELEASE].name.text, jobs->columns[SIZE].name.text);
    jobs->converted = nanoseconds[RELEASE] != nanoseconds[SIZE];
    for (role role = RELEASE; role < ROLES && jobs->converted; role++) {
        mpq_ptr factor = jobs->ticks.unit[role];
        mpz_mul_ui(mpq_numref(factor), mpq_numref(factor), nanoseconds[role]);
        mpz_mul_ui(mpq_denref(factor), mpq_denref(factor), NANOSECONDS);
        mpq_canonicalize(factor);
    }
    return true;
}

/* 20240229235958, or 20240229 under a name that speaks of dates. */
static bool is_packed_date(span cell, const column *column) {
    bool timed = span_length(cell) == 14;
    if (!timed && !(span_length(cell) == 8 && strcasestr(column->name.text, "date")))
        return false;
    static const int least[] = {19, 0, 1, 1, 0, 0, 0}, most[] = {20, 99, 12, 31, 23, 59, 59};
    for (int i = 0; !span_is_empty(cell); i++) {
        int pair = span_take_count(&cell, 2, 2);
        if (pair < least[i] || pair > most[i])
            return false;
    }
    return true;
}

static bool check_kinds(jobs *jobs, const span cells[ROLES], const value_kind kinds[ROLES]) {
    static const char *const names[] = {"a plain number", "a duration", "a date without a zone",
                                        "a date with a zone"};
    if (!jobs->started) {
        jobs->started = true;
        memcpy(jobs->kinds, kinds, sizeof jobs->kinds);
        jobs->from_earliest = kinds[RELEASE] > VALUE_DURATION || span_has(cells[RELEASE], ':');
        mpq_set(jobs->origin, jobs->values[RELEASE]);
        if (jobs->input->release_column && is_packed_date(cells[RELEASE], &jobs->columns[RELEASE]))
            return refuse(jobs, RELEASE, cells[RELEASE],
                          "shows that these may be dates; write dates like 2024-02-29T23:59:58, or end a "
                          "number with .0");
        return fix_units(jobs);
    }
    for (role role = RELEASE; role < ROLES; role++)
        if (kinds[role] != jobs->kinds[role])
            return failure_set(jobs->failure, "%s \"%s\" is %s, but the first job's is %s; write all alike",
                               role_names[role], span_show(cells[role]).text, names[kinds[role]],
                               names[jobs->kinds[role]]);
    return true;
}

/* Counting from the first date keeps the ticks small. */
static bool count_from_origin(jobs *jobs, span cell) {
    mpq_ptr release = jobs->values[RELEASE], drop = jobs->previous;
    mpq_sub(release, release, jobs->origin);
    if (jobs->kinds[RELEASE] != VALUE_DURATION)
        return true;
    mpq_sub(drop, jobs->previous, release);
    if (mpq_cmp_ui(drop, 12UL * 3600, 1) > 0)
        return refuse(jobs, RELEASE, cell,
                      "may be on the day after the row before; add the dates, or sort the rows");
    mpq_set(jobs->previous, release);
    return true;
}

/* Takes the values that `read_cells` left. */
static bool admit(jobs *jobs, const span cells[ROLES], const value_kind kinds[ROLES]) {
    mpq_ptr release = jobs->values[RELEASE], size = jobs->values[SIZE];
    bool unknown = jobs->minus_one_is_unknown && (!mpq_cmp_si(release, -1, 1) || !mpq_cmp_si(size, -1, 1));
    if (kinds[SIZE] > VALUE_DURATION)
        return refuse(jobs, SIZE, cells[SIZE], "is a date; choose a column of durations with --size-column");
    if (!unknown && kinds[RELEASE] == VALUE_NUMBER && mpq_sgn(release) < 0)
        return refuse(jobs, RELEASE, cells[RELEASE], "is negative; releases must be 0 or later");
    if (!unknown && mpq_sgn(size) < 0)
        return refuse(jobs, SIZE, cells[SIZE], "is negative; sizes must be above 0");
    if (unknown || !mpq_sgn(size)) {
        jobs->input->skipped++;
        return true;
    }
    if (jobs->input->instance.jobs == jobs->most)
        return too_many(jobs);
    return check_kinds(jobs, cells, kinds) &&
           (!jobs->from_earliest || count_from_origin(jobs, cells[RELEASE])) &&
           ticks_add(&jobs->ticks, release, size, jobs->failure);
}

static reading read_cells(jobs *jobs, const span cells[ROLES], value_kind kinds[ROLES]) {
    reading worst = VALUE_READ;
    mpq_set_ui(jobs->values[SIZE], 1, 1); /* a size in doubt is not 0 */
    for (role role = RELEASE; role < ROLES && worst != VALUE_REFUSED; role++) {
        if (span_is_empty(cells[role]))
            return value_refuse(jobs->failure, "the %s is missing; fill it in, or remove the row",
                                role_names[role]);
        failure cause;
        reading result = value_parse(jobs->values[role], &kinds[role], cells[role], jobs->columns[role].pair,
                                     &jobs->conventions, &cause);
        if (result > worst) {
            worst = result;
            refuse(jobs, role, cells[role], cause.message);
        }
    }
    return worst;
}

typedef struct {
    size_t line, lengths[ROLES];
} held_row;

static void hold_bytes(jobs *jobs, const void *bytes, size_t length) {
    jobs->held = memory_reserve(jobs->held, &jobs->held_capacity, jobs->held_length + length, 1);
    memcpy(jobs->held + jobs->held_length, bytes, length);
    jobs->held_length += length;
}

static void hold(jobs *jobs, const span cells[ROLES]) {
    hold_bytes(jobs, &(held_row){jobs->line, {span_length(cells[RELEASE]), span_length(cells[SIZE])}},
               sizeof(held_row));
    for (role role = RELEASE; role < ROLES; role++)
        hold_bytes(jobs, cells[role].at, span_length(cells[role]));
}

/* Admits the held rows up to the first that is still in doubt, or refuses that one if `last`. */
static bool release_held(jobs *jobs, bool last) {
    size_t line = jobs->line, done = 0;
    while (done < jobs->held_length) {
        held_row row;
        memcpy(&row, jobs->held + done, sizeof row);
        const char *at = jobs->held + done + sizeof row, *middle = at + row.lengths[RELEASE];
        span cells[ROLES] = {{at, middle}, {middle, middle + row.lengths[SIZE]}};
        value_kind kinds[ROLES];
        jobs->line = row.line;
        reading result = read_cells(jobs, cells, kinds);
        if (result == VALUE_IN_DOUBT && !last)
            break;
        if (result != VALUE_READ || !admit(jobs, cells, kinds))
            return false;
        jobs->held_jobs -= mpq_sgn(jobs->values[SIZE]) > 0;
        done = (size_t)(cells[SIZE].end - jobs->held);
    }
    if (done)
        memmove(jobs->held, jobs->held + done, jobs->held_length -= done);
    jobs->line = line;
    return true;
}

static bool add_any(jobs *jobs, const span cells[ROLES]) {
    conventions before = jobs->conventions;
    value_kind kinds[ROLES];
    reading result = read_cells(jobs, cells, kinds);
    if (result == VALUE_REFUSED)
        return false;
    if (result == VALUE_READ && !jobs->held_length)
        return admit(jobs, cells, kinds);
    hold(jobs, cells);
    jobs->held_jobs += mpq_sgn(jobs->values[SIZE]) > 0;
    if (jobs->input->instance.jobs + jobs->held_jobs > jobs->most)
        return too_many(jobs);
    bool shown =
        before.decimal_mark != jobs->conventions.decimal_mark || before.order != jobs->conventions.order;
    return !shown || release_held(jobs, false);
}

/* Digits, with a mark only if the file has shown that it is the decimal one. */
static inline bool read_plain(plain *value, span cell, char mark) {
    if (span_length(cell) - 1 >= PLAIN_DIGITS || !is_digit(*cell.at))
        return false;
    const char *point = NULL;
    int64_t digits = 0;
    for (const char *at = cell.at; at < cell.end; at++) {
        if (is_digit(*at))
            digits = digits * 10 + (*at - '0');
        else if (*at == mark && !point)
            point = at;
        else
            return false;
    }
    *value = (plain){digits, point ? (size_t)(cell.end - point - 1) : 0};
    return true;
}

bool jobs_add(jobs *jobs, const span cells[ROLES]) {
    plain values[ROLES];
    char mark = jobs->conventions.decimal_mark;
    bool usual = jobs->started && jobs->kinds[RELEASE] == VALUE_NUMBER && jobs->kinds[SIZE] == VALUE_NUMBER &&
                 !jobs->held_length && jobs->input->instance.jobs < jobs->most;
    if (usual && read_plain(&values[RELEASE], cells[RELEASE], mark) &&
        read_plain(&values[SIZE], cells[SIZE], mark) && values[SIZE].digits &&
        ticks_add_plain(&jobs->ticks, values))
        return true;
    return add_any(jobs, cells);
}

static bool release_all(jobs *jobs) {
    jobs->conventions.presume_point = jobs->point_is_usual;
    return release_held(jobs, true);
}

bool jobs_add_tail(jobs *jobs, mpq_srcptr start, mpq_srcptr size, mpz_srcptr count) {
    if (!release_all(jobs))
        return false;
    if (mpz_cmp_ui(count, jobs->most - jobs->input->instance.jobs) > 0)
        return too_many(jobs) || failure_prefix(jobs->failure, "with its tail written out, the instance is ");
    mpq_ptr release = jobs->values[RELEASE];
    mpq_set(release, start);
    for (uint64_t left = mpz_get_ui(count); left; left--, mpq_add(release, release, size))
        if (!ticks_add(&jobs->ticks, release, size, jobs->failure))
            return false;
    jobs->tail = mpz_get_ui(count);
    return true;
}

static void add_note(input *input, char *note) {
    char *earlier = input->note;
    input->note = earlier ? memory_format("%s; %s", earlier, note) : memory_format("%s", note);
    free(earlier);
    free(note);
}

bool jobs_finish(jobs *jobs) {
    if (!release_all(jobs))
        return false;
    input *input = jobs->input;
    jobs->line = 0;
    if (!input->instance.jobs)
        return failure_set(jobs->failure, "no jobs%s; give rows of a release and a size above 0",
                           input->skipped ? ", only rows without work" : "");
    ticks_finish(&jobs->ticks);
    if (jobs->from_earliest) {
        instance_start_at_zero(&input->instance);
        add_note(input, memory_format("times are seconds after the earliest release"));
    } else if (jobs->converted || jobs->kinds[RELEASE] != VALUE_NUMBER || jobs->kinds[SIZE] != VALUE_NUMBER) {
        add_note(input, memory_format("times are in seconds"));
    }
    if (jobs->parts)
        add_note(input, memory_format("rows left out as steps of a job: %zu", jobs->parts));
    if (jobs->tail)
        add_note(input, memory_format("jobs written out from the tail: %zu", jobs->tail));
    return true;
}
