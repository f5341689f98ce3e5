/* Reads a date: its day, then its time of day, then its zone. */
#include "input/date.h"
#include "input/clock.h"

enum { MONTHS = 12 };

typedef struct {
    int year, month, day; /* -1 where missing */
    bool either_order;    /* day and month stand as in 01/02/2024 */
} calendar_day;

static bool opens_with_numeric_date(span text) {
    size_t first_digits = span_length(span_take_digits(&text));
    char sign = span_peek(text, 0);
    if (first_digits == strlen("YYYYMMDD") && sign == 'T')
        return true;
    if (first_digits == 0 || !is_among(sign, "-/."))
        return false;
    text.at++;
    size_t second_digits = span_length(span_take_digits(&text));
    return second_digits >= 1 && second_digits <= 2 && span_peek(text, 0) == sign;
}

static bool has_month_name(span text) {
    while (!span_is_empty(text)) {
        span word = span_take_letters(&text);
        if (span_is_empty(word))
            text.at++;
        else if (span_length(word) >= 3 &&
                 span_is((span){word.at, word.at + 3}, "jan feb mar apr may jun jul aug sep oct nov dec"))
            return true;
    }
    return false;
}

bool looks_like_date(span text) { return opens_with_numeric_date(text) || has_month_name(text); }

static void skip_signs(span *text) {
    for (;;) {
        if (is_among(span_peek(*text, 0), "-/.,"))
            text->at++;
        else if (!span_skip_space(text))
            return;
    }
}

static void skip_weekday(span *text) {
    span rest = *text;
    if (span_is(span_take_letters(&rest), "mon tue wed thu fri sat sun monday tuesday wednesday thursday "
                                          "friday saturday sunday")) {
        skip_signs(&rest);
        *text = rest;
    }
}

static int take_month_name(span *text) {
    static const char *const months[MONTHS] = {
        "jan january", "feb february", "mar march",          "apr april",   "may",          "jun june",
        "jul july",    "aug august",   "sep sept september", "oct october", "nov november", "dec december"};
    span name = span_take_letters(text);
    skip_signs(text);
    for (int month = 0; month < MONTHS; month++)
        if (span_is(name, months[month]))
            return month + 1;
    return -1;
}

/* Takes the number of a day or a month, and the signs after it. */
static int take_small_number(span *text) {
    int number = span_take_count(text, 1, 2);
    if (is_digit(span_peek(*text, 0)))
        return -1;
    skip_signs(text);
    return number;
}

static int take_month(span *text) {
    if (is_letter(span_peek(*text, 0)))
        return take_month_name(text);
    return take_small_number(text);
}

static int take_year(span *text) { return span_take_count(text, 4, 4); }

/* The year is left out where it follows the time, as in "May 6 10:00:00 2024". */
static calendar_day take_day(span *text) {
    calendar_day date = {.year = take_year(text)};
    if (date.year >= 0) {
        bool compact = is_digit(span_peek(*text, 0));
        skip_signs(text);
        date.month = compact ? span_take_count(text, 2, 2) : take_month(text);
        date.day = span_take_count(text, 1, 2);
        return date;
    }
    if (is_letter(span_peek(*text, 0))) {
        date.month = take_month_name(text);
        date.day = take_small_number(text);
    } else {
        date.day = take_small_number(text);
        /* Those who write 01.02.2024 all put the day first. */
        date.either_order = date.day >= 0 && text->at[-1] != '.' && is_digit(span_peek(*text, 0));
        date.month = take_month(text);
    }
    date.year = take_year(text);
    return date;
}

/* Takes HHMMSS. */
static bool take_compact_time(mpq_ptr seconds, span *text) {
    int digits = span_take_count(text, 6, 6);
    if (digits < 0)
        return false;
    int hour = digits / 10000;
    int minute = digits / 100 % 100;
    int second = digits % 100;
    mpq_set_si(seconds, hour * HOUR + minute * MINUTE + second, 1);
    return hour < 24 && minute < 60 && second < 60;
}

/* A date without a time is at midnight. */
static bool take_time_of_day(mpq_ptr seconds, span *text) {
    mpq_set_ui(seconds, 0, 1);
    if (span_is_empty(*text))
        return true;
    if (is_among(*text->at, "Tt_:,"))
        text->at++;
    span_skip_spaces(text);
    if (is_digit(span_peek(*text, 1)) && is_digit(span_peek(*text, 2)))
        return take_compact_time(seconds, text);
    clock_form form = clock_take(seconds, text, HOURS_MINUTES);
    if (form != CLOCK_FULL && form != CLOCK_PAIR)
        return false;
    if (!clock_take_half_day(seconds, text))
        return false;
    return mpq_cmp_ui(seconds, DAY, 1) <= 0;
}

/* Takes +01:00, -0530 or +2, if there. */
static bool take_offset(long *seconds_east, span *text) {
    span rest = *text;
    bool west = span_skip(&rest, "-");
    if (!west && !span_skip(&rest, "+"))
        return false;
    long hours = span_take_count(&rest, 1, 2);
    long minutes = 0;
    if (span_skip(&rest, ":") || is_digit(span_peek(rest, 0)))
        minutes = span_take_count(&rest, 2, 2);
    if (hours < 0 || hours >= 24 || minutes < 0 || minutes >= 60)
        return false;
    long offset = hours * HOUR + minutes * MINUTE;
    *seconds_east = west ? -offset : offset;
    *text = rest;
    return true;
}

/* Returns whether there was a zone. It leaves what it cannot read. */
static bool take_zone(long *seconds_east, span *text) {
    span_skip_spaces(text);
    bool named = span_skip(text, "z") || span_skip(text, "utc") || span_skip(text, "gmt");
    bool has_offset = take_offset(seconds_east, text);
    span_skip_spaces(text);
    return named || has_offset;
}

/* The date was read with its day first. */
static date_order order_shown_by(const calendar_day *date) {
    if (date->day > MONTHS)
        return DAY_FIRST;
    if (date->month > MONTHS)
        return MONTH_FIRST;
    return ORDER_UNKNOWN;
}

static value_state settle_order(calendar_day *date, conventions *conventions, failure *failure) {
    date_order order = order_shown_by(date);
    if (conventions->order == ORDER_UNKNOWN)
        conventions->order = order;
    if (order != ORDER_UNKNOWN && order != conventions->order)
        return value_refuse(failure, "has day and month in another order than an earlier date; write dates "
                                     "like 2024-02-29");
    if (conventions->order == ORDER_UNKNOWN && date->day != date->month) {
        failure_format(failure, "reads two ways, day first or month first, and no other date shows "
                                "which; write dates like 2024-02-29");
        return VALUE_IN_DOUBT;
    }
    if (conventions->order == MONTH_FIRST)
        *date = (calendar_day){.year = date->year, .month = date->day, .day = date->month};
    return VALUE_READ;
}

/* The days before a month, from 1 to 13, since a distant March. Counting from March puts each leap day last.
 * timegm will not do: it counts leap seconds where TZ names a "right/" zone. */
static long days_before(long year, int month) {
    enum { MARCH = 3, CALENDAR_CYCLE = 400 };
    long years = year + CALENDAR_CYCLE;
    if (month < MARCH)
        years--;
    long leap_days = years / 4 - years / 100 + years / 400;
    int months_since_march = (month + MONTHS - MARCH) % MONTHS;
    /* From March on, every five months have 153 days. */
    int days_since_march = (153 * months_since_march + 2) / 5;
    return years * 365 + leap_days + days_since_march;
}

static bool is_in_calendar(const calendar_day *date) {
    if (date->month < 1 || date->month > MONTHS)
        return false;
    long days_in_month = days_before(date->year, date->month + 1) - days_before(date->year, date->month);
    return date->day >= 1 && date->day <= days_in_month;
}

static long days_since_1970(const calendar_day *date) {
    return days_before(date->year, date->month) + date->day - 1 - days_before(1970, 1);
}

value_state date_parse(mpq_ptr seconds, bool *zoned, span text, conventions *conventions, failure *failure) {
    skip_weekday(&text);
    calendar_day date = take_day(&text);
    bool time_follows = span_peek(text, 2) == ':';
    if (date.year < 0 && date.day >= 0 && date.month >= 0 && !time_follows)
        return value_refuse(failure, "has no year of four digits; write dates like 2024-02-29");
    bool has_time = take_time_of_day(seconds, &text);
    long seconds_east = 0;
    *zoned = take_zone(&seconds_east, &text);
    if (date.year < 0)
        date.year = take_year(&text);
    if (has_time && is_letter(span_peek(text, 0)))
        return value_refuse(failure, "names a zone that may mean several; write an offset such as +01:00");
    if (!has_time || !span_is_empty(text) || date.year < 0 || date.month < 0 || date.day < 0)
        return value_refuse(failure, "is not a date; write it like 2024-02-29T23:59:58.5+01:00");
    if (date.either_order) {
        value_state state = settle_order(&date, conventions, failure);
        if (state != VALUE_READ)
            return state;
    }
    if (!is_in_calendar(&date))
        return value_refuse(failure, "is not a day of the calendar; correct it");
    clock_add_seconds(seconds, days_since_1970(&date) * DAY - seconds_east);
    return VALUE_READ;
}
