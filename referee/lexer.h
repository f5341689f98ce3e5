/* Takes the words, signs and numbers of a policy's text, one at a time. */
#pragma once
#include "referee/model.h"

/* Only the first fault is kept, and after it the text seems to have ended. So a caller need not test for a
 * fault after each step: every loop over the text stops by itself, and what was read is then not used. */
typedef struct {
    const char *at; /* The first character that has not been taken. */
    text_fault fault;
} rule_lexer;

rule_lexer lexer_start(const char *text);
bool lexer_has_failed(const rule_lexer *self);

/* Records a fault at `place`, or else at the first character that has not been taken. */
void lexer_fail_at(rule_lexer *self, const char *place, const char *reason);
void lexer_fail(rule_lexer *self, const char *reason);

/* Skips white space, and returns the next character without taking it. That is 0 at the end. */
int lexer_peek(rule_lexer *self);
bool lexer_is_at_end(rule_lexer *self);

/* Takes `token`, a word or a sign, if it comes next. A word does not match the start of a longer one. */
bool lexer_take(rule_lexer *self, const char *token);

/* Takes `token`, or else fails for this reason. */
void lexer_expect(rule_lexer *self, const char *token, const char *reason);

/* Takes a number such as 3, 0.25 or 1e-3, which begins at the very next character. Its value is exact. */
void lexer_take_number(rule_lexer *self, mpq_ptr value);
