/* What one cell means, exactly: a number, a duration or a date. */
#pragma once
#include "input/clock.h"
#include "input/conventions.h"

typedef enum { VALUE_NUMBER, VALUE_DURATION, VALUE_LOCAL_DATE, VALUE_ZONED_DATE } value_kind;

static inline bool value_is_date(value_kind kind) {
    return kind == VALUE_LOCAL_DATE || kind == VALUE_ZONED_DATE;
}

/* Durations and dates come in seconds, dates since 1970. */
value_state value_parse(mpq_ptr value, value_kind *kind, span text, clock_pair pair, conventions *conventions,
                        failure *failure);

/* Whether the cell is empty, or what programs write for a value that they do not have. */
bool cell_is_blank(span cell);

/* Whether a cell starts as a number, a duration or most dates do. */
bool cell_is_value(span cell);
