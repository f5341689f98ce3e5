/* Any described value, as a text or a file of JSON. */
#pragma once
#include "report/shape.h"

/* On one line. The caller frees the text. */
char *document_text(const shape *shape, const void *value);

/* A hash that does not depend on the order of the keys. It finds accidents: anyone can compute it. */
uint64_t document_digest(const shape *shape, const void *value);

/* Indented, and written whole or not at all. */
bool document_save(const char *path, const shape *shape, const void *value, failure *failure);

/* `value` is all zeros, and is so again after a failure, whose words do not name the file. The file must have
 * just the keys that `document_save` would write. `options` are for any settings in it, and may be NULL. */
bool document_load(const char *path, const shape *shape, void *value, option_lists options, failure *failure);

bool document_equals(const shape *shape, const void *a, const void *b);

/* False, with a mismatch that names the first difference by its path after `where`. */
bool document_compare(const char *where, const shape *shape, const void *stored, const void *fresh,
                      failure *failure);
