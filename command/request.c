#include "command/request.h"
#include "base/memory.h"
#include "draw/text.h"
#include "version.h"

#include <assert.h>
#include <glpk.h>
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#ifdef __clang__
#define COMPILER __VERSION__
#else
#define COMPILER "gcc " __VERSION__
#endif

#define THREADS "threads", "T", "workers (default: the cores that this process may use)", OPTION_THREADS

const option threads_options[] = {{THREADS, .key = NULL}, {0}};
const option workers_options[] = {{THREADS, .key = "workers"}, {0}};

const option output_options[] = {
    {"json", NULL, "print the result as JSON, and nothing else", .kind = OPTION_FLAG},
    {"out", "F", "also write that JSON to the file F", .kind = OPTION_OUTPUT},
    {0},
};

static bool suits_command(request *self, const claim *claim) {
    if (object_flag(self->values, "audit") || !strcmp(self->command->name, "audit"))
        return claim_can_be_audited(claim, &self->failure);
    if (claim->policy.predicts && !strcmp(self->command->name, "tight"))
        return failure_set(&self->failure, "--policy: predictions give away the sizes that tight's adversary "
                                           "hides; search such a policy with ratio and --error");
    return !claim->policy.predicts || claim->has_error || self->command->reads_predictions ||
           failure_set(&self->failure,
                       "the policy uses predictions, which %s has to choose; give their range, such as "
                       "--error 1/2,2",
                       self->command->name);
}

/* Policies to compare have no claim. --error is for those of them that use predictions, if any does. */
static bool read_compared(claim *model, json_t *keys, const json_t *policies, size_t index,
                          failure *failure) {
    json_auto_t *own = json_copy(keys);
    bool predicts = false, any_predicts = false;
    object_put(own, "bound", json_null());
    json_object_del(own, "error");
    for (size_t i = 0; i < json_array_size(policies); i++) {
        SCOPED(claim, other);
        object_put(own, "policy", json_incref(json_array_get(policies, i)));
        if (!claim_from_json(&other, own, failure))
            return false;
        any_predicts |= other.policy.predicts, predicts |= i == index && other.policy.predicts;
    }
    object_put(own, "policy", json_incref(json_array_get(policies, index)));
    if (predicts || !any_predicts)
        json_object_update_missing(own, keys);
    return claim_from_json(model, own, failure);
}

static bool parse_claims(request *self) {
    json_auto_t *keys = json_object();
    const option *option;
    EACH_OPTION(option, self->command) {
        if (!option->key && !strcmp(option->name, "eps")) /* it only shapes an instance */
            return true;
        if (option->key && request_text(self, option->name))
            object_put(
                keys, option->key,
                json_incref(json_object_get(option->argument ? self->texts : self->values, option->name)));
    }
    const json_t *list = json_object_get(self->values, "eps");
    if (!strcmp(self->command->name, "tight") && !strcmp(json_string_value(list) ?: "", "0"))
        return failure_set(&self->failure,
                           "--eps: tight is about SLF's bound ceil(1/eps); give an eps above 0");
    const json_t *policies = json_object_get(self->values, "policy");
    size_t count = json_array_size(policies) ?: json_is_array(list) ? json_array_size(list) : list != NULL;
    self->claims = memory_new(count, sizeof(claim));
    bool constant = false;
    while (self->claim_count < count) {
        if (json_is_array(list))
            object_put(keys, "eps", json_incref(json_array_get(list, self->claim_count)));
        claim_init(&self->claims[self->claim_count]);
        claim *claim = &self->claims[self->claim_count++];
        bool read = json_is_array(policies)
                        ? read_compared(claim, keys, policies, self->claim_count - 1, &self->failure)
                        : claim_from_json(claim, keys, &self->failure);
        if (!read || !suits_command(self, claim))
            return false;
        constant |= policy_has_constant_rule(&claim->policy);
    }
    if (constant && !self->stored && !self->keep)
        request_note(
            self, "a constant rule runs its jobs one by one, in order of release; to serve them all alike, "
                  "write share");
    return true;
}

bool request_adopt(request *self, const json_t *stated) {
    SCOPED(claim, claim);
    if (!claim_from_json(&claim, stated, &self->failure))
        return false;
    /* Its defaults stay defaults, so that a flow bound follows the user's --bound. */
    json_auto_t *keys = claim_departures_to_json(&claim);
    object_put(keys, "eps", exact_to_json(claim.policy.eps));
    if (object_text(self->given, "policy"))
        json_object_del(keys, "error");
    if (!strcmp(object_text(self->given, "bound") ?: "", "none"))
        json_object_del(keys, "additive");
    if (!claim.has_bound && !strcmp(self->command->name, "audit")) /* which cannot only measure */
        json_object_del(keys, "bound");
    const option *option;
    EACH_OPTION(option, self->command) {
        owned char *text = option->key ? option_text(option, json_object_get(keys, option->key)) : NULL;
        if (!text || object_text(self->given, option->name))
            continue;
        json_t *value = option_parse(option, text, &self->failure);
        if (!value)
            return false;
        object_put(self->values, option->name, value);
        object_put(self->texts, option->name, json_string_nocheck(text));
    }
    return parse_claims(self);
}

bool request_parse(request *self, const json_t *given) {
    self->given = self->stored ? NULL : given;
    self->texts = json_object(), self->values = json_object(), self->run = json_object();
    self->started = monitor_seconds();
    self->threads = 1;
    const option *option;
    EACH_OPTION(option, self->command) {
        const char *text = object_text(given, option->name);
        if (!text && !(option->unless && (self->stored || object_text(given, option->unless))))
            text = option->usual;
        json_t *value = option->repeats ? option_parse_repeated(option, json_object_get(given, option->name),
                                                                &self->failure)
                                        : option_parse(option, text, &self->failure);
        if (!value)
            return false;
        object_put(self->values, option->name, value);
        if (text)
            object_put(self->texts, option->name, json_string_nocheck(text));
        if (option->kind == OPTION_THREADS)
            self->threads = (int)option_count(value);
    }
    bool file_may_tell = !strcmp(self->command->operands, "FILE") && !self->jobs && !self->stored;
    return (file_may_tell && !request_text(self, "eps")) || parse_claims(self);
}

/* The object that has the option's key, whose last part goes to `name`. With `make`, it is not NULL. */
static json_t *find_holder(const char **name, const command *command, const option *option,
                           const json_t *report, bool make) {
    const char *dot = strrchr(option->key, '.');
    *name = dot ? dot + 1 : option->key;
    if (!dot && !command->settings)
        return (json_t *)report;
    char *path = memory_format("%s.%s", command->settings ? command->settings : "", option->key),
         *rest = path;
    json_t *holder = (json_t *)report;
    for (const char *part; part = strsep(&rest, "."), rest;) {
        if (*part && make && !json_object_get(holder, part))
            object_put(holder, part, json_object());
        holder = *part ? json_object_get(holder, part) : holder;
    }
    free(path);
    return holder;
}

static const json_t *stored_value(const command *command, const option *option, const json_t *report) {
    const char *name;
    const json_t *holder = find_holder(&name, command, option, report, false);
    return json_object_get(holder, name);
}

/* The text of the option in a stored report, or NULL. A report on one claim has null for a bound of "none".
 */
static char *stored_text(const command *command, const option *option, const json_t *report) {
    const json_t *value = stored_value(command, option, report);
    return option->kind == OPTION_FORMULA && json_is_null(value) && !command->settings
               ? memory_format("none")
               : option_text(option, value);
}

bool request_read(request *self, const json_t *report, int threads) {
    self->stored = report;
    json_auto_t *given = json_pack("{so}", "threads", json_sprintf("%d", threads));
    const option *option;
    EACH_OPTION(option, self->command) {
        owned char *text = option->key ? stored_text(self->command, option, report) : NULL;
        if (text)
            object_put(given, option->name,
                       option->repeats ? json_deep_copy(stored_value(self->command, option, report))
                                       : json_string(text));
        else if (option->key && !option->sparse &&
                 (!stored_value(self->command, option, report) || (option->usual && !option->unless)))
            return failure_set(&self->failure, "\"%s\" is missing; make the report again", option->key);
    }
    return request_parse(self, given);
}

void request_clear(request *self) {
    while (self->claim_count)
        claim_clear(&self->claims[--self->claim_count]);
    if (self->kept)
        instance_clear(self->kept);
    free(self->claims), free(self->kept);
    json_decref(self->texts), json_decref(self->values), json_decref(self->run), json_decref(self->stated);
}

const json_t *request_value(const request *request, const char *name) {
    assert(json_object_get(request->values, name));
    return json_object_get(request->values, name);
}

const char *request_text(const request *request, const char *name) {
    return object_text(request->texts, name);
}

bool request_flag(const request *request, const char *name) {
    return json_is_true(request_value(request, name)) != !strncmp(name, "no-", 3);
}

uint64_t request_count(const request *request, const char *name) {
    return option_count(request_value(request, name));
}

double request_seconds(const request *request, const char *name) {
    return (double)request_count(request, name) / 1000;
}

void request_exact(mpq_ptr value, const request *request, const char *name) {
    exact_from_string(value, request_value(request, name));
}

/* A count keeps the form, number or string, in which a stored report has it. */
static json_t *value_to_store(const request *request, const option *option) {
    const json_t *value = request_value(request, option->name);
    const json_t *stored = request->stored ? stored_value(request->command, option, request->stored) : NULL;
    if (option->kind != OPTION_COUNT || option->list || !stored || json_is_null(value))
        return json_deep_copy(value);
    return json_is_string(stored) && option->most > UINT64_C(1) << 53
               ? json_sprintf("%llu", (unsigned long long)option_count(value))
               : count_to_json(option_count(value));
}

static bool is_usual(const request *request, const option *option) {
    const char *text = request_text(request, option->name);
    if (option->usual ? text && !strcmp(text, option->usual) : !text)
        return true;
    json_auto_t *usual = option_parse(option, option->usual, &(failure){0});
    return json_equal(usual, request_value(request, option->name));
}

json_t *request_new_report(const request *request, const char *command, verdict verdict) {
    json_t *report = report_new(command, verdict);
    bool empty = true;
    for (size_t i = 0; i < request->claim_count; i++)
        empty &= claim_is_empty(&request->claims[i]);
    if (empty && verdict == VERDICT_HOLDS)
        object_put(report, "verdict", json_string(MEASURED));
    return report;
}

void request_put_options(const request *request, json_t *report) {
    const option *option;
    EACH_OPTION(option, request->command) {
        if (!option->key || (option->sparse && is_usual(request, option)))
            continue;
        const char *name;
        json_t *holder = find_holder(&name, request->command, option, report, true);
        if (json_is_object(holder) && !json_object_get(holder, name))
            object_put(holder, name, value_to_store(request, option));
    }
}

void request_put_vacuous(const request *request, json_t *report) {
    if (request->stored && !json_object_get(request->stored, "vacuous"))
        return;
    const json_t *cells = json_object_get(report, "cells");
    size_t count = 0;
    for (const claim *claim = request->claims; claim < request->claims + request->claim_count; claim++) {
        json_auto_t *eps = exact_to_json(claim->policy.eps);
        for (size_t i = 0; i < json_array_size(cells); i++) {
            json_t *cell = json_array_get(cells, i);
            if (json_equal(json_object_get(cell, "eps"), eps) &&
                claim_is_vacuous(claim, object_count(cell, "jobs")))
                object_put(cell, "vacuous", json_true()), count++;
        }
    }
    object_put(report, "vacuous", json_boolean(count && count == json_array_size(cells)));
}

const char *request_difference(const request *request, const json_t *report) {
    const option *option;
    EACH_OPTION(option, request->command) {
        if (!option->key)
            continue;
        owned char *text = stored_text(request->command, option, report);
        json_auto_t *value =
            option_parse(option, text || !option->sparse ? text : option->usual, &(failure){0});
        bool same = json_equal(value, request_value(request, option->name));
        if (!same)
            return option->key;
    }
    return NULL;
}

void request_put_run(const request *request, json_t *report) {
    char finished[32];
    struct tm utc;
    strftime(finished, sizeof finished, "%FT%TZ", gmtime_r(&(time_t){time(NULL)}, &utc));
    json_t *run = json_pack(
        "{ss ss sb ss s{ss ss ss} si sf ss}", "version", SLFCHECK_VERSION, "commit", SLFCHECK_COMMIT, "dirty",
        SLFCHECK_DIRTY, "compiler", COMPILER, "libraries", "gmp", gmp_version, "glpk", glp_version(),
        "jansson", jansson_version_str(), "threads", request->threads, "seconds",
        round((monitor_seconds() - request->started) * 1000) / 1000, "finished", finished);
    json_object_update_new(run, json_deep_copy(request->run));
    object_put(report, "run", run);
}

void request_note(const request *request, const char *format, ...) {
    text_stream text;
    va_list arguments;
    va_start(arguments, format);
    vfprintf(memory_stream(&text), format, arguments);
    va_end(arguments);
    char *safe = text_for_terminal(memory_text(&text), true);
    monitor_note(request->monitor, safe);
    free(safe), free(text.text);
}
