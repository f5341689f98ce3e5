/* Tells a number's decimal mark from the signs between its thousands, and hands the rest to `exact_read`. */
#include "input/number.h"
#include "base/limits.h"

enum { GROUP_DIGITS = 3 };

/* A number before its exponent is runs of digits, with a sign between each two. */
typedef struct {
    char digits[2 * LIMIT_DIGITS]; /* without the signs */
    size_t length;
    size_t first_run, last_run; /* their lengths */
    size_t signs;
    char first_sign, last_sign; /* every kind of space is ' ' */
    bool regular;               /* the signs before the last are all alike, with three digits between them */
    span exponent;              /* whatever follows the last run */
} digit_runs;

bool number_show_mark(conventions *conventions, char mark, failure *failure) {
    if (conventions->decimal_mark != 0 && conventions->decimal_mark != mark)
        return failure_set(failure, "needs a decimal %s, but an earlier value needs a %s; write all alike",
                           mark == '.' ? "point" : "comma", mark == '.' ? "comma" : "point");
    conventions->decimal_mark = mark;
    return true;
}

static bool is_mark(char sign) { return sign == '.' || sign == ','; }

static char other_mark(char mark) { return mark == '.' ? ',' : '.'; }

/* Returns 0 if no sign opens the text. */
static char take_sign(span *text) {
    char sign = span_peek(*text, 0);
    if (is_among(sign, ".,'_")) {
        text->at++;
        return sign;
    }
    if (span_skip(text, "\u2019"))
        return '\'';
    if (span_skip_space(text))
        return ' ';
    return 0;
}

static void split_into_runs(digit_runs *runs, span text) {
    runs->length = 0;
    runs->first_run = 0;
    runs->signs = 0;
    runs->first_sign = 0;
    runs->last_sign = 0;
    runs->regular = true;
    for (;;) {
        span run = span_take_digits(&text);
        runs->last_run = span_length(run);
        memcpy(runs->digits + runs->length, run.at, runs->last_run);
        runs->length += runs->last_run;
        char sign = take_sign(&text);
        if (sign == 0)
            break;
        if (runs->signs == 0) {
            runs->first_sign = sign;
            runs->first_run = runs->last_run;
        } else if (runs->last_run != GROUP_DIGITS || runs->last_sign != runs->first_sign) {
            runs->regular = false;
        }
        runs->last_sign = sign;
        runs->signs++;
    }
    runs->exponent = text;
}

/* Whether the runs before the last sign may be groups of thousands. */
static bool opens_with_groups(const digit_runs *runs) {
    return runs->regular && runs->first_run > 0 && runs->first_run <= GROUP_DIGITS && runs->digits[0] != '0';
}

static bool last_sign_may_group(const digit_runs *runs) {
    return opens_with_groups(runs) && runs->last_sign == runs->first_sign && runs->last_run == GROUP_DIGITS &&
           span_is_empty(runs->exponent);
}

static bool last_sign_may_be_mark(const digit_runs *runs) {
    if (!is_mark(runs->last_sign))
        return false;
    return runs->signs == 1 || (opens_with_groups(runs) && runs->last_sign != runs->first_sign);
}

/* Decides whether the last sign is the decimal mark. A number that reads one way shows the file's mark. */
static value_state judge_last_sign(bool *is_decimal, const digit_runs *runs, span text,
                                   conventions *conventions, failure *failure) {
    char sign = runs->last_sign;
    bool may_group = last_sign_may_group(runs);
    bool may_be_mark = last_sign_may_be_mark(runs);
    if (!may_group && !may_be_mark)
        return value_refuse(failure, "is not a number; write it like 1234.5");
    if (may_group != may_be_mark) {
        *is_decimal = may_be_mark;
        char mark = (char)(may_be_mark ? sign : other_mark(sign));
        if (is_mark(sign) && !number_show_mark(conventions, mark, failure))
            return VALUE_REFUSED;
        return VALUE_READ;
    }
    if (conventions->decimal_mark != 0) {
        *is_decimal = conventions->decimal_mark == sign;
        return VALUE_READ;
    }
    if (conventions->presume_point && sign == '.') {
        *is_decimal = true;
        return VALUE_READ;
    }
    failure_format(failure,
                   "reads two ways, and no other value shows which; write %.*s for thousands, "
                   "or %.*s0 for decimals",
                   (int)runs->length, runs->digits, (int)span_length(text), text.at);
    return VALUE_IN_DOUBT;
}

/* Completes the digits to a number as `exact_read` takes it. */
static span write_plainly(digit_runs *runs, bool has_decimals) {
    char *end = runs->digits + runs->length;
    if (has_decimals) {
        char *decimals = end - runs->last_run;
        memmove(decimals + 1, decimals, runs->last_run);
        *decimals = '.';
        end++;
    }
    end = mempcpy(end, runs->exponent.at, span_length(runs->exponent));
    return (span){runs->digits, end};
}

static value_state read_plain(mpq_ptr value, span text, failure *failure) {
    return exact_read(value, text.at, span_length(text), failure) ? VALUE_READ : VALUE_REFUSED;
}

value_state number_parse(mpq_ptr value, span text, conventions *conventions, failure *failure) {
    digit_runs runs;
    if (span_has(text, '/') || span_length(text) > sizeof runs.digits)
        return read_plain(value, text, failure);
    span magnitude = text;
    bool negative = span_skip(&magnitude, "-") || span_skip(&magnitude, "\u2212");
    if (!negative)
        span_skip(&magnitude, "+");
    split_into_runs(&runs, magnitude);
    bool ends_well = span_is_empty(runs.exponent) || lower_case(*runs.exponent.at) == 'e';
    if (runs.length == 0 || !ends_well)
        return read_plain(value, text, failure);

    bool has_decimals = false;
    if (runs.signs > 0) {
        value_state state = judge_last_sign(&has_decimals, &runs, text, conventions, failure);
        if (state != VALUE_READ)
            return state;
    }
    value_state state = read_plain(value, write_plainly(&runs, has_decimals), failure);
    if (negative)
        mpq_neg(value, value);
    return state;
}
