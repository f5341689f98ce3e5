/* Reads a table's header, and checks that nothing above it is a job or contradicts it. */
#include "input/header.h"
#include "input/line.h"
#include "input/sacct.h"

bool header_fits_line(const table_header *header, row_stream *rows, span line) {
    if (!cells_split(&rows->row, line, rows->separator))
        return false;
    if (rows->row.count < header->needed || cells_width(&rows->row) > rows->header_cells)
        return false;
    return cell_is_value(rows_cell(rows, RELEASE)) && cell_is_value(rows_cell(rows, SIZE));
}

static bool check_not_a_job(const table_header *header, row_stream *rows, span line) {
    if (line_classify(line, rows->separator) != LINE_CONTENT || !header_fits_line(header, rows, line))
        return true;
    if (rows->separator == ' ' && rows->row.count != rows->header_cells)
        return true;
    return failure_set(rows->reader->failure,
                       "\"%s\" may be a job, but stands above the header; move it "
                       "below, or start it with #",
                       span_show(line).text);
}

/* Whether these words name the role before the one that usually precedes it. */
static bool is_named_early(const job_reader *reader, const cell_row *words, role role) {
    column chosen[CELLS];
    failure unused;
    first_cells names = {words->cells, words->count, .named = true};
    if (!columns_choose(chosen, role + 1, names, reader->wanted, &unused))
        return false;
    return chosen[role].index < chosen[role - 1].index;
}

/* A comment above bare columns must not name them in another order than the usual one. */
static bool check_usual_order(row_stream *rows, span line) {
    job_reader *reader = rows->reader;
    owned char *words = memory_format("%.*s\n", (int)span_length(line), line.at);
    for (char *at = words; *at != '\0'; at++)
        if (is_among(*at, ",;|#\""))
            *at = ' ';
    cells_split(&rows->row, (span){words, words + span_length(line)}, ' ');
    for (role role = SIZE; role < reader->job_values; role++) {
        if (!is_named_early(reader, &rows->row, role))
            continue;
        const char *early = reader->columns[role].word;
        const char *usual = reader->columns[role - 1].word;
        return failure_set(reader->failure,
                           "\"%s\" names the %s first; choose by number with --%s-column and --%s-column",
                           span_show(line).text, early, usual, early);
    }
    return true;
}

/* The preamble is the text above the header, or above the first row if there is no header. */
static bool check_preamble(const table_header *header, row_stream *rows, span preamble, bool named) {
    job_reader *reader = rows->reader;
    bool order_is_assumed = !named && !reader_has_choice(reader);
    for (reader->line = 1; !span_is_empty(preamble); reader->line++) {
        span line = span_take_line(&preamble);
        bool is_comment_mark_of_header = line.end == preamble.end;
        if (is_comment_mark_of_header)
            break;
        if (named && !check_not_a_job(header, rows, line))
            return false;
        if (order_is_assumed && !check_usual_order(rows, line))
            return false;
    }
    return true;
}

/* Dashes under each name, as sacct prints them, place the cells even where some are empty. If they are there,
 * this cuts the header by them. */
static bool find_ruler(table_header *header, row_stream *rows) {
    if (line_classify(rows->window->text, ' ') != LINE_RULE)
        return false;
    span ruler = span_first_line(rows->window->text);
    if (!span_has(span_trim(ruler), ' '))
        return false;
    if (!cells_cut_by_ruler(&rows->row, span_first_line(rows->text), ruler))
        return false;
    header->ruler = span_copy(ruler);
    return true;
}

/* Between spaces, a name may be several words. */
static bool cut_names(table_header *header, row_stream *rows, const table_layout *layout) {
    if (rows->separator == ' ') {
        bool ruled = find_ruler(header, rows);
        if (!ruled && layout->row_width > 0)
            cells_join_names(&rows->row, layout->row_width);
    }
    if (cells_width(&rows->row) < BASIC_VALUES)
        return failure_set(rows->reader->failure,
                           "\"%s\" is one cell, so neither a header nor a job; name the columns, as in "
                           "release,size, or start a title with #",
                           rows_show(rows).text);
    return true;
}

static size_t first_named(const cell_row *row, bool (*is_wanted)(span name)) {
    for (size_t i = 0; i < row->count; i++)
        if (is_wanted(row->cells[i]))
            return i;
    return NO_COLUMN;
}

/* Only the very first column may be a label without having a name. */
static size_t find_label(const cell_row *row, const column chosen[CELLS]) {
    for (size_t i = 0; i < row->count; i++)
        if (!columns_include(chosen, i) && (i == 0 || !span_is_empty(row->cells[i])))
            return i;
    return NO_COLUMN;
}

static void measure(table_header *header, row_stream *rows, bool named) {
    const cell_row *row = &rows->row;
    const column *chosen = rows->reader->columns;
    header->width = cells_width(row);
    rows->header_cells = named || reader_has_choice(rows->reader) ? row->count : header->width;
    for (size_t i = 0; i < row->count; i++)
        if (columns_include(chosen, i))
            header->needed = i + 1;
    header->label = find_label(row, chosen);
    header->job_name = first_named(row, sacct_names_job_name);
    if (named)
        header->job_id = first_named(row, sacct_names_id);
    else
        header->job_id = columns_include(chosen, 0) ? NO_COLUMN : 0;
}

/* Puts the stream at the line that follows the preamble. */
static void go_below(row_stream *rows, span preamble) {
    rows->window->text.at = preamble.end;
    rows->next_line = 1 + span_count(preamble, '\n');
}

bool header_read(table_header *header, row_stream *rows, const table_layout *layout) {
    *header = (table_header){0};
    bool named = layout->header != NULL;
    span preamble = {rows->window->text.at, named ? layout->header : layout->rows};
    go_below(rows, preamble);
    if (!rows_take(rows))
        return false;
    if (layout->in_doubt)
        return failure_set(rows->reader->failure,
                           "\"%s\" reads two ways, with commas or spaces between the cells; add a header",
                           rows_show(rows).text);
    if (named && !cut_names(header, rows, layout))
        return false;
    if (!reader_choose_columns(rows->reader, (first_cells){rows->row.cells, rows->row.count, named}))
        return false;
    measure(header, rows, named);
    if (named && !rows_check_header_quotes(rows))
        return false;
    /* Without names, the row just taken is a job, and is to be taken again. */
    if (!named)
        go_below(rows, preamble);
    return check_preamble(header, rows, preamble, named);
}
