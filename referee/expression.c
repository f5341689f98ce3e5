/* The grammar of expression.h, with one function for each of its parts. Each takes a fresh `value`, which is
 * 0, and leaves in it what was read. */
#include "referee/expression.h"

#include <ctype.h>

/* These keep a short text from asking for a huge amount of work. */
enum { MOST_DEPTH = 64, MOST_BITS = 131072 };

static size_t count_bits(const rule *value) {
    size_t bits = 0;
    for (size_t i = 0; i < value->count; i++) {
        for (int term = 0; term < TERMS; term++) {
            mpq_srcptr number = value->nodes[i].by[term];
            bits += mpz_sizeinbase(mpq_numref(number), 2) + mpz_sizeinbase(mpq_denref(number), 2);
        }
    }
    return bits;
}

static void limit_bits(expression_reader *self, const char *place, const rule *value) {
    if (count_bits(value) > MOST_BITS)
        lexer_fail_at(&self->lexer, place,
                      "the numbers are past the limit of 131072 bits; round them, or --eps");
}

/* Whether there is no fault so far, and `value` may grow to so many pieces. */
static bool may_grow(expression_reader *self, const char *place, const rule *value, size_t pieces) {
    limit_bits(self, place, value);
    if (pieces > RULE_MOST_PIECES)
        lexer_fail_at(&self->lexer, place,
                      "this could have over 64 linear pieces; use fewer of min, max and abs");
    return !lexer_has_failed(&self->lexer);
}

/* Takes the name of a variable, and returns its number, or VARIABLES if none comes next. */
static int take_variable(rule_lexer *lexer) {
    for (int variable = 0; variable < VARIABLES; variable++)
        if (lexer_take(lexer, variable_name(variable)))
            return variable;
    return VARIABLES;
}

static void read_variable(expression_reader *self, rule *value) {
    rule_lexer *lexer = &self->lexer;
    const char *start = lexer->at;
    if (self->is_formula)
        lexer_fail(lexer, "expected a number, eps or speed; write it like 3, 5/2, 2-eps or none");
    if (lexer_take(lexer, "share"))
        lexer_fail_at(lexer, start, "share is a whole rule; write it alone, or as (tier, share)");

    bool is_remaining = lexer_take(lexer, "remaining");
    int variable = is_remaining ? BY_SIZE : take_variable(lexer);
    if (variable == VARIABLES) {
        lexer_fail(lexer,
                   "expected a number, eps, elapsed, release, remaining, size, prediction, min, max or abs");
        return;
    }
    if (variable == BY_SIZE && self->why_size_is_hidden != NULL)
        lexer_fail_at(lexer, start, self->why_size_is_hidden);
    if (variable == BY_PREDICTION)
        self->names_prediction = true;

    value->variable = true;
    mpq_set_si(value->nodes[0].by[variable], 1, 1);
    if (is_remaining)
        mpq_set_si(value->nodes[0].by[BY_ELAPSED], -1, 1);
}

/* Reads the brackets after "min" or "max", as `kind` says. `name` is where that word began. */
static void read_min_or_max(expression_reader *self, rule *value, const char *name, int kind) {
    rule_lexer *lexer = &self->lexer;
    lexer_expect(lexer, "(", "expected (");
    expression_read_sum(self, value);
    do {
        lexer_expect(lexer, ",", "expected a comma, as in min(a, b)");
        SCOPED(rule, other);
        expression_read_sum(self, &other);
        if (!may_grow(self, name, value, rule_count_pieces(value) + rule_count_pieces(&other)))
            return;
        if (kind == RULE_MIN)
            rule_take_min(value, &other);
        else
            rule_take_max(value, &other);
    } while (lexer_peek(lexer) == ',');
    lexer_expect(lexer, ")", "expected )");
}

/* Reads the brackets after "abs", and takes abs(x) as max(x, -x). */
static void read_abs(expression_reader *self, rule *value, const char *name) {
    lexer_expect(&self->lexer, "(", "expected (");
    expression_read_sum(self, value);
    if (!may_grow(self, name, value, 2 * rule_count_pieces(value)))
        return;
    SCOPED(rule, opposite);
    rule_add(&opposite, value);
    rule_negate(&opposite);
    rule_take_max(value, &opposite);
    lexer_expect(&self->lexer, ")", "expected )");
}

static void read_factor(expression_reader *self, rule *value) {
    rule_lexer *lexer = &self->lexer;
    self->depth++;
    if (self->depth > MOST_DEPTH)
        lexer_fail(lexer, "past the limit of 64 on nesting; remove brackets or signs");
    int first = lexer_peek(lexer);
    const char *start = lexer->at;
    if (lexer_take(lexer, "-")) {
        read_factor(self, value);
        rule_negate(value);
    } else if (lexer_take(lexer, "+")) {
        read_factor(self, value);
    } else if (lexer_take(lexer, "(")) {
        expression_read_sum(self, value);
        lexer_expect(lexer, ")", "expected )");
    } else if (lexer_take(lexer, "min")) {
        read_min_or_max(self, value, start, RULE_MIN);
    } else if (lexer_take(lexer, "max")) {
        read_min_or_max(self, value, start, RULE_MAX);
    } else if (lexer_take(lexer, "abs")) {
        read_abs(self, value, start);
    } else if (lexer_take(lexer, "eps")) {
        mpq_set(rule_constant(value), self->policy->eps);
    } else if (self->is_formula && lexer_take(lexer, "speed")) {
        mpq_set(rule_constant(value), self->policy->speed);
    } else if (isdigit(first) || first == '.') {
        lexer_take_number(lexer, rule_constant(value));
    } else {
        read_variable(self, value);
    }
    self->depth--;
}

static void fail_as_not_linear(expression_reader *self, const char *sign) {
    lexer_fail_at(&self->lexer, sign, "this is not linear; multiply or divide only by numbers and eps");
}

/* `sign` is where the "*" is in the text. `factor` is of no use afterwards. */
static void multiply(expression_reader *self, rule *value, rule *factor, const char *sign) {
    if (factor->variable)
        rule_swap(value, factor);
    if (factor->variable)
        fail_as_not_linear(self, sign);
    else
        rule_multiply(value, rule_constant(factor));
}

/* `sign` is where the "/" is in the text. `divisor` is of no use afterwards. */
static void divide(expression_reader *self, rule *value, rule *divisor, const char *sign) {
    if (divisor->variable) {
        fail_as_not_linear(self, sign);
        return;
    }
    mpq_ptr number = rule_constant(divisor);
    if (mpq_sgn(number) != 0)
        mpq_inv(number, number);
    else if (!self->is_unused)
        lexer_fail_at(&self->lexer, sign, "this divides by zero; change the divisor, --eps or --speed");
    rule_multiply(value, number); /* So in an unused rule, a division by zero gives 0. */
}

static void read_product(expression_reader *self, rule *value) {
    rule_lexer *lexer = &self->lexer;
    read_factor(self, value);
    while (lexer_peek(lexer) == '*' || lexer_peek(lexer) == '/') {
        const char *sign = lexer->at;
        lexer->at++;
        SCOPED(rule, factor);
        read_factor(self, &factor);
        if (*sign == '*')
            multiply(self, value, &factor, sign);
        else
            divide(self, value, &factor, sign);
        limit_bits(self, sign, value);
    }
}

/* The sign between two products is left for the second to take, so a - b is read as a + (-b). */
void expression_read_sum(expression_reader *self, rule *value) {
    rule_lexer *lexer = &self->lexer;
    read_product(self, value);
    while (lexer_peek(lexer) == '+' || lexer_peek(lexer) == '-') {
        const char *sign = lexer->at;
        SCOPED(rule, product);
        read_product(self, &product);
        if (!may_grow(self, sign, value, rule_count_pieces(value) * rule_count_pieces(&product)))
            return;
        rule_add(value, &product);
        limit_bits(self, sign, value);
    }
}
