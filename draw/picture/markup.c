/* Escapes users' text for HTML and SVG, and makes short labels of texts and numbers. */
#include "draw/picture/markup.h"
#include "base/memory.h"
#include "draw/text.h"

#include <assert.h>
#include <math.h>
#include <stdarg.h>
#include <string.h>

enum { ASCII_DELETE = 0x7f, LAST_CODE_POINT = 0x10ffff };

/* In UTF-8 each byte after a character's first is 10xxxxxx. */
enum { CONTINUATION_MASK = 0xc0, CONTINUATION = 0x80, BITS_IN_A_CONTINUATION = 6 };

static bool starts_character(unsigned char byte) { return (byte & CONTINUATION_MASK) != CONTINUATION; }

/* Of the UTF-8 character that starts with this byte; 0 if none does. */
static size_t encoded_length(unsigned char first) {
    if (first < 0x80)
        return 1;
    if (first < 0xc0)
        return 0;
    if (first < 0xe0)
        return 2;
    if (first < 0xf0)
        return 3;
    return 4;
}

/* False if the character is cut short, or has more bytes than it needs. */
static bool decode(unsigned *code, const unsigned char *text, size_t length) {
    static const unsigned least_code[] = {[1] = 0, [2] = 0x80, [3] = 0x800, [4] = 0x10000};
    *code = text[0] & (0xffu >> length);
    for (size_t i = 1; i < length; i++) {
        if (starts_character(text[i]))
            return false;
        *code = (*code << BITS_IN_A_CONTINUATION) | (text[i] & ~CONTINUATION_MASK);
    }
    return *code >= least_code[length];
}

static bool is_control(unsigned code) { return code < ' ' || (code >= ASCII_DELETE && code < 0xa0); }

static bool changes_direction(unsigned code) {
    return (code >= 0x202a && code <= 0x202e) || (code >= 0x2066 && code <= 0x2069);
}

static bool is_forbidden_in_xml(unsigned code) {
    bool is_surrogate = code >= 0xd800 && code < 0xe000;
    return is_surrogate || code == 0xfffe || code == 0xffff || code > LAST_CODE_POINT;
}

/* The bytes of the character at `text`; 0 if it is none, or must not be shown. */
static size_t printable_length(const unsigned char *text) {
    size_t length = encoded_length(text[0]);
    unsigned code;
    if (length == 0 || !decode(&code, text, length))
        return 0;
    if (is_control(code) || changes_direction(code) || is_forbidden_in_xml(code))
        return 0;
    return length;
}

/* Gives the number of bytes that it took. */
static size_t print_character(FILE *stream, const char *text) {
    if (strchr("<>&\"'", *text)) {
        fprintf(stream, "&#%d;", *text);
        return 1;
    }
    size_t length = printable_length((const unsigned char *)text);
    if (length == 0) {
        fputc(strchr("\t\n\r", *text) ? ' ' : '?', stream);
        return 1;
    }
    fwrite(text, 1, length, stream);
    return length;
}

static void print_escaped(FILE *stream, const char *text) {
    if (!text)
        return;
    while (*text != '\0')
        text += print_character(stream, text);
}

static void print_coordinate(FILE *stream, double coordinate) {
    fprintf(stream, "%g", isfinite(coordinate) ? round(coordinate * 10) / 10 : 0);
}

void markup(FILE *stream, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    for (const char *at = format; *at != '\0'; at++) {
        if (*at != '%') {
            fputc(*at, stream);
            continue;
        }
        at++;
        if (*at == '%') {
            fputc('%', stream);
        } else if (*at == 's') {
            print_escaped(stream, va_arg(arguments, const char *));
        } else if (*at == 'f') {
            print_coordinate(stream, va_arg(arguments, double));
        } else {
            assert(at[0] == 'z' && at[1] == 'u');
            fprintf(stream, "%zu", va_arg(arguments, size_t));
            at++;
        }
    }
    va_end(arguments);
}

label label_format(const char *format, ...) {
    label label;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(label.text, sizeof label.text, format, arguments);
    va_end(arguments);
    return label;
}

size_t label_length(const char *text) {
    size_t length = 0;
    for (const char *at = text; *at != '\0'; at++)
        if (starts_character(*at))
            length++;
    return length;
}

label label_cut(const char *text, size_t most) {
    /* This leaves room for the rest of a character, and for the ellipsis. */
    enum { MOST_BYTES = sizeof(label) - 8 };
    if (label_length(text) <= most && strlen(text) <= MOST_BYTES)
        return label_format("%s", text);
    size_t characters = 0;
    int kept = 0;
    for (; text[kept] != '\0'; kept++) {
        if (!starts_character(text[kept]))
            continue;
        characters++;
        if (characters == most || kept >= MOST_BYTES)
            break;
    }
    return label_format("%.*s…", kept, text);
}

label label_count(double count) {
    bool is_exact = count >= 0 && count < 1e15;
    if (!is_exact)
        return label_format("%.3g", count);
    label digits = label_format("%.0f", count);
    label grouped = {{0}};
    char *end = grouped.text;
    for (const char *at = digits.text; *at != '\0'; at++) {
        if (at > digits.text && strlen(at) % 3 == 0)
            *end++ = ',';
        *end++ = *at;
    }
    return grouped;
}

label label_plural(double count, const char *noun) {
    return label_format("%s %s%s", label_count(count).text, noun, text_plural(count));
}

label label_exact(const char *exact) {
    owned char *text = text_of_exact(exact);
    const char *tilde = strchr(text, '~');
    if (!tilde)
        return label_format("%s", text);
    return label_format("%.*s≈%s", (int)(tilde - text), text, tilde + 1);
}

/* This works beyond the range of a double too. A large number keeps all its digits before the point, if they
 * are few enough. */
static label rounded(const char *exact) {
    enum { BITS = 64, USUAL_DIGITS = 6, MOST_DIGITS = 11 };
    if (isnan(text_to_double(exact)))
        return label_format("?");
    SCOPED(mpq_t, value);
    mpq_set_str(value, exact, 10);
    double size = fabs(mpq_get_d(value));
    int digits = size > 1e3 && size < 1e11 ? MOST_DIGITS : USUAL_DIGITS;
    mpf_t near;
    mpf_init2(near, BITS);
    mpf_set_q(near, value);
    label decimal;
    gmp_snprintf(decimal.text, sizeof decimal.text, "%.*Fg", digits, near);
    mpf_clear(near);
    return decimal;
}

static bool is_brief(const char *exact) {
    enum { MOST_IN_A_FRACTION = 9, MOST_IN_AN_INTEGER = 12 };
    if (!exact)
        return false;
    size_t most = strchr(exact, '/') ? MOST_IN_A_FRACTION : MOST_IN_AN_INTEGER;
    return strlen(exact) <= most;
}

label label_brief(const char *name, const char *exact) {
    if (is_brief(exact))
        return name ? label_format("%s = %s", name, exact) : label_format("%s", exact);
    label decimal = rounded(exact);
    return name ? label_format("%s ≈ %s", name, decimal.text) : label_format("≈ %s", decimal.text);
}
