#include "draw/text.h"
#include "base/memory.h"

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
    SCOPED(mpq_t, value);
    bool read = exact && !mpq_set_str(value, exact, 10) && mpz_sgn(mpq_denref(value)) > 0;
    return read ? mpq_get_d(value) : NAN;
}

static bool shows_exactly(const char *decimal, const char *exact) {
    SCOPED(mpq_t, a, b);
    failure unused;
    return exact_parse(a, decimal, strlen(decimal), &unused) &&
           exact_parse(b, exact, strlen(exact), &unused) && mpq_equal(a, b);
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
    owned char *quoted = text_for_shell(word ? word : "");
    fprintf(stream, "%s%s", before, quoted);
}

json_t *departures_of(const json_t *written) {
    SCOPED(claim, claim);
    return claim_from_json(&claim, written, &(failure){0}) ? claim_departures_to_json(&claim) : json_object();
}

char *text_of_options(const json_t *keys) {
    text_stream text;
    FILE *stream = memory_stream(&text);
    const char *key;
    json_t *value, *item;
    json_object_foreach((json_t *)keys, key, value) {
        if (json_is_null(value) || json_is_false(value))
            continue;
        fputs(" --", stream);
        for (const char *at = key; *at; at++)
            fputc(*at == '_' ? '-' : *at, stream);
        for (size_t i = 0; (item = json_is_array(value) ? json_array_get(value, i) : i ? NULL : value); i++) {
            if (json_is_integer(item))
                fprintf(stream, "%c%lld", i ? ',' : ' ', json_integer_value(item));
            else if (!json_is_true(item))
                print_word(stream, i ? "," : " ", json_string_value(item));
        }
    }
    return memory_text(&text);
}

static void print_options(FILE *stream, json_t *keys) {
    owned char *options = text_of_options(keys);
    fputs(options, stream);
    json_decref(keys);
}

static char *end_in_check(text_stream *text, const json_t *claim) {
    json_t *keys = departures_of(claim), *target = json_object_get(claim, "target");
    fprintf(text->stream, " | slfcheck %s -", target ? "audit" : "check");
    print_word(text->stream, " --eps ", object_text(claim, "eps"));
    if (target) {
        json_object_del(keys, "flow_bound");
        object_put(keys, "at", json_incref(target));
    }
    print_options(text->stream, keys);
    return memory_text(text);
}

char *text_check_command(const json_t *claim, const json_t *instance) {
    text_stream text;
    bool predicted = json_array_size(json_array_get(instance, 0)) == JOB_VALUES;
    fprintf(memory_stream(&text), "printf '%%s\\n' release,size%s", predicted ? ",prediction" : "");
    for (size_t job = 0; job < json_array_size(instance); job++)
        for (int which = 0; which < JOB_PREDICTION + predicted; which++)
            print_word(text.stream, which ? "," : " ",
                       json_string_value(json_array_get(json_array_get(instance, job), which)));
    return end_in_check(&text, claim);
}

char *text_witness_command(const json_t *claim, const json_t *witness) {
    json_t *instance = json_object_get(witness, "instance");
    if (!object_flag(witness, "at_least"))
        return text_check_command(claim, instance);
    json_auto_t *file = json_pack("{sO? sO? sb}", "instance", instance, "tail",
                                  json_object_get(witness, "tail"), "at_least", true);
    owned char *written = json_dumps(file, JSON_COMPACT);
    text_stream text;
    print_word(memory_stream(&text), "echo ", written);
    return end_in_check(&text, claim);
}

char *text_of_tail(const json_t *tail) {
    owned char *count = text_of_exact(object_text(tail, "count")),
               *size = text_of_exact(object_text(tail, "size")),
               *start = text_of_exact(object_text(tail, "start"));
    return memory_format("%s jobs of size %s, back to back from t = %s", count, size, start);
}

char *text_gen_command(const json_t *claim, const json_t *config, const json_t *cell, const json_t *witness) {
    static const char *const keys[] = {"family", "jobs", "eps",       "load", "batch",
                                       "error",  "seed", "grid_from", "index"};
    const json_t *holders[] = {cell, cell, cell, config, config, config, config, config, witness};
    text_stream text;
    fputs("slfcheck gen", memory_stream(&text));
    for (size_t i = 0; i < COUNT(keys); i++)
        print_options(text.stream, json_pack("{sO?}", keys[i], json_object_get(holders[i], keys[i])));
    return end_in_check(&text, claim);
}
