/* A piece of text that someone else owns. Nothing here depends on the locale. */
#pragma once
#include <stdbool.h>
#include <stddef.h>
#include <string.h>

typedef struct {
    const char *at, *end;
} span;

static inline span span_of(const char *text) { return (span){text, text + strlen(text)}; }
static inline size_t span_length(span text) { return (size_t)(text.end - text.at); }
static inline bool span_is_empty(span text) { return text.at == text.end; }
static inline bool span_has(span text, char c) { return memchr(text.at, c, span_length(text)) != NULL; }

/* The character at `offset`, or 0 past the end. */
static inline char span_peek(span text, size_t offset) {
    return (char)(offset < span_length(text) ? text.at[offset] : 0);
}

static inline bool is_ascii(char c) { return (c & 0x80) == 0; }
static inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
static inline bool is_capital(char c) { return c >= 'A' && c <= 'Z'; }
static inline char lower_case(char c) { return (char)(is_capital(c) ? c - 'A' + 'a' : c); }
static inline bool is_letter(char c) { return lower_case(c) >= 'a' && lower_case(c) <= 'z'; }
static inline bool is_among(char c, const char *set) { return c != '\0' && strchr(set, c) != NULL; }

bool span_equal(span a, span b);
bool span_contains(span text, const char *part);
size_t span_count(span text, char c);

/* Whether `text` starts with the prefix, in any letter case. */
bool span_starts_with(span text, const char *lower_case_prefix);

/* The first line, without its line end. */
span span_first_line(span text);

/* A string that the caller frees. */
char *span_copy(span text);

/* Whether `text` is one of the lower-case, space-separated `words`, in any letter case. */
bool span_is(span text, const char *words);

/* Each of these takes something off the front of `text`, if it is there. */
bool span_skip(span *text, const char *lower_case_prefix);
bool span_skip_space(span *text); /* one, of any width, breaking or not */
void span_skip_spaces(span *text);
span span_take_digits(span *text);
span span_take_letters(span *text);
span span_take_line(span *text); /* without its line end, which is taken too */

/* Takes `least` to `most` digits, at most 9, and gives their value; or -1, and takes nothing. */
int span_take_count(span *text, int least, int most);

span span_trim(span text);

/* Fit to print: UTF-8, without control characters, and cut short. Other bytes are read as Windows-1252. */
typedef struct {
    char text[256];
} shown;
shown span_show(span text);

static inline bool shown_is_empty(const shown *shown) { return shown->text[0] == '\0'; }
