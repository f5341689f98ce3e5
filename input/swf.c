/* Reads the lines of an SWF file, and joins the parts of a job that was preempted. */
#include "input/swf.h"
#include "base/limits.h"
#include "input/line.h"
#include "input/rows.h"

static const char *const fields[] = {"job number",
                                     "submit time",
                                     "wait time",
                                     "run time",
                                     "allocated processors",
                                     "average CPU time",
                                     "used memory",
                                     "requested processors",
                                     "requested time",
                                     "requested memory",
                                     "status",
                                     "user",
                                     "group",
                                     "executable",
                                     "queue",
                                     "partition",
                                     "preceding job",
                                     "think time"};
enum { JOB_NUMBER = 0, RUN_TIME = 3, CPU_TIME = 5, REQUESTED_TIME = 8, STATUS = 10 };

bool swf_opens(span text) {
    cell_row row = {0};
    line_skip_to_content(&text, ' ');
    bool opens = cells_split(&row, text, ' ') && row.count == COUNT(fields);
    for (size_t i = 0; opens && i < row.count; i++)
        opens = cell_is_value(row.cells[i]);
    free(row.cells);
    return opens;
}

/* A job that was preempted has a line for each part, one below the other: of status 2, and 3 or 4 for the
 * last. A line for the whole job may stand above them. Where none does, it is made from the parts. */
typedef struct {
    long job;         /* the number on the latest line */
    bool only_parts;  /* that job has no line for the whole */
    char *first_part; /* its line, until the last part has come; otherwise NULL */
    size_t first_line;
    mpq_t run_time, cpu_time; /* the sums so far */
} job_parts;

static bool refuse_unfinished(job_reader *reader, const job_parts *parts) {
    reader->line = parts->first_line;
    return failure_set(reader->failure,
                       "status 2 marks a part of job %ld, but no last part, of status 3 or 4, follows it; "
                       "mend or remove its lines",
                       parts->job);
}

/* One part of unknown length makes the sum unknown. */
static bool add_time(mpq_ptr sum, span cell, bool is_first, failure *failure) {
    SCOPED(mpq_t, time);
    if (!exact_parse(time, cell.at, span_length(cell), failure))
        return false;
    if (is_first)
        mpq_set(sum, time);
    else if (mpq_sgn(time) < 0 || mpq_sgn(sum) < 0)
        mpq_set_si(sum, -1, 1);
    else
        mpq_add(sum, sum, time);
    if (mpz_sizeinbase(mpq_denref(sum), 2) > LIMIT_DENOMINATOR)
        return failure_set(failure,
                           "the sum of the parts is past the limit of %d bits; round them to decimals",
                           LIMIT_DENOMINATOR);
    return true;
}

/* The job is its first part, with the times of all. */
static bool add_joined_job(row_stream *rows, job_parts *parts) {
    owned char *line = parts->first_part;
    parts->first_part = NULL;
    owned char *run_time = exact_text(parts->run_time);
    owned char *cpu_time = exact_text(parts->cpu_time);
    cells_split(&rows->row, (span){line, line + strlen(line) - 1}, ' ');
    rows->row.cells[RUN_TIME] = span_of(run_time);
    rows->row.cells[CPU_TIME] = span_of(cpu_time);
    return rows_add_job(rows);
}

static bool add_part(row_stream *rows, job_parts *parts) {
    job_reader *reader = rows->reader;
    const span *cells = rows->row.cells;
    bool is_first = parts->first_part == NULL;
    if (!add_time(parts->run_time, cells[RUN_TIME], is_first, reader->failure))
        return false;
    if (!add_time(parts->cpu_time, cells[CPU_TIME], is_first, reader->failure))
        return false;
    if (is_first) {
        parts->first_part = memory_format("%.*s\n", (int)span_length(rows->text), rows->text.at);
        parts->first_line = reader->line;
    } else {
        reader->noted[NOTED_JOINED_PARTS]++;
    }
    bool more_parts_follow = span_is(cells[STATUS], "2");
    if (more_parts_follow)
        return true;
    return add_joined_job(rows, parts);
}

static bool read_line(row_stream *rows, job_parts *parts) {
    job_reader *reader = rows->reader;
    const span *cells = rows->row.cells;
    if (rows->row.count != COUNT(fields))
        return failure_set(reader->failure, "\"%s\" has %zu fields, but SWF has %zu; mend or remove the line",
                           rows_show(rows).text, rows->row.count, COUNT(fields));
    long job = strtol(cells[JOB_NUMBER].at, NULL, 10);
    bool is_part = span_is(cells[STATUS], "2 3 4");
    bool same_job = job == parts->job;
    if (parts->first_part != NULL) {
        if (!is_part || !same_job)
            return refuse_unfinished(reader, parts);
        return add_part(rows, parts);
    }
    bool follows_last_part = same_job && parts->only_parts;
    bool is_late_part = is_part && job < parts->job;
    if (follows_last_part || is_late_part)
        return failure_set(
            reader->failure,
            "this line of job %ld is out of place; put a job's parts together, below any line for the whole",
            job);
    parts->job = job;
    parts->only_parts = is_part && !same_job;
    if (!is_part)
        return rows_add_job(rows);
    if (parts->only_parts)
        return add_part(rows, parts);
    reader->noted[NOTED_STEPS]++;
    return true;
}

static bool read_lines(row_stream *rows, job_parts *parts) {
    for (;;) {
        row_state state = rows_next(rows);
        if (state == ROWS_ENDED)
            break;
        if (state == ROW_REFUSED)
            return false;
        if (state == ROW_TAKEN && !read_line(rows, parts))
            return false;
    }
    if (parts->first_part != NULL)
        return refuse_unfinished(rows->reader, parts);
    return true;
}

static bool choose_fields(job_reader *reader) {
    span names[COUNT(fields)];
    for (size_t i = 0; i < COUNT(fields); i++)
        names[i] = span_of(fields[i]);
    if (reader_predicts(reader) && !reader_wants(reader, PREDICTION))
        reader->wanted[PREDICTION] = fields[REQUESTED_TIME];
    return reader_choose_columns(reader, (first_cells){names, COUNT(names), .named = true});
}

bool swf_read_jobs(job_reader *reader, window *window) {
    if (!choose_fields(reader))
        return false;
    row_stream rows = {.window = window, .reader = reader, .separator = ' ', .next_line = 1};
    job_parts parts = {.job = -1};
    mpq_inits(parts.run_time, parts.cpu_time, NULL);
    bool read = read_lines(&rows, &parts);
    mpq_clears(parts.run_time, parts.cpu_time, NULL);
    free(parts.first_part);
    free(rows.row.cells);
    return read;
}
