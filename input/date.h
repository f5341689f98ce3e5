/* Dates, by the calendar alone: the machine's locale and zone play no part. */
#pragma once
#include "input/conventions.h"

/* Whether a cell is meant as a date: three numbers with one sign between them, a month's name, or
 * 20240506T... */
bool looks_like_date(span text);

/* Gives the seconds since 1970. A date without a zone is read as if it were in UTC. */
value_state date_parse(mpq_ptr seconds, bool *zoned, span text, conventions *conventions, failure *failure);
