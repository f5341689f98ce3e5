/* Reads a policy from its text.
 *
 *   policy = name | "scaled:" number | rule | "unknown" "=" rule ";" "known" "=" rule
 *   rule   = rank | "(" tier "," rank ")"
 *   rank   = sum | "share"
 *
 * expression.h defines a sum. A tier is a sum whose value is an integer, and is 0 if it is left out. The two
 * named rules may come in either order. One rule alone stands for both. A last ";" is allowed.
 *
 * A rule that an unknown job follows may not name `size` or `remaining`. That is what keeps a policy from
 * using what the model hides from it. A rank has no constant term, so scaling an instance scales its
 * schedule. */
#include "referee/expression.h"

#include <ctype.h>
#include <string.h>

/* The last five are other names for policies above them. */
/* clang-format off */
const char *const named_policies[][2] = {
    {"slf",           "unknown = eps/(1-eps)*elapsed; known = remaining"},
    {"setf",          "elapsed"},
    {"fifo",          "release"},
    {"lifo",          "-release"},
    {"ps",            "share"},
    {"known-first",   "unknown = (1, elapsed); known = (0, remaining)"},
    {"unknown-first", "unknown = (0, elapsed); known = (1, remaining)"},
    {"srpt",          "remaining"},
    {"psjf",          "size"},
    {"sprpt",         "prediction - elapsed"},
    {"pspjf",         "prediction"},
    {"bounce",        "min(abs(prediction - elapsed), prediction)"},
    {"las",           "elapsed"},
    {"fb",            "elapsed"},
    {"fcfs",          "release"},
    {"rr",            "share"},
    {"sjf",           "size"},
    {NULL,            NULL},
};
/* clang-format on */

/* "scaled:C" is SLF with the rank of an unknown job multiplied by C. */
#define SCALED_PREFIX "scaled:"
#define SCALED_RULES "unknown = %s*eps/(1-eps)*elapsed; known = remaining"

/* Reads the start of a rule, "(" tier ",", if it has one. A rank may begin with a bracket too, so this reads
 * ahead on a copy of the reader, and keeps that only if it finds the comma. */
static bool take_tier(expression_reader *self, long *tier) {
    expression_reader ahead = *self;
    if (!lexer_take(&ahead.lexer, "("))
        return false;
    const char *start = ahead.lexer.at;
    SCOPED(rule, value);
    expression_read_sum(&ahead, &value);
    if (!lexer_take(&ahead.lexer, ","))
        return false;
    *self = ahead;

    mpq_srcptr number = rule_constant(&value);
    bool is_integer = !value.variable && mpz_cmp_ui(mpq_denref(number), 1) == 0;
    if (is_integer && mpz_fits_sint_p(mpq_numref(number)))
        *tier = mpz_get_si(mpq_numref(number));
    else
        lexer_fail_at(&self->lexer, start, "a tier is a small whole number, as in (1, elapsed)");
    return true;
}

static bool is_at_end_of_rule(rule_lexer *lexer) {
    return lexer_is_at_end(lexer) || lexer_peek(lexer) == ';';
}

/* Takes "share" if that is all of the rank. */
static bool take_share(rule_lexer *lexer) {
    rule_lexer ahead = *lexer;
    if (!lexer_take(&ahead, "share"))
        return false;
    if (!is_at_end_of_rule(&ahead) && lexer_peek(&ahead) != ')')
        return false;
    *lexer = ahead;
    return true;
}

static void read_rank(expression_reader *self, rule *rank) {
    rule_lexer *lexer = &self->lexer;
    lexer_peek(lexer); /* This skips white space. */
    const char *start = lexer->at;
    if (take_share(lexer))
        rank->shares = true;
    else
        expression_read_sum(self, rank);

    int next = lexer_peek(lexer);
    if (isalnum(next) || next == '(')
        lexer_fail(lexer, "expected +, -, *, / or a semicolon");
    if (!self->is_unused && rule_weighs(rank, BY_ONE))
        lexer_fail_at(lexer, start,
                      "a rule has no constant term; to put jobs first, write (tier, rule), and to serve all "
                      "alike, share");
}

/* Reads the rule for one kind of job into `result`, which starts as the rank 0. */
static void read_rule(expression_reader *self, rule *result, int kind) {
    rule_lexer *lexer = &self->lexer;
    self->is_unused = !policy_has_kind(self->policy, kind);
    long tier = 0;
    bool has_tier = take_tier(self, &tier);
    SCOPED(rule, rank);
    read_rank(self, &rank);
    if (has_tier) {
        lexer_expect(lexer, ")", "expected )");
        if (!is_at_end_of_rule(lexer))
            lexer_fail(lexer, "a rule with a tier ends here; move this inside its brackets");
    }
    if (!self->is_unused)
        rule_swap(result, &rank);
    result->tier = tier;
}

/* Reads "unknown =" or "known =", and returns that kind. */
static int read_kind(rule_lexer *lexer) {
    static const char reason[] = "expected \"unknown =\" or \"known =\"";
    const char *start = lexer->at;
    int kind = UNKNOWN;
    if (lexer_take(lexer, "known"))
        kind = KNOWN;
    else if (!lexer_take(lexer, "unknown"))
        lexer_fail_at(lexer, start, reason);
    if (!lexer_take(lexer, "="))
        lexer_fail_at(lexer, start, reason);
    return kind;
}

/* Jobs that share have no rank by which they could be compared with others of their tier. */
static bool mixes_share_and_rank(const policy *policy) {
    const rule *unknown = &policy->rules[UNKNOWN];
    const rule *known = &policy->rules[KNOWN];
    bool has_both_kinds = policy_has_kind(policy, UNKNOWN) && policy_has_kind(policy, KNOWN);
    return has_both_kinds && unknown->tier == known->tier && unknown->shares != known->shares;
}

static void read_two_rules(expression_reader *self, policy *policy) {
    rule_lexer *lexer = &self->lexer;
    bool is_given[2] = {false, false};
    while (!lexer_is_at_end(lexer)) {
        const char *start = lexer->at;
        int kind = read_kind(lexer);
        if (is_given[kind])
            lexer_fail_at(lexer, start, "this rule is given twice; keep one");
        is_given[kind] = true;

        self->why_size_is_hidden = NULL;
        if (kind == UNKNOWN)
            self->why_size_is_hidden =
                "this peeks at an unknown job's size; use elapsed, release and prediction only";
        read_rule(self, &policy->rules[kind], kind);
        if (!lexer_is_at_end(lexer))
            lexer_expect(lexer, ";", "expected +, -, *, / or a semicolon");
    }
    if (!is_given[UNKNOWN])
        lexer_fail(lexer, "add \"; unknown = ...\", or write the rule alone for all jobs");
    if (!is_given[KNOWN])
        lexer_fail(lexer, "add \"; known = ...\", or write the rule alone for all jobs");
    if (mixes_share_and_rank(policy))
        lexer_fail_at(lexer, strstr(lexer->fault.text, "share"),
                      "one tier has both share and a rank; give each its own, as in (1, share)");
}

/* Reads the same text twice, once for each kind of job. */
static void read_one_rule(expression_reader *self, policy *policy) {
    rule_lexer *lexer = &self->lexer;
    if (policy_has_kind(policy, UNKNOWN))
        self->why_size_is_hidden = "this peeks at an unknown job's size; give --eps 1, or two rules, as in "
                                   "'unknown = elapsed; known = remaining'";
    const char *start = lexer->at;
    read_rule(self, &policy->rules[UNKNOWN], UNKNOWN);
    lexer->at = start;
    read_rule(self, &policy->rules[KNOWN], KNOWN);

    bool has_semicolon = lexer_take(lexer, ";");
    if (lexer_is_at_end(lexer))
        return;
    if (has_semicolon)
        lexer_fail(lexer, "each of two rules has a name, as in 'unknown = elapsed; known = remaining'");
    else
        lexer_fail(lexer, "expected +, -, * or /");
}

static text_fault read_rules(policy *self, const char *text) {
    for (int kind = UNKNOWN; kind <= KNOWN; kind++) {
        rule_clear(&self->rules[kind]);
        rule_init(&self->rules[kind]);
    }
    expression_reader reader = {.lexer = lexer_start(text), .policy = self};
    if (strchr(text, '=') != NULL)
        read_two_rules(&reader, self);
    else
        read_one_rule(&reader, self);
    self->predicts = reader.names_prediction;
    return reader.lexer.fault;
}

/* The rules that `text` names, or else `text` itself. */
static const char *expand_name(const char *text) {
    for (size_t i = 0; named_policies[i][0] != NULL; i++)
        if (strcmp(named_policies[i][0], text) == 0)
            return named_policies[i][1];
    return text;
}

/* The C of "scaled:C" may have only the characters of a number, so that it cannot bring in a variable. */
static bool looks_like_number(const char *text) { return strspn(text, "0123456789./eE+-") == strlen(text); }

static text_fault read_scaled(policy *self, const char *factor) {
    char rules[RULE_MOST_LENGTH + sizeof SCALED_RULES];
    snprintf(rules, sizeof rules, SCALED_RULES, factor);
    text_fault fault = read_rules(self, rules);
    return (text_fault){.reason = fault.reason}; /* The rest points into `rules`, which ends here. */
}

text_fault policy_read(policy *self, const char *text) {
    if (strlen(text) > RULE_MOST_LENGTH)
        return (text_fault){.reason = "the text is past the limit of 4096 characters; shorten it"};
    free(self->text);
    self->text = memory_present(strdup(text));

    bool is_slf = strcmp(text, "slf") == 0;
    bool is_scaled = strncmp(text, SCALED_PREFIX, strlen(SCALED_PREFIX)) == 0;
    if ((is_slf || is_scaled) && mpq_sgn(self->eps) == 0)
        return (text_fault){.reason = "at --eps 0 all of SLF's estimates are 0; give --policy setf, which it "
                                      "tends to, or an eps above 0"};

    /* "Ties" in cone.c has the argument for SLF, SRPT and "share". To leave a policy out is always safe. */
    const char *rules = expand_name(text);
    self->continuous = is_slf || strcmp(rules, "remaining") == 0 || strcmp(rules, "share") == 0;

    if (is_scaled && looks_like_number(text + strlen(SCALED_PREFIX)))
        return read_scaled(self, text + strlen(SCALED_PREFIX));
    return read_rules(self, rules);
}

void policy_set_srpt(policy *self) {
    mpq_set_ui(self->eps, 1, 1);
    policy_read(self, "srpt");
}

text_fault formula_read(mpq_ptr value, const char *text, const policy *policy) {
    expression_reader reader = {.lexer = lexer_start(text), .policy = policy, .is_formula = true};
    SCOPED(rule, sum);
    expression_read_sum(&reader, &sum);
    if (!lexer_is_at_end(&reader.lexer))
        lexer_fail(&reader.lexer, "expected +, -, * or /");
    mpq_set(value, rule_constant(&sum));
    return reader.lexer.fault;
}
