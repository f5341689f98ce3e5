/* Reads the rows of a table. Most of this keeps a row from being taken for a job that it is not, or the
 * reverse. */
#include "input/table.h"
#include "base/limits.h"
#include "input/header.h"
#include "input/sacct.h"

typedef struct {
    row_stream rows;
    table_header header;
    bool may_have_steps;
    size_t summary_line; /* the latest row, if its label is a word such as "total"; or 0 */
    size_t short_line;   /* the first row that lacks cells at its end; or 0 */
    bool values_follow;  /* some row has a value right after the chosen cells */
} job_table;

static const char *cure_for_width(const row_stream *rows) {
    if (rows->row.count < rows->header_cells)
        return "fill in the missing release, size or other cell, or quote a cell that has a line break in it";
    if (rows->separator == '|')
        return "quote a cell that has a bar in it, or have sacct --delimiter put another separator";
    return "quote a cell that has the separator in it, or name each column, even one of row names";
}

/* What a line break inside a cell leaves behind has no value where a job has two. */
static bool is_rest_of_broken_row(const job_table *table) {
    const row_stream *rows = &table->rows;
    return rows->row.count < table->header.needed && !cell_is_value(rows_cell(rows, RELEASE)) &&
           !cell_is_value(rows_cell(rows, SIZE));
}

/* This is for a row with more or fewer cells than the header. Between spaces, any cell may be the odd one. */
static bool check_other_width(const job_table *table) {
    const row_stream *rows = &table->rows;
    size_t width = cells_width(&rows->row);
    if (rows->separator == ' ' || width > table->header.width || is_rest_of_broken_row(table))
        return failure_set(rows->reader->failure, "\"%s\" has %zu cell%s, not %zu; %s", rows_show(rows).text,
                           width, width == 1 ? "" : "s", table->header.width, cure_for_width(rows));
    return true;
}

/* A row may leave out its last cells, unless a value could then have slipped into a chosen column. */
static bool check_no_value_slipped(job_table *table) {
    const cell_row *row = &table->rows.row;
    const table_header *header = &table->header;
    job_reader *reader = table->rows.reader;
    if (!table->values_follow && row->count > header->needed)
        table->values_follow = cell_is_value(row->cells[header->needed]);
    if (table->short_line == 0 && row->count >= header->needed && row->count < header->width)
        table->short_line = reader->line;
    if (table->short_line == 0 || !table->values_follow)
        return true;
    reader->line = table->short_line;
    return failure_set(reader->failure,
                       "the row has fewer than %zu cells, and any one may be missing; write "
                       "the empty ones too",
                       header->width);
}

static bool check_width(job_table *table) {
    const row_stream *rows = &table->rows;
    bool as_header = rows->row.count == rows->header_cells;
    if (as_header && rows->header_cells == table->header.needed)
        return true;
    if (!as_header && !check_other_width(table))
        return false;
    return check_no_value_slipped(table);
}

static bool is_summary(span label) {
    if (!is_letter(span_peek(label, 0)))
        return false;
    span_skip(&label, "grand ");
    span word = span_take_letters(&label);
    return span_is(word, "total totals subtotal sum summe average avg mean median") &&
           (span_is_empty(label) || is_among(*label.at, " :."));
}

/* A refused row that has a header's names gets a better message. Returns false. */
static bool explain_second_header(const row_stream *rows) {
    job_reader *reader = rows->reader;
    if (columns_recognised(rows->row.cells, rows->row.count, reader->wanted) < BASIC_VALUES)
        return false;
    return failure_set(
        reader->failure,
        "\"%s\" is a second header; remove it if the rows are one instance, or else split the file",
        rows_show(rows).text);
}

static bool read_row(job_table *table) {
    row_stream *rows = &table->rows;
    const table_header *header = &table->header;
    if (header->ruler != NULL && rows->row.lines == 1)
        cells_cut_by_ruler(&rows->row, span_first_line(rows->text), span_of(header->ruler));
    if (table->may_have_steps) {
        bool is_step;
        span id = cells_at(&rows->row, header->job_id);
        span name = cells_at(&rows->row, header->job_name);
        if (!sacct_find_step(rows->reader, &is_step, id, name, rows_cell(rows, SIZE)))
            return false;
        if (is_step)
            return true;
    }
    if (header->label != NO_COLUMN)
        table->summary_line = is_summary(cells_at(&rows->row, header->label)) ? rows->reader->line : 0;
    if (!check_width(table))
        return explain_second_header(rows);
    if (!rows_add_job(rows))
        return explain_second_header(rows);
    return true;
}

/* "# 7,0,8" and "#P7,0,8" are rows that someone turned off, and the user hears of them.
 * But "#7,0,8" may be job number 7, and "//host/a,0,8" a job with a path for a name. */
static bool check_comment(job_table *table) {
    row_stream *rows = &table->rows;
    span words = rows->text;
    bool has_hash = span_skip(&words, "#");
    while (is_among(span_peek(words, 0), "#%/;"))
        words.at++;
    bool mark_may_be_label = table->header.label == 0 && header_fits_line(&table->header, rows, rows->text);
    if (mark_may_be_label || header_fits_line(&table->header, rows, words))
        rows->reader->noted[NOTED_COMMENTED_ROWS]++;
    if (!mark_may_be_label)
        return true;
    bool letter_follows_hash = has_hash && is_letter(span_peek(words, 0));
    if (letter_follows_hash || span_skip_space(&words))
        return true;
    return failure_set(
        rows->reader->failure,
        "\"%s\" may be a job or a comment; rename the job, or start the line with # and a space",
        span_show(rows->text).text);
}

static bool read_rows(job_table *table) {
    job_reader *reader = table->rows.reader;
    table->may_have_steps =
        reader->sacct || table->header.job_id != NO_COLUMN || table->header.job_name != NO_COLUMN;
    for (;;) {
        row_state state = rows_next(&table->rows);
        if (state == ROWS_ENDED)
            break;
        if (state == ROW_REFUSED)
            return false;
        bool accepted = state == ROW_TAKEN ? read_row(table) : check_comment(table);
        if (!accepted)
            return false;
    }
    reader->line = table->summary_line;
    if (table->summary_line > 0)
        return failure_set(reader->failure,
                           "the last row may sum up the jobs; remove it, or rename that job");
    return true;
}

bool table_read_jobs(job_reader *reader, window *window) {
    table_layout layout = layout_find(window->text, reader->job_values, reader->wanted);
    if (layout.header == NULL && layout.rows == NULL) {
        if (!window->ended)
            return failure_set(reader->failure,
                               "past the limit of %d bytes above the first row; remove the comments",
                               LIMIT_LINE);
        return true;
    }
    reader->separator = layout.separator;
    job_table table = {.rows = {.window = window, .reader = reader, .separator = layout.separator}};
    bool read = header_read(&table.header, &table.rows, &layout);
    if (read)
        read = read_rows(&table);
    free(table.rows.row.cells);
    free(table.header.ruler);
    return read;
}
