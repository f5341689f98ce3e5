/* Reads and writes rationals as text, within the limits on what users may type. */
#include "base/exact.h"
#include "base/limits.h"
#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

typedef enum { READ, NOT_A_NUMBER, TOO_MANY_DIGITS, EXPONENT_TOO_LARGE, ZERO_DIVISOR } exact_status;

static bool is_digit(char c) { return c >= '0' && c <= '9'; }

/* Takes a sign, if there is one. Returns whether it was a minus. */
static bool take_sign(const char **at, const char *end) {
    if (*at == end)
        return false;
    char sign = **at;
    if (sign == '-' || sign == '+')
        (*at)++;
    return sign == '-';
}

/* Reads what follows the digits: nothing, or an exponent such as e-3. */
static exact_status read_exponent(long *exponent, const char *at, const char *end) {
    *exponent = 0;
    if (at == end)
        return READ;
    if (*at != 'e' && *at != 'E')
        return NOT_A_NUMBER;
    at++;
    bool negative = take_sign(&at, end);
    if (at == end)
        return NOT_A_NUMBER;
    long magnitude = 0;
    for (; at < end; at++) {
        if (!is_digit(*at))
            return NOT_A_NUMBER;
        if (magnitude <= LIMIT_EXPONENT) /* so that it cannot overflow */
            magnitude = magnitude * 10 + (*at - '0');
    }
    if (magnitude > LIMIT_EXPONENT)
        return EXPONENT_TOO_LARGE;
    *exponent = negative ? -magnitude : magnitude;
    return READ;
}

typedef struct {
    char text[LIMIT_DIGITS + 1]; /* without the point */
    long decimals;               /* how many stood after it */
} decimal_digits;

static exact_status take_digits(decimal_digits *digits, const char **place, const char *end) {
    const char *at = *place;
    size_t count = 0;
    bool after_point = false;
    digits->decimals = 0;
    for (; at < end; at++) {
        if (*at == '.' && !after_point) {
            after_point = true;
            continue;
        }
        if (!is_digit(*at))
            break;
        if (count == LIMIT_DIGITS)
            return TOO_MANY_DIGITS;
        digits->text[count++] = *at;
        if (after_point)
            digits->decimals++;
    }
    digits->text[count] = '\0';
    *place = at;
    return count > 0 ? READ : NOT_A_NUMBER;
}

static void set_times_power_of_ten(mpq_ptr value, const char *digits, long exponent) {
    mpz_set_str(mpq_numref(value), digits, 10);
    mpz_ui_pow_ui(mpq_denref(value), 10, labs(exponent));
    if (exponent > 0) {
        mpz_mul(mpq_numref(value), mpq_numref(value), mpq_denref(value));
        mpz_set_ui(mpq_denref(value), 1);
    }
    mpq_canonicalize(value);
}

static exact_status read_decimal(mpq_ptr value, const char *at, const char *end) {
    bool negative = take_sign(&at, end);
    decimal_digits digits;
    exact_status status = take_digits(&digits, &at, end);
    if (status != READ)
        return status;
    long exponent;
    status = read_exponent(&exponent, at, end);
    if (status != READ)
        return status;
    set_times_power_of_ten(value, digits.text, exponent - digits.decimals);
    if (negative)
        mpq_neg(value, value);
    return READ;
}

static exact_status read_fraction(mpq_ptr value, const char *at, const char *end) {
    const char *slash = memchr(at, '/', end - at);
    if (slash == NULL)
        return read_decimal(value, at, end);
    exact_status status = read_decimal(value, at, slash);
    if (status != READ)
        return status;
    SCOPED(mpq_t, divisor);
    status = read_decimal(divisor, slash + 1, end);
    if (status != READ)
        return status;
    if (mpq_sgn(divisor) == 0)
        return ZERO_DIVISOR;
    mpq_div(value, value, divisor);
    return READ;
}

bool exact_read(mpq_ptr value, const char *text, size_t length, failure *failure) {
    switch (read_fraction(value, text, text + length)) {
    case READ:
        return true;
    case NOT_A_NUMBER:
        failure_format(failure, "is not a number; write it like 3, 0.25, 2/5 or 1e-3");
        break;
    case TOO_MANY_DIGITS:
        failure_format(failure, "is past the limit of %d digits; round it", LIMIT_DIGITS);
        break;
    case EXPONENT_TOO_LARGE:
        failure_format(failure, "is past the limit of %d on an exponent; use another unit", LIMIT_EXPONENT);
        break;
    case ZERO_DIVISOR:
        failure_format(failure, "divides by zero; give a divisor above 0");
        break;
    }
    return false;
}

bool exact_parse(mpq_ptr value, const char *text, size_t length, failure *failure) {
    enum { MOST_QUOTED = 40 };
    if (exact_read(value, text, length, failure))
        return true;
    if (length > MOST_QUOTED)
        return failure_prefix(failure, "\"%.*s...\" ", MOST_QUOTED, text);
    return failure_prefix(failure, "\"%.*s\" ", (int)length, text);
}

static bool refuse_range(const char *text, failure *failure) {
    return failure_set(failure, "\"%.60s\" is not LO,HI with 0 < LO <= HI; write it like 1/2,2", text);
}

bool exact_parse_range(mpq_ptr low, mpq_ptr high, const char *text, failure *failure) {
    const char *comma = strchr(text, ',');
    if (comma == NULL)
        return refuse_range(text, failure);
    const char *second = comma + 1 + strspn(comma + 1, " ");
    if (!exact_parse(low, text, comma - text, failure))
        return false;
    if (!exact_parse(high, second, strlen(second), failure))
        return false;
    if (mpq_sgn(low) <= 0 || mpq_cmp(low, high) > 0)
        return refuse_range(text, failure);
    return true;
}

char *exact_text(mpq_srcptr value) {
    size_t digits = mpz_sizeinbase(mpq_numref(value), 10) + mpz_sizeinbase(mpq_denref(value), 10);
    char *text = memory_new(digits + sizeof "-/", 1);
    return mpq_get_str(text, 10, value);
}

mpq_ptr exact_array_new(size_t count) {
    mpq_ptr array = memory_new(count, sizeof *array);
    for (size_t i = 0; i < count; i++)
        mpq_init(array + i);
    return array;
}

void exact_array_free(mpq_ptr array, size_t count) {
    for (size_t i = 0; i < count; i++)
        mpq_clear(array + i);
    free(array);
}
