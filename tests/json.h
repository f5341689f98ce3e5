/* For tests that look into a report as its users do, by its keys. */
#pragma once
#include "report/values.h"

/* The integer at `key`, or 0; whether it is true; whether it is an object. */
static inline long long object_count(const json_t *object, const char *key) {
    return json_integer_value(json_object_get(object, key));
}

static inline bool object_flag(const json_t *object, const char *key) {
    return json_is_true(json_object_get(object, key));
}

static inline bool object_has(const json_t *object, const char *key) {
    return json_is_object(json_object_get(object, key));
}

static inline bool exact_from_string(mpq_ptr value, const json_t *string) {
    return exact_read_written(value, json_string_value(string));
}
