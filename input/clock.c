/* Reads units of time and clock times. The machine's locale plays no part. */
#include "input/clock.h"

int64_t unit_nanoseconds(span name) {
    static const struct {
        const char *names;
        int64_t nanoseconds;
    } units[] = {
        {"ns nsec nsecs nanos nanosecond nanoseconds", 1},
        {"us usec usecs micros microsecond microseconds", 1000},
        {"ms msec msecs millis millisecond milliseconds", 1000000},
        {"s sec secs second seconds", NANOSECONDS},
        {"min mins minute minutes", (int64_t)MINUTE * NANOSECONDS},
        {"h hr hrs hour hours", (int64_t)HOUR * NANOSECONDS},
        {"d day days", (int64_t)DAY * NANOSECONDS},
    };
    if (span_is_empty(name))
        return 0;
    for (size_t i = 0; i < COUNT(units); i++)
        if (span_is(name, units[i].names))
            return units[i].nanoseconds;
    return 0;
}

void unit_convert(mpq_ptr value, int64_t from, int64_t to) {
    mpz_mul_ui(mpq_numref(value), mpq_numref(value), from);
    mpz_mul_ui(mpq_denref(value), mpq_denref(value), to);
    mpq_canonicalize(value);
}

void clock_add_seconds(mpq_ptr time, long seconds) {
    if (seconds >= 0)
        mpz_addmul_ui(mpq_numref(time), mpq_denref(time), seconds);
    else
        mpz_submul_ui(mpq_numref(time), mpq_denref(time), -seconds);
}

static bool opens_with_fraction(span text) {
    return is_among(span_peek(text, 0), ".,") && is_digit(span_peek(text, 1));
}

/* Takes the decimal mark and its digits. False if they are too many. */
static bool take_fraction(mpq_ptr fraction, span *text) {
    text->at++;
    span digits = span_take_digits(text);
    failure unused;
    if (!exact_read(fraction, digits.at, span_length(digits), &unused))
        return false;
    mpz_ui_pow_ui(mpq_denref(fraction), 10, span_length(digits));
    mpq_canonicalize(fraction);
    return true;
}

clock_form clock_take(mpq_ptr seconds, span *text, clock_pair pair) {
    long total = span_take_count(text, 1, 9);
    if (total < 0)
        return CLOCK_MALFORMED;
    int parts = 1;
    while (parts < 3 && span_skip(text, ":")) {
        int part = span_take_count(text, 2, 2);
        if (part < 0 || part >= 60)
            return CLOCK_MALFORMED;
        total = total * 60 + part;
        parts++;
    }
    if (parts < 2)
        return CLOCK_MALFORMED;
    mpq_set_ui(seconds, 0, 1);
    bool has_fraction = opens_with_fraction(*text);
    if (has_fraction && !take_fraction(seconds, text))
        return CLOCK_MALFORMED;
    clock_add_seconds(seconds, total);
    if (parts == 3)
        return CLOCK_FULL;
    if (has_fraction)
        return CLOCK_PAIR_WITH_FRACTION;
    if (pair == HOURS_MINUTES)
        unit_convert(seconds, MINUTE, 1);
    return CLOCK_PAIR;
}

static bool is_before_hour(mpq_srcptr seconds, unsigned long hour) {
    return mpq_cmp_ui(seconds, hour * HOUR, 1) < 0;
}

bool clock_take_half_day(mpq_ptr seconds, span *text) {
    span rest = *text;
    span_skip_spaces(&rest);
    bool afternoon = span_skip(&rest, "pm") || span_skip(&rest, "p.m.");
    bool morning = !afternoon && (span_skip(&rest, "am") || span_skip(&rest, "a.m."));
    if (!afternoon && !morning)
        return true;
    *text = rest;
    if (is_before_hour(seconds, 1) || !is_before_hour(seconds, 13))
        return false;
    /* Each half of the day begins at 12:00. */
    if (!is_before_hour(seconds, 12))
        clock_add_seconds(seconds, -DAY / 2);
    if (afternoon)
        clock_add_seconds(seconds, DAY / 2);
    return true;
}
