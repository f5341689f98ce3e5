/* Plain values in JSON. Each `_to_json` returns a new reference. Each reader takes an object and a key, and
 * names the key when it fails. */
#pragma once
#include "base/exact.h"

#include <jansson.h>

/* Both take over `value`. Jansson tells of memory that ran out by NULL, which ends here. */
void object_put(json_t *object, const char *key, json_t *value);
void list_add(json_t *list, json_t *value);

/* The string at `key`, or NULL; the integer, or 0; whether it is true; whether it is an object. */
const char *object_text(const json_t *object, const char *key);
long long object_count(const json_t *object, const char *key);
bool object_flag(const json_t *object, const char *key);
bool object_has(const json_t *object, const char *key);

/* Users' text. Bytes that are not UTF-8 become '?', and NULL becomes null. */
json_t *text_to_json(const char *text);

json_t *count_to_json(uint64_t count);
bool count_from_json(uint64_t *count, const json_t *object, const char *key, failure *failure);

/* A result may have more digits than users may type, so the readers take the written form alone. */
json_t *exact_to_json(mpq_srcptr value);
bool exact_from_string(mpq_ptr value, const json_t *string);
bool exact_from_json(mpq_ptr value, const json_t *object, const char *key, failure *failure);
