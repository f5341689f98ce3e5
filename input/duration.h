/* Lengths of time: Slurm's [DD-]HH:MM:SS and MM:SS.mmm, "2 days 03:00:00", "1h 30min", ISO's PT1M30S. */
#pragma once
#include "input/clock.h"
#include "input/conventions.h"

/* Whether a cell that is no date is meant as a duration, well written or not. */
bool looks_like_duration(span text);

value_state duration_parse(mpq_ptr seconds, span text, clock_pair pair, conventions *conventions,
                           failure *failure);
