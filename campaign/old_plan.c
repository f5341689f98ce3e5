/* Reads the first release's file `options`. Each reader moves `*at` past what it has read. */
#include "campaign/old_plan.h"
#include "base/text.h"

#include <string.h>

enum { OCTAL = 8, MOST_OCTAL_DIGITS = 3 };

static bool skip(const char **at, const char *expected) {
    if (!text_starts_with(*at, expected))
        return false;
    *at += strlen(expected);
    return true;
}

static char read_character(const char **at) {
    char character = **at;
    (*at)++;
    return character;
}

static bool is_octal_digit(char character) { return character >= '0' && character <= '7'; }

static int read_octal(const char **at) {
    int code = 0;
    for (int digits = 0; digits < MOST_OCTAL_DIGITS && is_octal_digit(**at); digits++)
        code = OCTAL * code + (read_character(at) - '0');
    return code;
}

/* What follows a backslash in $'...'. */
static int read_escape(const char **at) {
    static const char letters[] = "abEfnrtv";
    static const char meanings[] = "\a\b\033\f\n\r\t\v";
    if (is_octal_digit(**at))
        return read_octal(at);
    char character = read_character(at);
    const char *letter = strchr(letters, character);
    return letter ? meanings[letter - letters] : character;
}

/* Reads "..." or $'...'. The caller frees the word. NULL for anything else. */
static char *read_word(const char **at) {
    bool has_escapes = skip(at, "$'");
    if (!has_escapes && !skip(at, "\""))
        return NULL;
    const char *quote = has_escapes ? "'" : "\"";
    text_stream text;
    FILE *stream = memory_stream(&text);
    while (**at != '\0' && **at != *quote) {
        bool is_escaped = (*at)[1] != '\0' && skip(at, "\\");
        if (is_escaped && has_escapes)
            fputc(read_escape(at), stream);
        else
            fputc(read_character(at), stream);
    }
    char *word = memory_text(&text);
    if (skip(at, quote))
        return word;
    free(word);
    return NULL;
}

/* A line such as: declare -g -- seed="11". An option that was not given is empty there. */
static bool read_variable(arguments *given, const char **at, const char *name) {
    owned char *start = memory_format("declare -g -- %s=", name);
    if (!skip(at, start))
        return false;
    owned char *word = read_word(at);
    if (!word || !skip(at, "\n"))
        return false;
    if (word[0] != '\0')
        arguments_set(given, name, word);
    return true;
}

static void skip_array_index(const char **at) { *at += strspn(*at, "( []0123456789="); }

static bool read_claim_option(arguments *given, const char **at) {
    owned char *word = read_word(at);
    if (!word || !text_starts_with(word, "--"))
        return false;
    const char *name = word + strlen("--");
    if (text_equals(name, "batch")) {
        arguments_set(given, name, "true");
        return true;
    }
    skip_array_index(at);
    owned char *value = read_word(at);
    if (!value)
        return false;
    arguments_set(given, name, value);
    return true;
}

/* A line such as: declare -g -a claim=([0]="--policy" [1]="fifo" [2]="--batch") */
static bool read_claim(arguments *given, const char **at) {
    if (!skip(at, "declare -g -a claim="))
        return false;
    skip_array_index(at);
    while (**at != ')') {
        if (!read_claim_option(given, at))
            return false;
        skip_array_index(at);
    }
    return true;
}

static bool read_plan(arguments *given, const char *text) {
    static const char *const names[] = {"seconds", "seed",      "slurm",   "eps",
                                        "jobs",    "instances", "threads", "power"};
    for (size_t i = 0; i < COUNT(names); i++)
        if (!read_variable(given, &text, names[i]))
            return false;
    if (text_equals(arguments_text(given, "power"), "false"))
        arguments_set(given, "no-power", "true");
    arguments_set(given, "no-ratio", "true"); /* its nights had no such part */
    return read_claim(given, &text);
}

bool old_plan_read(arguments *given, const char *path) {
    FILE *file = fopen(path, "re");
    if (!file)
        return false;
    owned char *text = NULL;
    size_t room = 0;
    ssize_t length = getdelim(&text, &room, '\0', file);
    fclose(file);
    return length > 0 && read_plan(given, text);
}
