/* Reads the arithmetic in a rank or in a bound. In this grammar, braces mean "any number of times".
 *
 *   sum     = product { ("+" | "-") product }
 *   product = factor { ("*" | "/") factor }
 *   factor  = number | "eps" | variable | ("+" | "-") factor | "(" sum ")"
 *           | ("min" | "max") "(" sum "," sum { "," sum } ")" | "abs" "(" sum ")"
 *
 * The variables are elapsed, release, size, prediction, and remaining, which stands for size - elapsed. Only
 * one side of a product may name a variable, and no divisor may, so every piece is linear.
 *
 * A formula is a sum that gives a bound. It may name "speed" too, but no variable. */
#pragma once
#include "referee/lexer.h"

typedef struct {
    rule_lexer lexer;
    const policy *policy; /* It gives the values of eps and speed. */
    bool is_formula;

    /* No job follows the rule that is being read, so its value does not matter, and it may divide by zero.
     * SLF's rule for unknown jobs does so at eps = 1. */
    bool is_unused;

    const char *why_size_is_hidden; /* If this is not NULL, to name the size is a fault, for this reason. */
    bool names_prediction;          /* The text so far does. */
    int depth;                      /* This many factors have begun and not ended. */
} expression_reader;

/* Reads a sum into `value`, which must be as `rule_init` left it. */
void expression_read_sum(expression_reader *self, rule *value);
