/* Compares, cuts and prints pieces of text. */
#include "input/span.h"
#include "base/memory.h"

#include <assert.h>
#include <iconv.h>
#include <stdint.h>

/* After ASCII: no-break, thin and narrow spaces, a stray byte-order mark, and Latin-1's no-break space. */
static const char *const spaces[] = {" ", "\t", "\u00a0", "\u2009", "\u202f", "\ufeff", "\xa0"};

bool span_equal(span a, span b) {
    return span_length(a) == span_length(b) && memcmp(a.at, b.at, span_length(a)) == 0;
}

bool span_contains(span text, const char *part) {
    return memmem(text.at, span_length(text), part, strlen(part)) != NULL;
}

size_t span_count(span text, char c) {
    size_t count = 0;
    for (const char *at = text.at; at < text.end; at++)
        if (*at == c)
            count++;
    return count;
}

bool span_starts_with(span text, const char *lower_case_prefix) {
    return span_skip(&text, lower_case_prefix);
}

span span_first_line(span text) { return span_take_line(&text); }

char *span_copy(span text) { return memory_format("%.*s", (int)span_length(text), text.at); }

static bool ends_word(char c) { return c == '\0' || c == ' '; }

bool span_is(span text, const char *words) {
    const char *word = words;
    while (*word != '\0') {
        size_t same = 0;
        while (!ends_word(word[same]) && word[same] == lower_case(span_peek(text, same)))
            same++;
        word += same;
        if (same == span_length(text) && ends_word(*word))
            return true;
        while (!ends_word(*word))
            word++;
        if (*word == ' ')
            word++;
    }
    return false;
}

bool span_skip(span *text, const char *lower_case_prefix) {
    size_t length = 0;
    for (; lower_case_prefix[length] != '\0'; length++)
        if (lower_case(span_peek(*text, length)) != lower_case_prefix[length])
            return false;
    text->at += length;
    return true;
}

static bool is_graphic(char c) { return c > ' ' && is_ascii(c); }

bool span_skip_space(span *text) {
    if (is_graphic(span_peek(*text, 0)))
        return false;
    for (size_t i = 0; i < COUNT(spaces); i++)
        if (span_skip(text, spaces[i]))
            return true;
    return false;
}

void span_skip_spaces(span *text) {
    while (span_skip_space(text))
        continue;
}

static span take_while(span *text, bool (*belongs)(char)) {
    const char *start = text->at;
    while (belongs(span_peek(*text, 0)))
        text->at++;
    return (span){start, text->at};
}

span span_take_digits(span *text) { return take_while(text, is_digit); }
span span_take_letters(span *text) { return take_while(text, is_letter); }

span span_take_line(span *text) {
    span line = *text;
    const char *line_end = memchr(text->at, '\n', span_length(*text));
    if (line_end == NULL) {
        text->at = text->end;
    } else {
        line.end = line_end;
        text->at = line_end + 1;
    }
    return line;
}

int span_take_count(span *text, int least, int most) {
    assert(most <= 9); /* so the value fits an int */
    int value = 0;
    int digits = 0;
    for (; digits < most && is_digit(span_peek(*text, digits)); digits++)
        value = value * 10 + (text->at[digits] - '0');
    if (digits < least)
        return -1;
    text->at += digits;
    return value;
}

/* The length that the first byte of a UTF-8 character announces, or 0 if no character starts so. */
static size_t announced_length(unsigned char first) {
    if (first < 0x80)
        return 1;
    if (first < 0xc2)
        return 0;
    if (first < 0xe0)
        return 2;
    if (first < 0xf0)
        return 3;
    return 4;
}

static bool is_continuation_byte(char c) { return (c & 0xc0) == 0x80; }

/* The length of the UTF-8 character that opens `text`, or 0 if none does. */
static size_t character_length(span text) {
    unsigned char first = *text.at;
    unsigned char second = span_peek(text, 1);
    size_t length = announced_length(first);
    for (size_t i = 1; i < length; i++)
        if (!is_continuation_byte(span_peek(text, i)))
            return 0;
    bool overlong = (first == 0xe0 && second < 0xa0) || (first == 0xf0 && second < 0x90);
    bool unassigned = (first == 0xed && second > 0x9f) || (first == 0xf4 && second > 0x8f) || first > 0xf4;
    return overlong || unassigned ? 0 : length;
}

/* A byte that is not UTF-8 counts as one character. */
static void skip_character(span *text) {
    size_t length = character_length(*text);
    text->at += length > 0 ? length : 1;
}

span span_trim(span text) {
    span_skip_spaces(&text);
    if (span_is_empty(text) || is_graphic(text.end[-1]))
        return text;
    /* Only a walk from the front tells a space from the last bytes of another character. */
    span trimmed = {text.at, text.at};
    while (!span_is_empty(text)) {
        skip_character(&text);
        trimmed.end = text.at;
        span_skip_spaces(&text);
    }
    return trimmed;
}

/* Writes a byte of Windows-1252 as UTF-8, and returns the place after it. */
static char *put_legacy(char *out, char byte) {
    iconv_t converter = iconv_open("UTF-8", "CP1252");
    char *in = &byte;
    size_t left = 1;
    size_t room = 3;
    if ((intptr_t)converter != -1) {
        iconv(converter, &in, &left, &out, &room);
        iconv_close(converter);
    }
    if (left > 0)
        *out++ = '?';
    return out;
}

static bool is_control(char c) { return (unsigned char)c < ' ' || c == 0x7f; }

shown span_show(span text) {
    enum { MOST_CHARACTERS = 60 };
    shown result;
    char *out = result.text;
    for (int characters = 0; characters < MOST_CHARACTERS && !span_is_empty(text); characters++) {
        size_t length = character_length(text);
        if (is_control(*text.at))
            *out++ = ' ';
        else if (length > 0)
            out = mempcpy(out, text.at, length);
        else
            out = put_legacy(out, *text.at);
        skip_character(&text);
    }
    if (!span_is_empty(text))
        out = mempcpy(out, "...", 3);
    *out = '\0';
    return result;
}
