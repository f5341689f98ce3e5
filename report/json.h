/* What the files of report/ share about JSON. No other folder includes this. */
#pragma once
#include "report/shape.h"

#include <jansson.h>

/* Both take over `value`. Jansson tells of memory that ran out by NULL, which ends here. */
void object_put(json_t *object, const char *key, json_t *value);
void list_add(json_t *list, json_t *value);

/* The string at `key`, or NULL. */
const char *object_text(const json_t *object, const char *key);

/* Users' text. Bytes that are not UTF-8 become '?', and NULL becomes null. */
json_t *text_to_json(const char *text);
json_t *count_to_json(uint64_t count);
json_t *exact_to_json(mpq_srcptr value);

/* Where a value is in a document, as a chain up to the top. NULL is the top. */
typedef struct place {
    const struct place *holder;
    const char *key; /* NULL for an item of a list */
    size_t index;
} place;

/* Such as "cells[2].worst_flow". The caller frees it. */
char *place_text(const place *self);

/* A mismatch: "PLACE: the report has FOUND, where DUE is due". `found` may be NULL. Always false. */
bool place_differs(const place *self, const json_t *found, const char *due, failure *failure);
