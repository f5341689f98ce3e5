/* `check --segments`: both schedules as data. */
#pragma once
#include "report/values.h"

/* Adds `segments`: for `alg` and `opt`, and for each row, a list of {from, to, rate, known}. False if there
 * are too many, or if the monitor stops it. */
bool segments_put_json(json_t *object, const claim *claim, const instance *instance, monitor *monitor,
                       failure *failure);

/* They come from the reference engine, so a fast one must agree on where each job's last one ends. */
bool segments_end_at(const json_t *segments, const instance *instance, const schedule *alg,
                     const schedule *opt, failure *mismatch);

void say_segments(FILE *stream, const json_t *segments);
