/* Takes rows off the window, and keeps a stray quote from swallowing those below it. */
#include "input/rows.h"
#include "base/limits.h"
#include "input/line.h"

static const char swallows_jobs[] = "makes one cell of lines that look like jobs";

shown rows_show(const row_stream *rows) { return span_show(span_first_line(rows->text)); }

static bool refuse_too_long(row_stream *rows) {
    return failure_set(rows->reader->failure,
                       "the line is past the limit of %d bytes; give one job a line, and close each quote",
                       LIMIT_LINE);
}

static bool refuse_quote(row_stream *rows, const char *fault) {
    return failure_set(rows->reader->failure, "a quote in \"%s\" %s; put quotes around whole cells",
                       rows_show(rows).text, fault);
}

static bool looks_like_job(const row_stream *rows, const cell_row *row) {
    const column *columns = rows->reader->columns;
    if (row->count != rows->header_cells)
        return false;
    return cell_is_value(row->cells[columns[RELEASE].index]) ||
           cell_is_value(row->cells[columns[SIZE].index]);
}

/* How many lines of the text look like jobs, if quotes are taken as plain characters. */
static size_t count_job_lines(const row_stream *rows, span text) {
    if (rows->header_cells == 0)
        return 0;
    cell_row line = {.literal = true};
    size_t count = 0;
    while (!span_is_empty(text)) {
        cells_take(&line, &text, rows->separator);
        if (looks_like_job(rows, &line))
            count++;
    }
    free(line.cells);
    return count;
}

bool rows_check_header_quotes(row_stream *rows) {
    if (rows->row.lines > 1 && count_job_lines(rows, rows->text) > 0)
        return refuse_quote(rows, swallows_jobs);
    return true;
}

static void take_again_literally(row_stream *rows) {
    span *text = &rows->window->text;
    rows->reader->noted[NOTED_STRAY_QUOTES]++;
    text->at = rows->text.at;
    rows->row.literal = true;
    cells_take(&rows->row, text, rows->separator);
    rows->row.literal = false;
}

/* This is for a row whose quotes are not in pairs on one line. Two stray quotes make one cell of all the rows
 * between them. */
static bool settle_quotes(row_stream *rows, cells_state state) {
    const span *text = &rows->window->text;
    if (state == CELLS_TAKEN && count_job_lines(rows, (span){rows->text.at, text->at}) < 2)
        return true;
    /* sacct, which writes bars, never quotes a cell. */
    if (rows->separator == '|' && rows->header_cells > 0) {
        take_again_literally(rows);
        return true;
    }
    rows->text.end = text->end;
    if (state == CELLS_TAKEN)
        return refuse_quote(rows, swallows_jobs);
    if (state == CELLS_STRAY_QUOTE)
        return refuse_quote(rows, "closes inside a cell");
    if (span_length(*text) > LIMIT_LINE)
        return refuse_too_long(rows);
    return refuse_quote(rows, "is never closed");
}

/* It is inlined in `rows_next`, which runs for every row. */
static inline bool take_row(row_stream *rows) {
    span *text = &rows->window->text;
    rows->reader->line = rows->next_line;
    rows->text.at = text->at;
    cells_state state = cells_take(&rows->row, text, rows->separator);
    bool is_simple = state == CELLS_TAKEN && rows->row.lines == 1;
    if (!is_simple && !settle_quotes(rows, state))
        return false;
    rows->text.end = text->at;
    rows->next_line += rows->row.lines;
    if (span_length(rows->text) > LIMIT_LINE)
        return refuse_too_long(rows);
    return true;
}

bool rows_take(row_stream *rows) { return take_row(rows); }

static bool pass_over_line(row_stream *rows) {
    rows->reader->line = rows->next_line;
    rows->next_line++;
    rows->text = span_take_line(&rows->window->text);
    if (span_length(rows->text) >= LIMIT_LINE)
        return refuse_too_long(rows);
    return true;
}

/* The first character decides for most lines. */
static inline line_kind kind_of_next_line(const row_stream *rows) {
    span text = rows->window->text;
    if (is_digit(*text.at))
        return LINE_CONTENT;
    if (*text.at == '\n')
        return LINE_BLANK;
    return line_classify(text, rows->separator);
}

row_state rows_next(row_stream *rows) {
    window *window = rows->window;
    for (;;) {
        bool shows_a_line = window->ended || span_length(window->text) > LIMIT_LINE;
        if (!shows_a_line && !window_fill(window, LIMIT_LINE, rows->reader->failure)) {
            rows->reader->line = 0;
            return ROW_REFUSED;
        }
        if (span_is_empty(window->text))
            return ROWS_ENDED;
        line_kind kind = kind_of_next_line(rows);
        if (kind == LINE_CONTENT)
            return take_row(rows) ? ROW_TAKEN : ROW_REFUSED;
        if (!pass_over_line(rows))
            return ROW_REFUSED;
        if (kind == LINE_COMMENT)
            return ROW_COMMENT;
    }
}
