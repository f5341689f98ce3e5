/* Takes the names of columns apart, and knows the usual ones. */
#include "input/heading.h"
#include "input/clock.h"

static span letters_between(const column_heading *heading, size_t from, size_t to) {
    return (span){heading->letters + from, heading->letters + to};
}

span heading_letters(const column_heading *heading) { return letters_between(heading, 0, heading->length); }

span heading_stem(const column_heading *heading) { return letters_between(heading, 0, heading->stem_end); }

span heading_unit(const column_heading *heading) {
    return letters_between(heading, heading->unit_start, heading->length);
}

/* A word starts after punctuation, and at a capital as in "RunTime". */
static bool starts_word(char c, char before) {
    if (!is_letter(before) && !is_digit(before))
        return true;
    return is_capital(c) && !is_capital(before);
}

/* Micro signs, full-width brackets and all spaces become their ASCII kin. */
static char take_character(span *text) {
    if (span_skip(text, "\u00b5") || span_skip(text, "\u03bc"))
        return 'u';
    if (span_skip(text, "\uff08"))
        return '(';
    if (span_skip(text, "\uff09") || span_skip_space(text))
        return ' ';
    return *text->at++;
}

/* Places among a heading's letters. Each is 0 where there is none. */
typedef struct {
    size_t bracket, last_word, word_before;
} heading_marks;

/* The unit is the last word, if that is a unit of time, and otherwise whatever follows a bracket. */
static void find_unit(column_heading *heading, heading_marks marks) {
    heading->stem_end = marks.bracket > 0 ? marks.bracket : heading->length;
    heading->unit_start = heading->stem_end;
    if (marks.last_word == 0 ||
        unit_nanoseconds(letters_between(heading, marks.last_word, heading->length)) == 0)
        return;
    bool after_in =
        marks.word_before > 0 && span_is(letters_between(heading, marks.word_before, marks.last_word), "in");
    size_t stem_end = after_in ? marks.word_before : marks.last_word;
    if (marks.bracket == 0 || marks.bracket == stem_end) {
        heading->stem_end = stem_end;
        heading->unit_start = marks.last_word;
    }
}

column_heading heading_of(span cell) {
    column_heading heading = {.length = 0};
    heading_marks marks = {0};
    shown name = span_show(cell);
    span rest = span_of(name.text);
    char before = 0;
    while (!span_is_empty(rest)) {
        bool new_word = starts_word(*rest.at, before);
        char c = take_character(&rest);
        before = c;
        if (marks.bracket == 0 && (c == '(' || c == '['))
            marks.bracket = heading.length;
        if (is_ascii(c) && !is_letter(c) && !is_digit(c))
            continue;
        if (new_word) {
            marks.word_before = marks.last_word;
            marks.last_word = heading.length;
        }
        heading.letters[heading.length++] = lower_case(c);
    }
    find_unit(&heading, marks);
    return heading;
}

/* Takes the suffix off, unless nothing would be left. */
static bool skip_suffix(span *text, const char *suffix) {
    size_t length = strlen(suffix);
    if (span_length(*text) <= length || memcmp(text->end - length, suffix, length) != 0)
        return false;
    text->end -= length;
    return true;
}

static void skip_word_for_job(span *stem) {
    if (!span_skip(stem, "job") && !span_skip(stem, "task"))
        span_skip(stem, "request");
}

static bool skip_word_for_time(span *stem) {
    return span_skip(stem, "timeof") || skip_suffix(stem, "time") || skip_suffix(stem, "times");
}

static bool names_release(span stem) {
    static const char *const endings[] = {"date", "dates", "timestamp", "at", "ts", "utc"};
    skip_word_for_job(&stem);
    skip_word_for_time(&stem);
    for (size_t i = 0; i < COUNT(endings); i++)
        skip_suffix(&stem, endings[i]);
    return span_is(stem, "release releases released arrival arrivals arrive arrives arrived submit submitted "
                         "submission timestamp timestamps at r rj");
}

static bool names_size(span stem) {
    skip_word_for_job(&stem);
    bool says_time = skip_word_for_time(&stem);
    if (says_time && span_is(stem, "run running processing service execution exec"))
        return true;
    return span_is(stem, "size sizes burst bursts cpuburst duration durations runtime elapsed elapsedraw bt");
}

/* Such as "estimate", "predicted size" and "runtime estimate". */
static bool names_prediction(span stem) {
    span_skip(&stem, "job");
    if (span_is(stem, "prediction predictions predicted estimate estimates estimated"))
        return true;
    bool says_predicted = span_skip(&stem, "predicted") || span_skip(&stem, "estimated") ||
                          skip_suffix(&stem, "prediction") || skip_suffix(&stem, "estimate");
    return says_predicted && (span_is(stem, "time") || names_size(stem));
}

bool stem_names_role(span stem, role role) {
    switch (role) {
    case RELEASE:
        return names_release(stem);
    case SIZE:
        return names_size(stem);
    case PREDICTION:
        return names_prediction(stem);
    default:
        return false;
    }
}
