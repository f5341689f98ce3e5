#include "report/print.h"
#include "base/file.h"

#include <string.h>
#include <xxhash.h>

enum { MOST_KEYS_ON_A_LINE = 5, ONE_LINE = -1 };

static bool has_members(const json_t *value) {
    return json_array_size(value) > 0 || json_object_size(value) > 0;
}

/* A list of values or of rows of them, or a few keys with plain values. */
static bool fits_one_line(const json_t *value) {
    size_t index;
    const char *key;
    const json_t *member;
    json_array_foreach (value, index, member)
        if (json_is_object(member) || has_members(json_array_get(member, 0)))
            return false;
    json_object_foreach ((json_t *)value, key, member)
        if (has_members(member))
            return false;
    return json_object_size(value) <= MOST_KEYS_ON_A_LINE;
}

static bool needs_escapes(const char *text) {
    for (const signed char *at = (const signed char *)text; *at; at++)
        if (*at < ' ' || *at == '"' || *at == '\\')
            return true;
    return false;
}

/* Jansson's printer takes longer to start than a small check does to run, so it gets only what needs care. */
static void print_string(FILE *stream, const char *text) {
    if (needs_escapes(text)) {
        json_auto_t *string = json_string_nocheck(text);
        json_dumpf(string, stream, JSON_ENCODE_ANY);
        return;
    }
    putc_unlocked('"', stream);
    fputs_unlocked(text, stream);
    putc_unlocked('"', stream);
}

static void print_line_break(FILE *stream, int indent) {
    if (indent == ONE_LINE)
        return;
    putc_unlocked('\n', stream);
    for (int column = 0; column < indent; column++)
        putc_unlocked(' ', stream);
}

static void print_before_member(FILE *stream, size_t index, int indent) {
    if (index > 0)
        fputs_unlocked(indent == ONE_LINE ? ", " : ",", stream);
    print_line_break(stream, indent);
}

static void print_value(FILE *stream, const json_t *value, int indent);

static void print_members(FILE *stream, const json_t *value, int indent) {
    size_t index = 0;
    const char *key;
    const json_t *member;
    json_object_foreach ((json_t *)value, key, member) {
        print_before_member(stream, index++, indent);
        print_string(stream, key);
        fputs_unlocked(": ", stream);
        print_value(stream, member, indent);
    }
    json_array_foreach (value, index, member) {
        print_before_member(stream, index, indent);
        print_value(stream, member, indent);
    }
}

static void print_nested(FILE *stream, const json_t *value, const char *brackets, int indent) {
    if (indent > 0 && fits_one_line(value))
        indent = ONE_LINE;
    putc_unlocked(brackets[0], stream);
    print_members(stream, value, indent == ONE_LINE ? ONE_LINE : indent + 1);
    print_line_break(stream, indent);
    putc_unlocked(brackets[1], stream);
}

static void print_value(FILE *stream, const json_t *value, int indent) {
    switch (json_typeof(value)) {
    case JSON_OBJECT:
        print_nested(stream, value, "{}", indent);
        break;
    case JSON_ARRAY:
        print_nested(stream, value, "[]", indent);
        break;
    case JSON_STRING:
        print_string(stream, json_string_value(value));
        break;
    case JSON_INTEGER:
        fprintf(stream, "%" JSON_INTEGER_FORMAT, json_integer_value(value));
        break;
    case JSON_REAL:
        json_dumpf(value, stream, JSON_ENCODE_ANY | JSON_REAL_PRECISION(10));
        break;
    case JSON_TRUE:
        fputs_unlocked("true", stream);
        break;
    case JSON_FALSE:
        fputs_unlocked("false", stream);
        break;
    case JSON_NULL:
        fputs_unlocked("null", stream);
        break;
    }
}

void json_print(FILE *stream, const json_t *value) {
    print_value(stream, value, 0);
    fputc('\n', stream);
}

bool json_save(const char *path, const json_t *value, failure *failure) {
    atomic_file file;
    if (!atomic_file_open(&file, path, failure))
        return false;
    json_print(file.stream, value);
    return atomic_file_commit(&file, failure);
}

uint64_t json_digest(const json_t *value) {
    owned char *text = memory_present(json_dumps(value, JSON_COMPACT | JSON_SORT_KEYS));
    return XXH3_64bits(text, strlen(text));
}
