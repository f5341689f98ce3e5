/* JSON, into a described value. This finds keys that are missing or of the wrong type. To find all else, such
 * as a key too many, the caller writes the value again and compares. */
#pragma once
#include "report/json.h"

typedef struct {
    option_lists options; /* for any settings */
    bool lenient;         /* a field that cannot be read stays empty, and is no failure */
    release release; /* starts as the latest, and goes back for each key of a later one that is missing */
    failure *failure;
} reader;

/* `value` is all zeros. The caller clears it, even after a failure. */
bool read_value(reader *self, const place *at, const shape *shape, void *value, const json_t *json);
