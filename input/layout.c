/* Tries each separator on the first lines, and takes the one that makes the most sense of them. */
#include "input/layout.h"
#include "input/cells.h"
#include "input/line.h"

enum { SAMPLED_LINES = 200 };

/* What speaks for a separator. Each score is more than all the lesser ones can add up to. */
enum {
    SCORE_SPLIT_LINE = 1,
    SCORE_ROW = 2 * SAMPLED_LINES,
    SCORE_HEADER = (SAMPLED_LINES + 1) * SCORE_ROW,
    SCORE_HEADER_ABOVE_A_JOB = 2 * SCORE_HEADER
};

typedef struct {
    const char *start;
    const char *comment; /* the one above it, or NULL */
    size_t count, width; /* of its cells */
    size_t values;       /* how many of them look like values */
    bool opens_with_value;
} sampled_line;

/* The first lines with content, as one separator cuts them. */
typedef struct {
    span text;
    char separator;
    const char *const *wanted;
    cell_row row; /* the line that was cut last */
    sampled_line lines[SAMPLED_LINES];
    size_t count;
} line_sample;

static void take_sample(line_sample *sample) {
    span rest = sample->text;
    cell_row *row = &sample->row;
    for (sample->count = 0; sample->count < SAMPLED_LINES; sample->count++) {
        const char *comment = line_skip_to_content(&rest, sample->separator);
        if (span_is_empty(rest))
            return;
        sampled_line *line = &sample->lines[sample->count];
        *line = (sampled_line){.start = rest.at, .comment = comment};
        if (cells_take(row, &rest, sample->separator) != CELLS_TAKEN)
            span_take_line(&rest);
        line->count = row->count;
        line->width = cells_width(row);
        line->opens_with_value = cell_is_value(cells_at(row, 0));
        for (size_t i = 0; i < row->count; i++)
            if (cell_is_value(row->cells[i]))
                line->values++;
    }
}

static bool split_line(line_sample *sample, const char *start) {
    return cells_split(&sample->row, (span){start, sample->text.end}, sample->separator);
}

/* Leaves the names in the sample's row, and returns for how many of the basic values they stand. */
static int read_names(line_sample *sample, const char *start, size_t cells_below) {
    cell_row *names = &sample->row;
    if (!split_line(sample, start))
        return 0;
    if (sample->separator == ' ' && cells_below > 0)
        cells_join_names(names, cells_below);
    return columns_recognised(names->cells, names->count, sample->wanted);
}

/* Whether `line` has a cell under each of the names just read that would be chosen. */
static bool fills_columns(line_sample *sample, const sampled_line *line) {
    cell_row *row = &sample->row;
    if (line->values < BASIC_VALUES || (sample->separator == ' ' && row->count != line->count))
        return false;
    column chosen[CELLS];
    failure unused;
    first_cells header = {row->cells, row->count, .named = true};
    if (!columns_choose(chosen, BASIC_VALUES, header, sample->wanted, &unused))
        return true;
    split_line(sample, line->start);
    for (role role = RELEASE; role < BASIC_VALUES; role++)
        if (span_is_empty(cells_at(row, chosen[role].index)))
            return false;
    return true;
}

/* Looks for a line with usual names for the release and the size. Returns the score, or 0. */
static int find_named_header(table_layout *found, line_sample *sample) {
    int score = 0;
    for (size_t i = 0; i < sample->count; i++) {
        const sampled_line *line = &sample->lines[i];
        table_layout layout = {.separator = sample->separator, .header = line->start};
        bool is_last = i + 1 == sample->count;
        if (!is_last) {
            layout.rows = line[1].start;
            layout.row_width = line[1].count;
        }
        bool has_room_for_names = line->values + BASIC_VALUES <= line->width;
        if (!has_room_for_names || read_names(sample, line->start, layout.row_width) < BASIC_VALUES)
            continue;
        if (!is_last && fills_columns(sample, &line[1])) {
            *found = layout;
            return SCORE_HEADER_ABOVE_A_JOB;
        }
        /* Between spaces, the words of a title may look like names. */
        if (score == 0 && (sample->separator != ' ' || is_last)) {
            *found = layout;
            score = SCORE_HEADER;
        }
    }
    return score;
}

static bool are_single_words(const cell_row *row) {
    for (size_t i = 0; i < row->count; i++)
        if (span_has(row->cells[i], ' ') || cell_is_value(row->cells[i]))
            return false;
    return true;
}

/* NumPy and gnuplot write the header as a comment. Prose is told from it by its words. */
static bool has_header_in_comment(line_sample *sample, const sampled_line *line) {
    if (line->comment == NULL)
        return false;
    bool recognised = read_names(sample, line->comment, line->count) > 0;
    bool are_names = recognised || (sample->separator != ' ' && are_single_words(&sample->row));
    return are_names && cells_width(&sample->row) == line->width && line->width > 1;
}

/* Between spaces, one value among words is more likely a title. */
static bool may_be_job(const sampled_line *line, char separator) {
    size_t least_values = separator == ' ' ? 2 : 1;
    return line->opens_with_value || line->values >= least_values;
}

static int score_rows(const line_sample *sample, size_t first) {
    const sampled_line *first_row = &sample->lines[first];
    int score = 0;
    for (size_t i = first; i < sample->count; i++) {
        const sampled_line *line = &sample->lines[i];
        bool same_shape = line->width == first_row->width || line->count == first_row->count;
        if (line->values >= BASIC_VALUES && same_shape)
            score += SCORE_ROW;
        else if (line->count > 1)
            score += SCORE_SPLIT_LINE;
    }
    return score;
}

/* Where no line has a value, the first is taken for the header, so that a message can speak of it. */
static int take_first_line_as_header(table_layout *found, const line_sample *sample) {
    if (sample->count == 0)
        return 0;
    found->header = sample->lines[0].start;
    if (sample->count > 1)
        found->rows = sample->lines[1].start;
    return sample->lines[0].count > 1 ? SCORE_SPLIT_LINE : 0;
}

/* Without usual names, the header is whatever stands above the first line with a value. Returns the score. */
static int find_first_row(table_layout *found, line_sample *sample) {
    *found = (table_layout){.separator = sample->separator};
    size_t first = 0;
    while (first < sample->count && !may_be_job(&sample->lines[first], sample->separator))
        first++;
    if (first == sample->count)
        return take_first_line_as_header(found, sample);
    const sampled_line *line = &sample->lines[first];
    found->rows = line->start;
    found->row_width = sample->separator == ' ' ? line->count : line->width;
    if (first > 0)
        found->header = sample->lines[first - 1].start;
    else if (has_header_in_comment(sample, line))
        found->header = line->comment;
    return score_rows(sample, first);
}

static int try_separator(table_layout *found, line_sample *sample, char separator) {
    sample->separator = separator;
    take_sample(sample);
    int score = find_named_header(found, sample);
    if (score == 0)
        score = find_first_row(found, sample);
    return score;
}

/* "0,5 1,5" makes no two columns at its commas, but "1,5 200" does. */
static bool could_give_jobs(const table_layout *layout, size_t values, column_choices wanted) {
    return layout->row_width == BASIC_VALUES || layout->row_width == values || wanted[RELEASE] != NULL ||
           wanted[SIZE] != NULL;
}

table_layout layout_find(span text, size_t values, column_choices wanted) {
    line_sample sample = {.text = text, .wanted = wanted};
    table_layout best = {0};
    int best_score = -1;
    for (const char *separator = "\t;|, "; *separator != '\0'; separator++) {
        table_layout found;
        int score = try_separator(&found, &sample, *separator);
        bool spaces_tie_with_commas = *separator == ' ' && best.separator == ',' && best.header == NULL &&
                                      score == best_score && score >= SCORE_ROW;
        if (spaces_tie_with_commas && could_give_jobs(&best, values, wanted)) {
            best.in_doubt = true;
        } else if (spaces_tie_with_commas || score > best_score) {
            best = found;
            best_score = score;
        }
    }
    free(sample.row.cells);
    return best;
}
