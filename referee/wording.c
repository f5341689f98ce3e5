/* Puts models and claims into words. */
#include "referee/wording.h"

#include <ctype.h>
#include <string.h>

static void print_piece(FILE *stream, const rule_node *piece) {
    bool is_empty = true;
    for (int variable = 0; variable < VARIABLES; variable++) {
        if (mpq_sgn(piece->by[variable]) == 0)
            continue;
        if (!is_empty)
            fputs(" + ", stream);
        gmp_fprintf(stream, "%Qd*%s", piece->by[variable], variable_name(variable));
        is_empty = false;
    }
    if (is_empty)
        fputs("0", stream);
}

/* Prints the value whose nodes end just before index `end`, and returns the index at which they begin. It
 * goes backwards through the postfix list, so the second operand of a min or a max is printed first. */
static size_t print_value(FILE *stream, const rule *rule, size_t end) {
    size_t last = end - 1;
    const rule_node *node = &rule->nodes[last];
    if (node->kind == RULE_PIECE) {
        print_piece(stream, node);
        return last;
    }
    fputs(node->kind == RULE_MIN ? "min(" : "max(", stream);
    size_t start_of_second = print_value(stream, rule, last);
    fputs(", ", stream);
    size_t start_of_first = print_value(stream, rule, start_of_second);
    fputs(")", stream);
    return start_of_first;
}

static void print_rule(FILE *stream, const char *kind, const rule *rule) {
    fprintf(stream, "  %s = (%ld, ", kind, rule->tier);
    if (rule->shares)
        fputs("share", stream);
    else
        print_value(stream, rule, rule->count);
    fputs(")\n", stream);
}

void wording_print_model(FILE *stream, const claim *claim) {
    const policy *policy = &claim->policy;
    gmp_fprintf(stream, "ALG has speed %Qd, at eps = %Qd, and serves the least (tier, rank):\n",
                policy->speed, policy->eps);
    if (policy_has_kind(policy, UNKNOWN))
        print_rule(stream, "unknown", &policy->rules[UNKNOWN]);
    if (policy_has_kind(policy, KNOWN))
        print_rule(stream, "known", &policy->rules[KNOWN]);
    if (claim->batch)
        fputs("Every job is released at 0.\n", stream);
    if (claim->has_error)
        gmp_fprintf(stream, "A prediction is %Qd to %Qd times the size.\n", claim->least_error,
                    claim->most_error);
}

/* Returns the lines of the model as a string, which the caller frees. */
static char *model_to_text(const claim *claim) {
    char *text = NULL;
    size_t length = 0;
    FILE *stream = memory_present(open_memstream(&text, &length));
    wording_print_model(stream, claim);
    if (fclose(stream) != 0)
        memory_exhausted();
    return memory_present(text);
}

void wording_print_heading(inspection *inspection, const claim *claim) {
    char *heading = model_to_text(claim);
    if (inspection->last_heading == NULL || strcmp(heading, inspection->last_heading) != 0)
        fputs(heading, inspection->stream);
    free(inspection->last_heading);
    inspection->last_heading = heading;
}

/* A policy's text may have line breaks. */
static void print_on_one_line(FILE *stream, const char *text) {
    for (const char *at = text; *at != '\0'; at++)
        fputc(isspace((unsigned char)*at) ? ' ' : *at, stream);
}

void wording_print_model_briefly(FILE *stream, const claim *claim) {
    fputs("'", stream);
    print_on_one_line(stream, claim->policy.text);
    gmp_fprintf(stream, "' at eps = %Qd and speed %Qd", claim->policy.eps, claim->policy.speed);
    if (claim->batch)
        fputs(", with every release at 0", stream);
    if (claim->has_error)
        gmp_fprintf(stream, ", with predictions of %Qd to %Qd times the size", claim->least_error,
                    claim->most_error);
}

void wording_print_local_claim(FILE *stream, const claim *claim) {
    gmp_fprintf(stream, "|ALG(t)| <= %Qd*|OPT(t)| + %Qd at every t", claim->bound, claim->additive);
}

void wording_print_flow_claim(FILE *stream, const claim *claim) {
    gmp_fprintf(stream, "ALG's flow time is at most %Qd times OPT's", claim->flow_bound);
}
