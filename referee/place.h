/* Strict reading of a JSON file. Each value is reached as a place, which knows its path from the top, such as
 * "cells[2].worst_flow.ratio". So an objection can say where it arose, and the end of a check can list the
 * keys that nothing has read. A place that is named `keys` is an object whose members are to be read.
 *
 * A value that is missing, or is not of the type that was asked for, is an objection. Only the first
 * objection is kept, and it is final: the file is then bad, and nothing more is printed about it. So a caller
 * need not test after each read. A read that fails gives 0, false, "" or an empty list. */
#pragma once
#include "referee/memory.h"

#include <jansson.h>

enum { PLACE_PATH_ROOM = 120, OBJECTION_ROOM = 400 };

/* The state of the check of one file. */
typedef struct {
    FILE *stream;                   /* What the evidence shows is printed here. */
    char objection[OBJECTION_ROOM]; /* It is empty while there is none. */
    json_t *paths_read;             /* It is a set: an object whose keys are paths. */
    size_t confirmed;               /* So many pieces of evidence have been confirmed and printed. */
    char *last_heading;             /* It is the last description of a model that was printed, or NULL. */
} inspection;

typedef struct {
    inspection *inspection;
    const json_t *value; /* It is NULL where a key is absent. */
    char path[PLACE_PATH_ROOM];
} json_place;

void inspection_init(inspection *self);
void inspection_clear(inspection *self);
json_place inspection_top(inspection *self, const json_t *file);

/* Objections. */

/* Objects to the value at this place, for this reason. */
void place_refuse(json_place self, const char *reason);

/* Whether there has been an objection to anything in the file. */
bool place_has_failed(json_place self);

void place_expect_present(json_place self);

/* Objects unless the value is this number or count. */
void place_expect_number(json_place self, mpq_srcptr expected, const char *reason);
void place_expect_count(json_place self, size_t expected, const char *reason);

/* Going down. */

/* The member of an object. It may be absent, which is no objection until its value is asked for. */
json_place place_member(json_place object, const char *key);

/* The same, for a value that is used but cannot be confirmed. It stays among the keys not checked. */
json_place place_member_on_trust(json_place object, const char *key);

/* A member's value, or NULL, for a look that does not count as reading it. */
const json_t *place_peek(json_place object, const char *key);

size_t place_length(json_place list);
json_place place_item(json_place list, size_t index);

/* Values. */

bool place_is_present(json_place self);

/* It is an objection if the value is absent, so that no evidence vanishes by the loss of its key. */
bool place_is_null(json_place self);

bool place_flag(json_place self);
bool place_optional_flag(json_place self); /* An absent flag is false. */
size_t place_count(json_place self);       /* A count is a JSON integer of at least 0. */
const char *place_string(json_place self);
bool place_says(json_place self, const char *text);
void place_number(mpq_ptr value, json_place self);

/* Whether two places have the same number, however it is written: "1/2" is "2/4". */
bool places_have_same_number(json_place a, json_place b);

/* Reads an exact number, which files hold as a string such as "5/2". If there is none, `value` becomes 0. */
bool number_read(mpq_ptr value, const json_t *string);
