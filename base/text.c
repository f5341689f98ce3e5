#include "base/text.h"

#include <string.h>

char *text_copy(const char *text) { return text ? memory_present(strdup(text)) : NULL; }

bool text_equals(const char *a, const char *b) {
    if (!a || !b)
        return a == b;
    return strcmp(a, b) == 0;
}

bool text_starts_with(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

/* The controls from U+0080 to U+009F, in UTF-8. */
static bool is_wide_control(const unsigned char *at) {
    return at[0] == 0xc2 && at[1] >= 0x80 && at[1] < 0xa0;
}

static bool is_control(unsigned char byte) { return byte < ' ' || byte == 0x7f; }

char *text_for_terminal(const char *text, bool keep_lines) {
    char *safe = memory_present(strdup(text_or(text, "")));
    for (unsigned char *at = (unsigned char *)safe; *at; at++) {
        if (*at == '\n' && keep_lines)
            continue;
        if (is_wide_control(at))
            memset(at, '?', 2);
        else if (is_control(*at))
            *at = '?';
    }
    return safe;
}

static bool needs_quotes(const char *text) {
    static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+/.,:";
    return text[0] == '\0' || strspn(text, plain) < strlen(text);
}

char *text_for_shell(const char *text) {
    if (!needs_quotes(text))
        return text_copy(text);
    text_stream quoted;
    FILE *stream = memory_stream(&quoted);
    fputc('\'', stream);
    for (const char *at = text; *at; at++) {
        if (*at == '\'')
            fputs("'\\''", stream);
        else if (strchr("\t\n\v\f\r", *at))
            fputc(' ', stream);
        else
            fputc(*at, stream);
    }
    fputc('\'', stream);
    owned char *word = memory_text(&quoted);
    return text_for_terminal(word, false);
}
