#include "draw/text.h"
#include "report/document.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

enum { LONGEST_FRACTION = 15 };

double text_to_double(const char *exact) {
    SCOPED(mpq_t, value);
    if (!exact || mpq_set_str(value, exact, 10) != 0 || mpz_sgn(mpq_denref(value)) <= 0)
        return NAN;
    return mpq_get_d(value);
}

static bool is_same_number(const char *decimal, const char *exact) {
    SCOPED(mpq_t, a, b);
    failure unused;
    if (!exact_parse(a, decimal, strlen(decimal), &unused) || !exact_parse(b, exact, strlen(exact), &unused))
        return false;
    return mpq_equal(a, b);
}

char *text_of_exact(const char *exact) {
    double value = text_to_double(exact);
    if (isnan(value))
        return text_copy("?");
    bool brief = strlen(exact) <= LONGEST_FRACTION;
    if (brief && !strchr(exact, '/'))
        return text_copy(exact);
    owned char *decimal = memory_format("%.*g", fabs(value) < 1000 ? 6 : 12, value);
    bool equal = is_same_number(decimal, exact);
    if (brief)
        return memory_format("%s %c %s", exact, equal ? '=' : '~', decimal);
    return memory_format("%s%s", equal ? "" : "~ ", decimal);
}

static char *text_of_value(mpq_srcptr value) {
    owned char *exact = exact_text(value);
    return text_of_exact(exact);
}

char *text_of_tail(const tail *tail) {
    SCOPED(mpq_t, jobs);
    mpq_set_z(jobs, tail->count);
    owned char *count = text_of_value(jobs);
    owned char *size = text_of_value(tail->size);
    owned char *start = text_of_value(tail->start);
    return memory_format("%s jobs of size %s, back to back from t = %s", count, size, start);
}

static void print_job(FILE *stream, const instance *jobs, size_t job) {
    SCOPED(mpq_t, value);
    for (int which = 0; which < instance_values(jobs); which++) {
        instance_value(value, jobs, job, which);
        gmp_fprintf(stream, "%s%Qd", which > 0 ? "," : "", value);
    }
}

size_t *jobs_by_row(const instance *jobs) {
    size_t *by_row = memory_new(jobs->jobs, sizeof *by_row);
    for (size_t job = 0; job < jobs->jobs; job++)
        by_row[instance_row(jobs, job)] = job;
    return by_row;
}

char *text_of_job(const instance *jobs, size_t row) {
    owned size_t *by_row = jobs_by_row(jobs);
    text_stream text;
    print_job(memory_stream(&text), jobs, by_row[row]);
    return memory_text(&text);
}

static void print_word(FILE *stream, const char *before, const char *word) {
    owned char *quoted = text_for_shell(word);
    fprintf(stream, "%s%s", before, quoted);
}

/* The key flow_bound is of the option --flow-bound. */
static void print_option_of_key(FILE *stream, const char *key) {
    fputs(" --", stream);
    for (const char *at = key; *at; at++)
        fputc(*at == '_' ? '-' : *at, stream);
}

static void print_claim_options(FILE *stream, const claim_text *parts) {
    for (size_t part = 0; part < CLAIM_PARTS; part++) {
        const char *text = claim_text_get(parts, part);
        if (!text)
            continue;
        print_option_of_key(stream, claim_part_key(part));
        if (part != claim_part_named("batch"))
            print_word(stream, " ", text);
    }
}

char *text_of_claim_options(const claim_text *parts) {
    text_stream text;
    print_claim_options(memory_stream(&text), parts);
    return memory_text(&text);
}

static void print_setting(FILE *stream, const setting *setting) {
    const option *option = setting->option;
    if (setting->values.count == 0 || (option->sparse && setting_is_usual(setting)))
        return;
    fprintf(stream, " --%s", option->name);
    if (option->kind == OPTION_FLAG)
        return;
    for (size_t i = 0; i < setting->values.count; i++)
        print_word(stream, i > 0 ? "," : " ", setting->values.items[i]);
}

char *text_of_settings(const settings *settings) {
    text_stream text;
    FILE *stream = memory_stream(&text);
    EACH (setting, settings)
        if (setting->option->key)
            print_setting(stream, setting);
    return memory_text(&text);
}

/* The options that give this claim, without those at their defaults. */
static void spell_briefly(claim_text *parts, const claim *claim) {
    claim_departures(parts, claim);
    parts->eps = exact_text(claim->policy.eps);
}

static void print_pipe_to_check(FILE *stream, const claim *claim) {
    SCOPED(claim_text, parts);
    spell_briefly(&parts, claim);
    fputs(" | slfcheck check -", stream);
    print_claim_options(stream, &parts);
}

/* A command that prints the jobs as CSV. */
static void print_printf(FILE *stream, const instance *jobs) {
    fprintf(stream, "printf '%%s\\n' release,size%s", jobs->predicted ? ",prediction" : "");
    owned size_t *by_row = jobs_by_row(jobs);
    for (size_t row = 0; row < jobs->jobs; row++) {
        fputc(' ', stream);
        print_job(stream, jobs, by_row[row]);
    }
}

/* One that prints them as a witness in JSON, since CSV has no place for a tail. */
static void print_echo(FILE *stream, const instance *jobs, const tail *tail) {
    owned char *jobs_text = document_text(&instance_shape, &jobs);
    owned char *tail_text = document_text(&tail_shape, &tail);
    owned char *witness =
        memory_format("{\"instance\":%s,\"tail\":%s,\"at_least\":true}", jobs_text, tail_text);
    print_word(stream, "echo ", witness);
}

char *text_witness_command(const claim *claim, const instance *jobs, const tail *tail) {
    text_stream text;
    FILE *stream = memory_stream(&text);
    if (tail)
        print_echo(stream, jobs, tail);
    else
        print_printf(stream, jobs);
    print_pipe_to_check(stream, claim);
    return memory_text(&text);
}

char *text_check_command(const claim *claim, const instance *jobs) {
    return text_witness_command(claim, jobs, NULL);
}

char *text_audit_command(const reported_lemma *failed) {
    SCOPED(claim_text, parts);
    spell_briefly(&parts, failed->claim);
    claim_text local = parts;
    local.flow_bound = NULL;
    text_stream text;
    FILE *stream = memory_stream(&text);
    print_printf(stream, failed->instance);
    fputs(" | slfcheck audit -", stream);
    print_claim_options(stream, &local);
    print_word(stream, " --at ", failed->target->text);
    return memory_text(&text);
}

char *text_gen_command(const claim *claim, const settings *config, const sweep_cell *cell, uint64_t index) {
    static const char *const shared_options[] = {"load", "batch", "error", "seed", "grid-from"};
    text_stream text;
    FILE *stream = memory_stream(&text);
    print_word(stream, "slfcheck gen --family ", cell->family);
    fprintf(stream, " --jobs %" PRIu64 " --eps %s", cell->jobs, cell->eps->text);
    for (size_t i = 0; i < COUNT(shared_options); i++)
        print_setting(stream, settings_find(config, shared_options[i]));
    fprintf(stream, " --index %" PRIu64, index);
    print_pipe_to_check(stream, claim);
    return memory_text(&text);
}
