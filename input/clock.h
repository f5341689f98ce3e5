/* What durations and dates share: units of time, and times as a clock shows them. */
#pragma once
#include "base/exact.h"
#include "input/span.h"

/* In seconds. */
enum { MINUTE = 60, HOUR = 60 * MINUTE, DAY = 24 * HOUR };

#define NANOSECONDS 1000000000 /* in a second */

/* The nanoseconds in a unit such as "ms" or "hours", or 0 if it is not a unit of time. */
int64_t unit_nanoseconds(span name);

/* Converts a value from one unit to another. Both are given by their lengths, in any one measure. */
void unit_convert(mpq_ptr value, int64_t from, int64_t to);

/* `seconds` may be negative. */
void clock_add_seconds(mpq_ptr time, long seconds);

/* What a pair of numbers such as 1:30 means. */
typedef enum { PAIR_UNKNOWN, MINUTES_SECONDS, HOURS_MINUTES } clock_pair;

typedef enum { CLOCK_MALFORMED, CLOCK_FULL, CLOCK_PAIR, CLOCK_PAIR_WITH_FRACTION } clock_form;

/* Takes H:MM:SS[.fraction], M:SS.fraction, or a pair: minutes and seconds unless `pair` says otherwise. */
clock_form clock_take(mpq_ptr seconds, span *text, clock_pair pair);

/* Takes " AM" or " PM", if there, and moves a time of day to the 24-hour clock. False if it cannot be. */
bool clock_take_half_day(mpq_ptr seconds, span *text);
