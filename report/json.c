#include "base/json.h"
#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

void object_put(json_t *object, const char *key, json_t *value) {
    if (json_object_set_new(object, key, value))
        memory_exhausted();
}

void list_add(json_t *list, json_t *value) {
    if (json_array_append_new(list, value))
        memory_exhausted();
}

const char *object_text(const json_t *object, const char *key) {
    return json_string_value(json_object_get(object, key));
}

long long object_count(const json_t *object, const char *key) {
    return json_integer_value(json_object_get(object, key));
}

bool object_flag(const json_t *object, const char *key) { return json_is_true(json_object_get(object, key)); }

bool object_has(const json_t *object, const char *key) {
    return json_is_object(json_object_get(object, key));
}

json_t *text_to_json(const char *text) {
    json_t *value = text ? json_string(text) : json_null();
    if (value || !text)
        return value;
    owned char *ascii = memory_format("%s", text);
    for (char *at = ascii; *at; at++)
        if (*at & 0x80)
            *at = '?';
    value = json_string(ascii);
    return value;
}

json_t *count_to_json(uint64_t count) { return json_integer((json_int_t)count); }

bool count_from_json(uint64_t *count, const json_t *object, const char *key, failure *failure) {
    const json_t *value = json_object_get(object, key);
    if (!json_is_integer(value) || json_integer_value(value) < 0)
        return failure_set(failure, "\"%s\" is missing, or not a count", key);
    *count = (uint64_t)json_integer_value(value);
    return true;
}

json_t *exact_to_json(mpq_srcptr value) {
    owned char *text = exact_text(value);
    return json_string_nocheck(text);
}

bool exact_from_string(mpq_ptr value, const json_t *string) {
    const char *text = json_string_value(string);
    if (!text || !*text || strspn(text, "-/0123456789") != json_string_length(string))
        return false;
    if (mpq_set_str(value, text, 10) || mpz_sgn(mpq_denref(value)) <= 0) {
        mpq_set_ui(value, 0, 1);
        return false;
    }
    mpq_canonicalize(value);
    return true;
}

bool exact_from_json(mpq_ptr value, const json_t *object, const char *key, failure *failure) {
    return exact_from_string(value, json_object_get(object, key)) ||
           failure_set(failure, "\"%s\" is missing, or not an exact number such as \"5/2\"", key);
}
