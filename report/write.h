/* A described value, as JSON. */
#pragma once
#include "report/json.h"

/* With just the keys that this release wrote. */
json_t *write_value(const shape *shape, const void *value, release release);

/* The same for a value whose JSON is an object: its keys are added to `object`. */
void write_keys(json_t *object, const shape *shape, const void *value, release release);
