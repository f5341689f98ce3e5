/* The load of an instance: its total size, over the span of its releases. Each takes a sorted instance. */
#pragma once
#include "sim/instance.h"

/* False where all releases are at one time. */
bool load_measure(mpq_ptr load, const instance *jobs);

/* The text of --load. */
bool load_parse(mpq_ptr load, const char *text, failure *failure);

/* Scales the sizes, and with them the predictions, to exactly this load. */
bool load_set(instance *jobs, mpq_srcptr load, failure *failure);
