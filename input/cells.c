/* Cuts rows into cells: at a separator, at spaces, or under a ruler. */
#include "input/cells.h"
#include "base/memory.h"

static inline void append(cell_row *row, span cell) {
    enum { LEAST_GROWTH = 8 };
    if (row->count == row->capacity)
        row->cells = memory_reserve(row->cells, &row->capacity, row->count + LEAST_GROWTH, sizeof(span));
    row->cells[row->count++] = cell;
}

static inline bool is_gap(char c) { return c == ' ' || c == '\t'; }

/* A tab that is the separator is no gap. */
static inline const char *after_gaps(const char *at, char separator) {
    while (is_gap(*at) && (*at != separator || separator == ' '))
        at++;
    return at;
}

/* Takes the cell whose quote opens at `at`. Returns the place after the closing quote, or NULL if there is
 * none. Two quotes in a row do not close it. */
static const char *take_quoted(cell_row *row, const char *at, const char *end) {
    const char *start = at + 1;
    for (at = start; at < end; at++) {
        if (*at == '\n')
            row->lines++;
        if (*at != '"')
            continue;
        if (at[1] != '"') {
            append(row, span_trim((span){start, at}));
            return at + 1;
        }
        at++;
    }
    return NULL;
}

/* A time after its date, and AM or a zone after that, are not cells of their own. */
static bool continues_date(span before, span word) {
    if (span_length(before) < strlen("1/1/2024") || !is_digit(*before.at))
        return false;
    if (span_has(before, ':')) {
        bool is_offset = is_among(*word.at, "+-") && span_length(word) >= strlen("+0100");
        return is_offset || span_is(word, "am pm utc gmt z");
    }
    return span_has(word, ':') &&
           (span_count(before, '-') == 2 || span_count(before, '/') == 2 || span_count(before, '.') == 2);
}

static const char *take_word(cell_row *row, const char *at) {
    span word = {at, at};
    while (!is_gap(*word.end) && *word.end != '\n')
        word.end++;
    if (row->count > 0 && continues_date(row->cells[row->count - 1], word))
        row->cells[row->count - 1].end = word.end;
    else
        append(row, word);
    return word.end;
}

static inline const char *take_cell(cell_row *row, const char *at, char separator) {
    span cell = {at, at};
    while (*cell.end != separator && *cell.end != '\n')
        cell.end++;
    bool is_trimmed = is_digit(*at) && is_digit(cell.end[-1]);
    append(row, is_trimmed ? cell : span_trim(cell));
    return cell.end;
}

static inline bool opens_quote(const cell_row *row, const char *at) { return *at == '"' && !row->literal; }

/* Moves the text past the line end at `at`, unless that is the one which stands after the text. */
static inline cells_state end_row(span *text, const char *at) {
    text->at = at < text->end ? at + 1 : at;
    return CELLS_TAKEN;
}

/* Between spaces, a # after the first cell starts a remark. */
static cells_state take_spaced_row(cell_row *row, span *text) {
    const char *at = after_gaps(text->at, ' ');
    while (*at != '\n') {
        if (*at == '#' && row->count > 0) {
            at = rawmemchr(at, '\n');
        } else if (opens_quote(row, at)) {
            at = take_quoted(row, at, text->end);
            if (at == NULL)
                return CELLS_OPEN_QUOTE;
            if (*at != '\n' && !is_gap(*at))
                return CELLS_STRAY_QUOTE;
        } else {
            at = take_word(row, at);
        }
        at = after_gaps(at, ' ');
    }
    return end_row(text, at);
}

static inline cells_state take_separated_row(cell_row *row, span *text, char separator) {
    const char *at = text->at;
    for (;;) {
        at = after_gaps(at, separator);
        if (opens_quote(row, at)) {
            at = take_quoted(row, at, text->end);
            if (at == NULL)
                return CELLS_OPEN_QUOTE;
            at = after_gaps(at, separator);
            if (*at != '\n' && *at != separator)
                return CELLS_STRAY_QUOTE;
        } else {
            at = take_cell(row, at, separator);
        }
        if (*at == '\n')
            return end_row(text, at);
        at++;
    }
}

cells_state cells_take(cell_row *row, span *text, char separator) {
    row->count = 0;
    row->lines = 1;
    if (separator == ' ')
        return take_spaced_row(row, text);
    return take_separated_row(row, text, separator);
}

bool cells_split(cell_row *row, span text, char separator) {
    return cells_take(row, &text, separator) == CELLS_TAKEN;
}

static bool fits_ruler(span line, span ruler) {
    for (size_t i = 0; i < span_length(line); i++) {
        bool in_gap = i >= span_length(ruler) || ruler.at[i] == ' ';
        if (line.at[i] == '\t' || (in_gap && line.at[i] != ' '))
            return false;
    }
    return true;
}

static const char *place_in(span line, size_t offset) {
    return offset < span_length(line) ? line.at + offset : line.end;
}

bool cells_cut_by_ruler(cell_row *row, span line, span ruler) {
    while (!span_is_empty(ruler) && is_gap(ruler.end[-1]))
        ruler.end--;
    if (!fits_ruler(line, ruler))
        return false;
    row->count = 0;
    size_t from = 0;
    while (from < span_length(ruler)) {
        size_t to = from;
        while (to < span_length(ruler) && ruler.at[to] != ' ')
            to++;
        if (from < to)
            append(row, span_trim((span){place_in(line, from), place_in(line, to)}));
        from = to + 1;
    }
    return true;
}

/* The two ways to tell that a word belongs to the name before it. */
static bool follows_one_space(span before, span word) {
    return word.at == before.end + 1 && *before.end == ' ';
}

static bool is_second_word(span before, span word) {
    (void)before;
    return is_among(span_peek(word, 0), "([") || span_is(word, "time date stamp id");
}

/* Joins the words, if that gives `width` names. */
static bool join_where(cell_row *row, size_t width, bool (*belongs)(span before, span word)) {
    span *cells = row->cells;
    size_t names = 1;
    for (size_t i = 1; i < row->count; i++)
        if (!belongs(cells[i - 1], cells[i]))
            names++;
    if (names != width)
        return false;
    names = 1;
    for (size_t i = 1; i < row->count; i++) {
        if (belongs(cells[i - 1], cells[i]))
            cells[names - 1].end = cells[i].end;
        else
            cells[names++] = cells[i];
    }
    row->count = names;
    return true;
}

void cells_join_names(cell_row *row, size_t width) {
    if (row->count <= width)
        return;
    if (!join_where(row, width, follows_one_space))
        join_where(row, width, is_second_word);
}

size_t cells_width(const cell_row *row) {
    size_t width = row->count;
    while (width > 0 && span_is_empty(row->cells[width - 1]))
        width--;
    return width;
}
