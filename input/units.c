/* Finds the unit of each column from its name and from its first value. */
#include "input/units.h"

typedef struct {
    const char *name;    /* empty if the column has none */
    int64_t nanoseconds; /* 0 if it is no unit of time */
} column_unit;

/* Durations and dates are read as seconds, whatever the column's name says. */
static column_unit unit_of(const job_reader *reader, role role) {
    if (reader->kinds[role] != VALUE_NUMBER)
        return (column_unit){"s", NANOSECONDS};
    return (column_unit){reader->columns[role].unit.text, reader->columns[role].nanoseconds};
}

static bool is_unnamed(column_unit unit) { return unit.name[0] == '\0'; }
static bool is_of_time(column_unit unit) { return unit.nanoseconds > 0; }
static bool is_seconds(column_unit unit) { return unit.nanoseconds == NANOSECONDS; }
static bool have_one_name(column_unit a, column_unit b) { return strcmp(a.name, b.name) == 0; }

/* A column without a unit is as the other, if that is seconds. */
static bool may_both_be_seconds(const job_reader *reader, column_unit release, column_unit size) {
    /* Seconds since 1970 stay below this, and milliseconds are far above. */
    const unsigned long most_seconds = 100000000000;
    if (is_of_time(size) && mpq_cmp_ui(reader->values + RELEASE, most_seconds, 1) > 0)
        return false;
    return (is_unnamed(release) || is_seconds(release)) && (is_unnamed(size) || is_seconds(size));
}

/* Columns in two units of time become seconds. */
static bool fix_release_and_size(job_reader *reader) {
    column_unit release = unit_of(reader, RELEASE);
    column_unit size = unit_of(reader, SIZE);
    if (is_of_time(release) && is_of_time(size)) {
        reader->converted = release.nanoseconds != size.nanoseconds;
        if (reader->converted) {
            unit_convert(reader->writer.unit[RELEASE], release.nanoseconds, NANOSECONDS);
            unit_convert(reader->writer.unit[SIZE], size.nanoseconds, NANOSECONDS);
        }
        return true;
    }
    if (reader->scaled || have_one_name(release, size) || may_both_be_seconds(reader, release, size))
        return true;
    return failure_set(reader->failure,
                       "\"%s\" and \"%s\" may not be in one unit of time; add --size-scale 1 if they are, "
                       "or else the factor that turns a size into the unit of the releases, or give a --load",
                       reader->columns[RELEASE].name.text, reader->columns[SIZE].name.text);
}

/* A prediction goes into the unit of the sizes, and from there on as they do. */
static bool fix_prediction(job_reader *reader) {
    column_unit prediction = unit_of(reader, PREDICTION);
    column_unit size = unit_of(reader, SIZE);
    mpq_set(reader->writer.unit[PREDICTION], reader->writer.unit[SIZE]);
    if (is_of_time(prediction) && is_of_time(size)) {
        unit_convert(reader->writer.unit[PREDICTION], prediction.nanoseconds, size.nanoseconds);
        return true;
    }
    if (is_unnamed(prediction) || have_one_name(prediction, size))
        return true;
    if (is_seconds(prediction) && is_unnamed(size) && !reader->scaled)
        return true;
    return failure_set(reader->failure,
                       "\"%s\" and \"%s\" may not be in one unit; end each name with its unit of time, as in "
                       "\"size (ms)\"",
                       reader->columns[SIZE].name.text, reader->columns[PREDICTION].name.text);
}

static bool speaks_of_dates(const column *column) { return strcasestr(column->name.text, "date") != NULL; }

/* Such as 20240229235958, or 20240229 under a name that speaks of dates. */
static bool is_packed_date(span cell, const column *column) {
    /* The century, year, month, day, hour, minute and second have two digits each. */
    static const int least[] = {19, 0, 1, 1, 0, 0, 0};
    static const int most[] = {20, 99, 12, 31, 23, 59, 59};
    bool may_be_moment = span_length(cell) == strlen("YYYYMMDDhhmmss");
    bool may_be_day = span_length(cell) == strlen("YYYYMMDD") && speaks_of_dates(column);
    if (!may_be_moment && !may_be_day)
        return false;
    for (int i = 0; !span_is_empty(cell); i++) {
        int part = span_take_count(&cell, 2, 2);
        if (part < least[i] || part > most[i])
            return false;
    }
    return true;
}

static bool check_packed_dates(job_reader *reader, const span cells[CELLS]) {
    role last_moment = reader_wants(reader, END) ? SIZE : RELEASE;
    for (role role = RELEASE; role <= last_moment; role++)
        if (is_packed_date(cells[role], &reader->columns[role]))
            return reader_refuse_cell(
                reader, role, cells[role],
                "shows that these may be dates; write dates like 2024-02-29T23:59:58, or end a "
                "number with .0");
    return true;
}

bool units_fix(job_reader *reader, const span cells[CELLS]) {
    if (reader->has_columns && !check_packed_dates(reader, cells))
        return false;
    if (!fix_release_and_size(reader))
        return false;
    if (reader_predicts(reader))
        return fix_prediction(reader);
    return true;
}

/* Whether nothing tells how the unit of the releases relates to that of the sizes. */
static bool is_release_unit_open(const job_reader *reader) {
    bool sizes_come_from_releases = reader_wants(reader, END) && !reader_wants(reader, START);
    return reader->has_columns && !reader->scaled && !sizes_come_from_releases &&
           is_unnamed(unit_of(reader, RELEASE));
}

/* A spreadsheet keeps a date as the days since 1900, and writes that once the cell has lost its format. */
static bool may_be_serial_dates(const job_reader *reader) {
    enum { YEAR_2000 = 36526, YEAR_2050 = 54789, FINE_DENOMINATOR = 10000 };
    const instance *instance = &reader->input->instance;
    SCOPED(mpq_t, release);
    bool has_fine_fraction = false;
    for (size_t job = 0; job < instance->jobs; job++) {
        instance_release(release, instance, job);
        if (mpq_cmp_ui(release, YEAR_2000, 1) < 0 || mpq_cmp_ui(release, YEAR_2050, 1) > 0)
            return false;
        if (mpz_cmp_ui(mpq_denref(release), FINE_DENOMINATOR) > 0)
            has_fine_fraction = true;
    }
    return has_fine_fraction || speaks_of_dates(&reader->columns[RELEASE]);
}

bool units_check_serial_dates(job_reader *reader) {
    if (is_release_unit_open(reader) && may_be_serial_dates(reader))
        return failure_set(reader->failure,
                           "\"%s\" may hold a spreadsheet's dates, as days since 1900; if so add "
                           "--size-scale 1/86400 for sizes in seconds, and else --size-scale 1",
                           reader->columns[RELEASE].name.text);
    return true;
}
