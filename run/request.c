#include "run/request.h"
#include "report/claims.h"
#include "report/stored.h"

#include <math.h>
#include <stdarg.h>
#include <string.h>

request request_within(const request *caller, const command *command) {
    return (request){.command = command, .commands = caller->commands, .monitor = caller->monitor};
}

const command *command_named(command_table commands, const char *name) {
    for (command_table at = commands; *at; at++)
        if (text_equals((*at)->name, name))
            return *at;
    return NULL;
}

const command *command_of_kind(command_table commands, report_kind kind) {
    for (command_table at = commands; *at; at++)
        if (kind != KIND_NONE && (*at)->kind == kind)
            return *at;
    return NULL;
}

static bool suits_command(request *self, const claim *claim) {
    const command *command = self->command;
    failure *failure = &self->failure;
    if (command->suits && !command->suits(claim, failure))
        return false;
    bool audits = settings_find(&self->settings, "audit") && request_flag(self, "audit");
    if (audits && !claim_can_be_audited(claim, failure))
        return false;
    if (claim->policy.predicts && !claim->has_error && !command->reads_predictions)
        return failure_set(failure,
                           "the policy uses predictions, which %s has to choose; give their range, such as "
                           "--error 1/2,2",
                           command->name);
    return true;
}

static bool is_zero(const char *number) {
    SCOPED(mpq_t, value);
    if (!number || !exact_parse(value, number, strlen(number), &(failure){0}))
        return false;
    return mpq_sgn(value) == 0;
}

static bool add_claim(request *self, const claim_text *text) {
    if (self->command->needs_slf_bound && is_zero(text->eps))
        return failure_set(&self->failure, "--eps: %s is about SLF's bound ceil(1/eps); give an eps above 0",
                           self->command->name);
    claim *claim = &self->claims[self->claim_count++];
    claim_init(claim);
    if (!claim_parse(claim, text, &self->failure))
        return false;
    return suits_command(self, claim);
}

static bool add_claim_for_each_eps(request *self, const setting *eps) {
    size_t count = eps->option->list ? eps->values.count : 1;
    self->claims = memory_new(count, sizeof(claim));
    for (size_t i = 0; i < count; i++) {
        claim_text text = claim_text_of_settings(&self->settings, i);
        if (!add_claim(self, &text))
            return false;
    }
    return true;
}

static bool uses_predictions(bool *predicts, claim_text text, failure *failure) {
    SCOPED(claim, model);
    text.error = NULL;
    if (!claim_parse(&model, &text, failure))
        return false;
    *predicts = model.policy.predicts;
    return true;
}

/* Policies to compare have no bounds. --error is for those of them that use predictions, if any does. */
static bool add_claim_for_each_policy(request *self, const text_list *policies) {
    claim_text text = claim_text_of_settings(&self->settings, 0);
    text.bound = "none";
    owned bool *predicts = memory_new(policies->count, sizeof *predicts);
    bool any_predicts = false;
    for (size_t i = 0; i < policies->count; i++) {
        text.policy = policies->items[i];
        if (!uses_predictions(&predicts[i], text, &self->failure))
            return false;
        if (predicts[i])
            any_predicts = true;
    }
    self->claims = memory_new(policies->count, sizeof(claim));
    for (size_t i = 0; i < policies->count; i++) {
        claim_text own = text;
        own.policy = policies->items[i];
        if (any_predicts && !predicts[i])
            own.error = NULL;
        if (!add_claim(self, &own))
            return false;
    }
    return true;
}

static void warn_of_constant_rule(const request *self) {
    for (size_t i = 0; i < self->claim_count; i++) {
        if (policy_has_constant_rule(&self->claims[i].policy)) {
            request_note(self,
                         "a constant rule runs its jobs one by one, in order of release; to serve them all "
                         "alike, write share");
            return;
        }
    }
}

static bool parse_claims(request *self) {
    const setting *eps = settings_find(&self->settings, "eps");
    if (!eps || !eps->option->key) /* without a key, it only shapes an instance */
        return true;
    const setting *policy = settings_find(&self->settings, "policy");
    bool parsed = policy->option->repeats ? add_claim_for_each_policy(self, &policy->values)
                                          : add_claim_for_each_eps(self, eps);
    if (parsed && !self->stored && !self->is_part)
        warn_of_constant_rule(self);
    return parsed;
}

static void begin(request *self) {
    self->started = monitor_seconds();
    self->threads = 1;
    if (settings_find(&self->settings, "threads"))
        self->threads = (int)request_count(self, "threads");
}

bool request_parse(request *self, const arguments *given) {
    self->given = given;
    if (!settings_parse(&self->settings, self->command->options, given, &self->failure))
        return false;
    begin(self);
    bool file_may_state_claim = self->command->operands == ONE_JOB_FILE && !self->jobs;
    if (file_may_state_claim && !request_text(self, "eps"))
        return true;
    return parse_claims(self);
}

bool request_read(request *self, const report *stored, int threads) {
    self->stored = stored;
    if (!report_settings(&self->settings, stored, self->command->options, &self->failure))
        return false;
    begin(self);
    const setting *own = settings_find(&self->settings, "threads");
    if (own && !own->option->key)
        self->threads = threads;
    return parse_claims(self);
}

static void drop_part(const char **part) {
    free((char *)*part);
    *part = NULL;
}

/* Its defaults stay defaults, so that a flow bound follows the user's --bound. */
static void parts_to_adopt(claim_text *parts, const request *self, const claim *stated) {
    claim_departures(parts, stated);
    parts->eps = exact_text(stated->policy.eps);
    if (arguments_text(self->given, "policy"))
        drop_part(&parts->error);
    if (text_equals(arguments_text(self->given, "bound"), "none"))
        drop_part(&parts->additive);
    if (!stated->has_bound && self->command->kind == KIND_AUDIT) /* which cannot only measure */
        drop_part(&parts->bound);
}

bool request_adopt(request *self, const claim_text *stated) {
    SCOPED(claim, claim);
    if (!claim_parse(&claim, stated, &self->failure))
        return false;
    SCOPED(claim_text, parts);
    parts_to_adopt(&parts, self, &claim);
    EACH_OPTION (row, self->command->options) {
        size_t part = claim_part_named(row->key);
        if (part == CLAIM_PARTS || !claim_text_get(&parts, part) || arguments_text(self->given, row->name))
            continue;
        const char *text = row->kind == OPTION_FLAG ? "true" : claim_text_get(&parts, part);
        if (!settings_set(&self->settings, row->name, text, &self->failure))
            return false;
    }
    return parse_claims(self);
}

void request_clear(request *self) {
    for (size_t i = 0; i < self->claim_count; i++)
        claim_clear(&self->claims[i]);
    free(self->claims);
    self->claims = NULL;
    self->claim_count = 0;
    instance_free(self->examined);
    self->examined = NULL;
    settings_clear(&self->settings);
    shape_clear(&run_shape, &self->run);
}

const char *request_file(const request *self, size_t index) {
    return self->files && index < self->files->count ? self->files->items[index] : NULL;
}

static bool claims_nothing(const request *self) {
    for (size_t i = 0; i < self->claim_count; i++)
        if (!claim_is_empty(&self->claims[i]))
            return false;
    return self->claim_count > 0;
}

report *request_new_report(const request *self, verdict verdict) {
    report *made = report_new(self->command->kind, verdict);
    made->measured = verdict == VERDICT_HOLDS && claims_nothing(self);
    if (self->replay)
        made->release = self->stored->release;
    return made;
}

void request_stamp(const request *self, report *report) {
    shape_clear(&run_shape, &report->run);
    shape_copy(&run_shape, &report->run, &self->run);
    run_details_stamp(&report->run);
    report->run.threads = self->threads;
    report->run.seconds = round((monitor_seconds() - self->started) * 1000) / 1000;
    report->has_run = true;
}

static char *format_text(const char *format, va_list values) {
    text_stream text;
    vfprintf(memory_stream(&text), format, values);
    return memory_text(&text);
}

report *request_refuse(request *self, const char *format, ...) {
    va_list values;
    va_start(values, format);
    owned char *text = format_text(format, values);
    va_end(values);
    failure_format(&self->failure, "%s", text);
    return NULL;
}

report *request_without_report(request *self) {
    self->without_report = true;
    return NULL;
}

void request_note(const request *self, const char *format, ...) {
    va_list values;
    va_start(values, format);
    owned char *text = format_text(format, values);
    va_end(values);
    owned char *safe = text_for_terminal(text, true);
    monitor_note(self->monitor, safe);
}
