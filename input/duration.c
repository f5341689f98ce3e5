/* Reads a duration, which is either a clock time or a series of numbers with their units. */
#include "input/duration.h"
#include "input/number.h"

bool looks_like_duration(span text) {
    span rest = text;
    if (span_skip(&rest, "pt") || span_skip(&rest, "p"))
        return is_digit(span_peek(rest, 0));
    if (!is_digit(span_peek(text, 0)))
        return false;
    span unit = {text.end, text.end};
    while (is_letter(unit.at[-1]))
        unit.at--;
    return span_has(text, ':') || unit_nanoseconds(unit) > 0 || span_equal(unit, span_of("m"));
}

static value_state refuse_malformed(failure *failure) {
    return value_refuse(failure, "is not a duration; write it like 90, 00:01:30, 2-03:00:00 or 1h 30min");
}

/* Takes "2-" or "2 days, ". Returns -1 if neither is there. */
static int take_days(span *text) {
    span rest = *text;
    int days = span_take_count(&rest, 1, 9);
    if (days < 0)
        return -1;
    if (!span_skip(&rest, "-")) {
        span_skip_spaces(&rest);
        if (!span_is(span_take_letters(&rest), "d day days"))
            return -1;
        span_skip(&rest, ",");
        span_skip_spaces(&rest);
    }
    *text = rest;
    return days;
}

static value_state read_clock(mpq_ptr seconds, span text, clock_pair pair, failure *failure) {
    int days = take_days(&text);
    bool ends_in_am_or_pm = lower_case(text.end[-1]) == 'm';
    if (ends_in_am_or_pm)
        pair = HOURS_MINUTES;
    clock_form form = clock_take(seconds, &text, pair);
    if (form == CLOCK_PAIR && pair == PAIR_UNKNOWN)
        return value_refuse(failure, "reads two ways; write HH:MM:SS, or add (mm:ss) or (hh:mm) to the "
                                     "column's name");
    if (form == CLOCK_MALFORMED || (days >= 0 && form != CLOCK_FULL))
        return refuse_malformed(failure);
    if (!clock_take_half_day(seconds, &text) || !span_is_empty(text))
        return refuse_malformed(failure);
    if (days > 0)
        clock_add_seconds(seconds, (long)days * DAY);
    return VALUE_READ;
}

static span take_number(span *text) {
    const char *start = text->at;
    while (is_among(span_peek(*text, 0), "0123456789.,"))
        text->at++;
    return (span){start, text->at};
}

/* Takes a unit, and returns its nanoseconds, or 0. ISO's units are single letters. */
static int64_t take_unit(span *text, bool iso, bool m_is_months) {
    span name;
    if (iso && !span_is_empty(*text)) {
        name = (span){text->at, text->at + 1};
        text->at++;
    } else {
        name = span_take_letters(text);
    }
    if (span_is_empty(name) && (span_skip(text, "\u00b5s") || span_skip(text, "\u03bcs")))
        return unit_nanoseconds(span_of("us"));
    if (span_is(name, "m") && !m_is_months)
        return unit_nanoseconds(span_of("min"));
    return unit_nanoseconds(name);
}

/* Each unit must be smaller than the one before it. In ISO's form, M before the T is months. */
static value_state read_units(mpq_ptr seconds, span text, conventions *conventions, failure *failure) {
    SCOPED(mpq_t, part);
    bool iso = span_skip(&text, "p");
    bool before_the_t = iso;
    int64_t previous_unit = INT64_MAX;
    mpq_set_ui(seconds, 0, 1);
    while (!span_is_empty(text)) {
        if (before_the_t && span_skip(&text, "t"))
            before_the_t = false;
        span number = take_number(&text);
        span_skip_spaces(&text);
        int64_t unit = take_unit(&text, iso, before_the_t);
        if (unit == 0 || unit >= previous_unit)
            return refuse_malformed(failure);
        previous_unit = unit;
        value_state state = number_parse(part, number, conventions, failure);
        if (state != VALUE_READ)
            return state;
        unit_convert(part, unit, NANOSECONDS);
        mpq_add(seconds, seconds, part);
        span_skip_spaces(&text);
    }
    return VALUE_READ;
}

value_state duration_parse(mpq_ptr seconds, span text, clock_pair pair, conventions *conventions,
                           failure *failure) {
    if (span_has(text, ':'))
        return read_clock(seconds, text, pair, failure);
    return read_units(seconds, text, conventions, failure);
}
