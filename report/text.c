#include "report/text.h"
#include "sim/memory.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

char *text_for_terminal(const char *text, bool keep_lines) {
    char *safe = memory_format("%s", text ? text : "");
    for (unsigned char *at = (unsigned char *)safe; *at; at++) {
        if (at[0] == 0xc2 && at[1] >= 0x80 && at[1] < 0xa0) /* a C1 control, in UTF-8 */
            at[0] = at[1] = '?';
        else if ((*at < ' ' || *at == 0x7f) && !(keep_lines && *at == '\n'))
            *at = '?';
    }
    return safe;
}

char *text_for_shell(const char *text) {
    static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+/.,:";
    if (*text && !text[strspn(text, plain)])
        return memory_format("%s", text);
    char *quoted = memory_new(strlen(text) + 1, 4), *end = quoted;
    *end++ = '\'';
    for (; *text; text++) {
        if (*text == '\'')
            end = stpcpy(end, "'\\''");
        else
            *end++ = (char)(strchr("\t\n\v\f\r", *text) ? ' ' : *text);
    }
    *end = '\'';
    char *safe = text_for_terminal(quoted, false);
    free(quoted);
    return safe;
}

double text_to_double(const char *exact) {
    mpq_t value;
    mpq_init(value);
    bool read = exact && !mpq_set_str(value, exact, 10) && mpz_sgn(mpq_denref(value)) > 0;
    double approximate = read ? mpq_get_d(value) : NAN;
    mpq_clear(value);
    return approximate;
}

static bool shows_exactly(const char *decimal, const char *exact) {
    mpq_t a, b;
    mpq_inits(a, b, NULL);
    failure unused;
    bool same = exact_parse(a, decimal, strlen(decimal), &unused) &&
                exact_parse(b, exact, strlen(exact), &unused) && mpq_equal(a, b);
    mpq_clears(a, b, NULL);
    return same;
}

char *text_of_exact(const char *exact) {
    double value = text_to_double(exact);
    if (isnan(value))
        return memory_format("?");
    bool brief = strlen(exact) <= 15;
    if (brief && !strchr(exact, '/'))
        return memory_format("%s", exact);
    char decimal[32];
    snprintf(decimal, sizeof decimal, "%.*g", fabs(value) < 1000 ? 6 : 12, value);
    bool equal = shows_exactly(decimal, exact);
    if (brief)
        return memory_format("%s %c %s", exact, equal ? '=' : '~', decimal);
    return memory_format("%s%s", equal ? "" : "~ ", decimal);
}

static void print_word(FILE *stream, const char *before, const char *word) {
    char *quoted = text_for_shell(word ? word : "");
    fprintf(stream, "%s%s", before, quoted);
    free(quoted);
}

/* Leaves out an option whose value is its default. */
static void print_option(FILE *stream, const char *option, const char *value, const char *usual) {
    if (value && (!usual || strcmp(value, usual) != 0))
        print_word(stream, option, value);
}

char *text_check_command(const json_t *claim, const json_t *instance) {
    char *command;
    size_t length;
    FILE *stream = open_memstream(&command, &length);
    if (!stream)
        memory_exhausted();
    fputs("printf '%s\\n' release,size", stream);
    for (size_t j = 0; j < json_array_size(instance); j++) {
        print_word(stream, " ", json_string_value(json_array_get(json_array_get(instance, j), 0)));
        print_word(stream, ",", json_string_value(json_array_get(json_array_get(instance, j), 1)));
    }
    mpq_t k;
    mpq_init(k);
    failure unused;
    if (exact_from_json(k, claim, "eps", &unused) && mpq_sgn(k) > 0) {
        mpq_inv(k, k);
        mpz_cdiv_q(mpq_numref(k), mpq_numref(k), mpq_denref(k));
        mpz_set_ui(mpq_denref(k), 1);
    }
    char *usual_bound = exact_text(k);
    const char *bound = json_text(claim, "bound"), *additive = json_text(claim, "additive");
    print_word(stream, " | slfcheck check - --eps ", json_text(claim, "eps"));
    print_option(stream, " --policy ", json_text(claim, "policy"), "slf");
    print_option(stream, " --bound ", bound, usual_bound);
    print_option(stream, " --additive ", additive, "0");
    print_option(stream, " --flow-bound ", json_text(claim, "flow_bound"),
                 additive && strcmp(additive, "0") != 0 ? NULL : bound);
    free(usual_bound);
    mpq_clear(k);
    if (fclose(stream))
        memory_exhausted();
    return command;
}
