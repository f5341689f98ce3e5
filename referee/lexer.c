/* The words, signs and numbers of a policy's text. */
#include "referee/lexer.h"

#include <ctype.h>
#include <string.h>

enum { MOST_EXPONENT = 1000 };

rule_lexer lexer_start(const char *text) { return (rule_lexer){.at = text, .fault.text = text}; }

bool lexer_has_failed(const rule_lexer *self) { return self->fault.reason != NULL; }

void lexer_fail_at(rule_lexer *self, const char *place, const char *reason) {
    if (lexer_has_failed(self))
        return;
    self->fault.reason = reason;
    self->fault.place = place;
}

void lexer_fail(rule_lexer *self, const char *reason) { lexer_fail_at(self, self->at, reason); }

int lexer_peek(rule_lexer *self) {
    if (lexer_has_failed(self))
        return 0;
    self->at += strspn(self->at, " \t\n\v\f\r");
    return (unsigned char)*self->at;
}

bool lexer_is_at_end(rule_lexer *self) { return lexer_peek(self) == 0; }

bool lexer_take(rule_lexer *self, const char *token) {
    if (lexer_is_at_end(self))
        return false;
    size_t length = strlen(token);
    if (strncmp(self->at, token, length) != 0)
        return false;
    bool is_word = isalpha((unsigned char)token[0]);
    if (is_word && isalnum((unsigned char)self->at[length]))
        return false;
    self->at += length;
    return true;
}

void lexer_expect(rule_lexer *self, const char *token, const char *reason) {
    if (!lexer_take(self, token))
        lexer_fail(self, reason);
}

/* Takes a run of digits, appends them to `number`, and returns how many there were. */
static long take_digits(rule_lexer *self, mpz_ptr number) {
    long count = 0;
    while (isdigit((unsigned char)*self->at)) {
        mpz_mul_ui(number, number, 10);
        mpz_add_ui(number, number, *self->at - '0');
        self->at++;
        count++;
    }
    return count;
}

/* Takes an ending such as "e-3", and returns its exponent, or 0 if there is none. */
static long take_exponent(rule_lexer *self) {
    if (*self->at != 'e' && *self->at != 'E')
        return 0;
    const char *first_digit = self->at + 1;
    if (*first_digit == '+' || *first_digit == '-')
        first_digit++;
    if (!isdigit((unsigned char)*first_digit))
        return 0;
    char *end;
    long exponent = strtol(self->at + 1, &end, 10); /* One that is too large comes out as the largest. */
    self->at = end;
    return exponent;
}

static void multiply_by_power_of_ten(mpq_ptr value, long exponent) {
    SCOPED(mpq_t, power);
    mpz_ui_pow_ui(mpq_numref(power), 10, labs(exponent));
    if (exponent >= 0)
        mpq_mul(value, value, power);
    else
        mpq_div(value, value, power);
}

void lexer_take_number(rule_lexer *self, mpq_ptr value) {
    const char *start = self->at;
    mpq_set_ui(value, 0, 1);
    long digits_before_point = take_digits(self, mpq_numref(value));
    long digits_after_point = 0;
    if (*self->at == '.') {
        self->at++;
        digits_after_point = take_digits(self, mpq_numref(value));
    }
    long exponent = take_exponent(self);
    bool has_digits = digits_before_point + digits_after_point > 0;
    if (!has_digits || exponent < -MOST_EXPONENT || exponent > MOST_EXPONENT) {
        lexer_fail_at(self, start,
                      "write a number like 3, 0.25 or 1e-3, within the limit of 1000 on an exponent");
        return;
    }
    multiply_by_power_of_ten(value, exponent - digits_after_point);
}
