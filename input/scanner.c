/* The syntax of JSON, with what people add to it: comments, commas at the end, and words such as NaN. */
#include "input/scanner.h"
#include "base/limits.h"

static inline bool opens_line_comment(span text) {
    char c = *text.at;
    return c == '#' || (c == '/' && span_peek(text, 1) == '/') || (c == '`' && span_starts_with(text, "```"));
}

/* A comment that is never closed is not skipped. */
static bool skip_block_comment(text_node *place) {
    span rest = place->text;
    if (!span_skip(&rest, "/*"))
        return false;
    const char *close = memmem(rest.at, span_length(rest), "*/", 2);
    if (close == NULL)
        return false;
    place->line += span_count((span){rest.at, close}, '\n');
    place->text.at = close + 2;
    return true;
}

static inline bool has_more(text_node *place) {
    span *text = &place->text;
    while (!span_is_empty(*text)) {
        char c = *text->at;
        if (c == ' ' || c == '\t') {
            text->at++;
        } else if (c == '\n') {
            text->at++;
            place->line++;
        } else if (opens_line_comment(*text)) {
            text->at = span_first_line(*text).end;
        } else if (c != '/' || !skip_block_comment(place)) {
            return true;
        }
    }
    return false;
}

bool scanner_has_more(text_node *place) { return has_more(place); }

bool scanner_opens_container(span text) {
    text_node place = {text, 1};
    return has_more(&place) && node_is_container(place);
}

/* Takes the sign if it comes next. */
static bool accept(text_node *place, char sign) {
    if (!has_more(place) || *place->text.at != sign)
        return false;
    place->text.at++;
    return true;
}

static bool refuse_without(const text_node *place, const char *what, failure *failure) {
    if (span_is_empty(place->text))
        return failure_set(failure, "the JSON is truncated where %s should follow; copy the file again",
                           what);
    return failure_set(failure, "the JSON needs %s at \"%s\"; correct it", what,
                       span_show(span_first_line(place->text)).text);
}

static bool take_string(text_node *place, failure *failure) {
    span *text = &place->text;
    text->at++;
    while (!span_is_empty(*text) && *text->at != '\n') {
        char c = *text->at++;
        if (c == '"')
            return true;
        bool escapes_next = c == '\\' && span_peek(*text, 0) > '\n';
        if (escapes_next)
            text->at++;
    }
    return refuse_without(place, "a closing quote", failure);
}

static bool is_in_word(char c) { return is_digit(c) || is_letter(c) || c == '.' || c == '-' || c == '+'; }

/* Takes a number, null or Python's NaN. What it means is judged only where it is one of a job's values. */
static bool take_word(text_node *place, failure *failure) {
    const char *start = place->text.at;
    while (is_in_word(span_peek(place->text, 0)))
        place->text.at++;
    if (place->text.at == start)
        return refuse_without(place, "a value", failure);
    return true;
}

static bool take_key(text_node *place, failure *failure) {
    if (!node_is_string(*place))
        return refuse_without(place, "a key in double quotes", failure);
    if (!take_string(place, failure))
        return false;
    if (!accept(place, ':'))
        return refuse_without(place, "a colon", failure);
    return true;
}

static bool take_value(text_node *place, int depth, failure *failure);

/* Takes the members of an object or a list, and the bracket that closes it. */
static bool take_members(text_node *place, char close, int depth, failure *failure) {
    if (depth == LIMIT_JSON_NESTING)
        return failure_set(failure, "the JSON is past the limit of %d on nesting; give a list of jobs",
                           LIMIT_JSON_NESTING);
    bool keyed = close == '}';
    do {
        if (accept(place, close))
            return true;
        if (keyed && !take_key(place, failure))
            return false;
        if (!take_value(place, depth + 1, failure))
            return false;
    } while (accept(place, ','));
    if (!accept(place, close))
        return refuse_without(place, keyed ? "a comma or }" : "a comma or ]", failure);
    return true;
}

static bool take_value(text_node *place, int depth, failure *failure) {
    if (accept(place, '{'))
        return take_members(place, '}', depth, failure);
    if (accept(place, '['))
        return take_members(place, ']', depth, failure);
    if (node_is_string(*place))
        return take_string(place, failure);
    return take_word(place, failure);
}

bool scanner_take(text_node *place, text_node *value, failure *failure) {
    has_more(place);
    *value = *place;
    bool taken = take_value(place, 0, failure);
    value->text.end = place->text.at;
    return taken;
}

bool scanner_next(text_node *place, node_member *member) {
    failure unused;
    if (!has_more(place) || !scanner_take(place, &member->value, &unused))
        return false;
    if (accept(place, ':')) {
        member->key = member->value;
        scanner_take(place, &member->value, &unused);
    } else {
        member->key = node_none(member->value.line);
    }
    accept(place, ',');
    return true;
}
