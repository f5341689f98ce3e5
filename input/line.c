/* Tells comments, blank lines and rules from the rows of a table. */
#include "input/line.h"

/* #N/A and #REF! are what a spreadsheet writes for a formula that failed. */
static bool is_failed_formula(span after_hash) {
    span word = span_take_letters(&after_hash);
    return span_is(word, "n nv div ref value name num null spill calc error wert bezug") &&
           is_among(span_peek(after_hash, 0), "/!?");
}

/* Whether only empty cells follow the closing quote. */
static bool is_only_cell(span after_quote, char separator) {
    const char *close = memchr(after_quote.at, '"', span_length(after_quote));
    if (close == NULL)
        return false;
    span rest = {close + 1, after_quote.end};
    return span_count(rest, separator) == span_length(rest);
}

static bool is_comment(span line, char separator) {
    /* A spreadsheet quotes a comment that has a separator in it, and pads it with empty cells. */
    span quoted = line;
    if (span_skip(&quoted, "\"") && is_only_cell(quoted, separator))
        line = quoted;
    if (span_skip(&line, "#"))
        return !is_failed_formula(line);
    if (span_starts_with(line, ";"))
        return separator != ';';
    return span_starts_with(line, "//") || span_starts_with(line, "%") || span_starts_with(line, "```");
}

/* Whether the line has anything but spaces, separators, empty quotes and the given signs. */
static bool has_content(span line, char separator, const char *signs) {
    span_skip_spaces(&line);
    while (!span_is_empty(line)) {
        if (*line.at == separator || is_among(*line.at, signs))
            line.at++;
        else if (!span_skip(&line, "\"\""))
            return true;
        span_skip_spaces(&line);
    }
    return false;
}

/* A tab that is the separator ends an empty cell, and is no indent. */
static span without_indent(span line, char separator) {
    for (;;) {
        bool at_separator = separator == '\t' && span_peek(line, 0) == '\t';
        if (at_separator || !span_skip_space(&line))
            return line;
    }
}

line_kind line_classify(span text, char separator) {
    span line = without_indent(span_first_line(text), separator);
    if (is_comment(line, separator))
        return LINE_COMMENT;
    if (span_contains(line, "--") || span_contains(line, "=="))
        return has_content(line, separator, "-=+:|") ? LINE_CONTENT : LINE_RULE;
    /* DOS ends a file with the byte 1A. */
    return has_content(line, separator, ",;|\x1a") ? LINE_CONTENT : LINE_BLANK;
}

/* Where the words of a comment start, or NULL if it has none. */
static const char *words_of_comment(span comment, char separator) {
    const char *words = comment.at + strspn(comment.at, " \t");
    words += strspn(words, *words == ';' ? ";" : "#%/");
    if (words < comment.end && line_classify((span){words, comment.end}, separator) == LINE_CONTENT)
        return words;
    return NULL;
}

const char *line_skip_to_content(span *text, char separator) {
    const char *last_comment = NULL;
    while (!span_is_empty(*text)) {
        line_kind kind = line_classify(*text, separator);
        if (kind == LINE_CONTENT)
            break;
        span line = span_take_line(text);
        const char *words = kind == LINE_COMMENT ? words_of_comment(line, separator) : NULL;
        if (words != NULL)
            last_comment = words;
    }
    return last_comment;
}
