#include "command/recheck.h"
#include "base/memory.h"
#include "command/table.h"
#include "fuzz/shrink.h"
#include "verify/checker.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

static bool differ(const char *place, const json_t *stored, const json_t *fresh, failure *failure) {
    owned char *was = json_dumps(stored, JSON_ENCODE_ANY), *is = json_dumps(fresh, JSON_ENCODE_ANY);
    failure_format_as(failure, VERDICT_MISMATCH, "%s: the report has %.120s, where %.120s is due", place,
                      was ? was : "nothing", is ? is : "nothing");
    return false;
}

char *recheck_name_cell(const json_t *cell, size_t index) {
    return memory_format("cell %zu (eps %.40s, %.40s, %lld jobs): cells[%zu]", index,
                         object_text(cell, "eps") ?: "?", object_text(cell, "family") ?: "?",
                         object_count(cell, "jobs"), index);
}

/* Takes over `place`. */
static bool same_member(char *place, const json_t *stored, const json_t *fresh, failure *failure) {
    bool same = recheck_same(place, stored, fresh, failure);
    free(place);
    return same;
}

/* Lists and objects come first, so that a difference is named where it arises, and not in a total. */
static bool same_keys(const char *place, const json_t *stored, const json_t *fresh, failure *failure) {
    const char *key;
    json_t *member;
    for (int pass = 0; pass < 3; pass++) {
        json_object_foreach((json_t *)(pass < 2 ? fresh : stored), key, member) {
            if ((pass || json_is_array(member) || json_is_object(member)) &&
                (*place || strcmp(key, "run") != 0) &&
                !same_member(memory_format("%s%s%s", place, *place ? "." : "", key),
                             json_object_get(stored, key), json_object_get(fresh, key), failure))
                return false;
        }
    }
    return true;
}

bool recheck_same(const char *place, const json_t *stored, const json_t *fresh, failure *failure) {
    if (json_equal(stored, fresh))
        return true;
    if (json_is_object(stored) && json_is_object(fresh))
        return same_keys(place, stored, fresh, failure);
    for (size_t i = 0; i < json_array_size(stored) && json_array_size(stored) == json_array_size(fresh);
         i++) {
        const json_t *item = json_array_get(fresh, i);
        if (!same_member(strcmp(place, "cells") ? memory_format("%s[%zu]", place, i)
                                                : recheck_name_cell(item, i),
                         json_array_get(stored, i), item, failure))
            return false;
    }
    return differ(place, stored, fresh, failure);
}

static bool takes(const command *command, const char *option, bool given, failure *failure) {
    return !given || (command->replay_option && !strcmp(command->replay_option, option)) ||
           failure_set(failure, "--%s is not for a report of %s; leave it out", option, command->name);
}

bool recheck(request *caller, replay *replay, const json_t *report) {
    failure *failure = &caller->failure;
    const command *command = command_find(object_text(report, "command"));
    replay->on_trust = json_pack("[s]", "run");
    if (!command || !command->replay)
        return failure_set(failure,
                           "this version cannot replay a report of \"%.40s\"; give the report of a run",
                           object_text(report, "command"));
    if (!takes(command, "cell", replay->cell, failure) || !takes(command, "rerun", replay->rerun, failure) ||
        !takes(command, "input", replay->input, failure))
        return false;
    request again = {.command = command, .monitor = caller->monitor, .replay = replay};
    json_auto_t *fresh = request_read(&again, report, caller->threads) ? command->replay(&again) : NULL;
    bool same = fresh && recheck_same("", report, fresh, &again.failure);
    if (!same && object_text(fresh, "mismatch"))
        failure_prepend(&again.failure, "%s; ", object_text(fresh, "mismatch"));
    *failure = again.failure;
    request_clear(&again);
    if (!monitor_stopped(caller->monitor))
        return same;
    failure_format_as(failure, VERDICT_INTERRUPTED, "the replay was stopped");
    return false;
}

json_t *recheck_load(request *caller, const char *path) {
    json_t *report = report_load(path, &caller->failure);
    if (!report)
        return NULL;
    const command *command = command_find(object_text(report, "command"));
    replay replay = {path, .depth = RECHECK_IMPLIED};
    bool sound = report_verdict(report) == VERDICT_MISMATCH || (command && !command->replay) ||
                 recheck(caller, &replay, report);
    if (!sound)
        failure_prepend(&caller->failure, "%s%s: ", path,
                        caller->failure.verdict == VERDICT_MISMATCH ? " contradicts itself, so make it again"
                                                                    : "");
    return report_if(sound, json_pack("{so so so?}", "name", json_string_nocheck(path), "report", report,
                                      "on_trust", replay.on_trust));
}

void recheck_adopt(json_t *fresh, const json_t *stored, const char *keys) {
    char *copy = memory_format("%s", keys), *rest = copy;
    for (const char *key; (key = strsep(&rest, " "));)
        object_put(fresh, key, json_incref(json_object_get(stored, key) ?: json_null()));
    free(copy);
}

void recheck_trust(const request *request, const char *fields) {
    for (size_t length; *fields; fields += length + (fields[length] == ' ')) {
        json_t *field = json_stringn(fields, length = strcspn(fields, " ")),
               *list = request->replay->on_trust;
        size_t at = 0;
        while (at < json_array_size(list) && !json_equal(json_array_get(list, at), field))
            at++;
        json_array_remove(list, at);
        list_add(list, field);
    }
}

void recheck_scope(const request *request, const char *format, ...) {
    if (!request->replay)
        return;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(request->replay->scope, sizeof request->replay->scope, format, arguments);
    va_end(arguments);
}

void recheck_announce(const request *request, double share) {
    if (request->replay && request->replay->depth == RECHECK_ALL)
        request_note(request, "expect about %s, judging by the original run",
                     figure_duration(report_thread_seconds(request->stored) * share / request->threads).text);
}

bool recheck_counterexample(request *request, counterexample *found, const claim *claim, const json_t *stored,
                            const char *place) {
    failure *failure = &request->failure;
    if (!json_is_object(stored))
        return true;
    if (!instance_from_json(&found->instance, json_object_get(stored, "instance"), failure) ||
        !claim_admits(claim, &found->instance, failure))
        return failure_prefix(failure, "%s: ", place);
    if (request->replay->depth == RECHECK_IMPLIED) {
        checker *checker = checker_new(claim);
        checker_run(checker, &found->outcome, &found->instance);
        checker_free(checker);
    } else {
        outcome_of_reference(&found->outcome, claim, &found->instance);
    }
    outcome *outcome = &found->outcome;
    if (!tail_of_witness(&found->tail, stored, failure))
        return failure_prefix(failure, "%s: ", place);
    if (tail_exists(&found->tail) && outcome_violated(outcome, claim))
        return failure_mismatch(failure, "%s: it has a tail, though its jobs break the claim alone", place);
    if (tail_exists(&found->tail) &&
        !tail_bound(outcome->flow_alg, outcome->flow_opt, claim, &found->instance, &found->tail, failure))
        return failure_mismatch(failure, "%s: its tail does not apply to its jobs", place);
    found->violated = outcome_violated(outcome, claim);
    return found->violated != NEITHER ||
           failure_mismatch(failure, "%s: its jobs do not break the claim", place);
}

bool counterexamples_put_json(request *request, json_t *report, const counterexample *found,
                              const claim *claim, bool shrunken) {
    SCOPED(counterexample, smallest);
    SCOPED(counterexample, whole);
    /* The first release thinned out only SLF's counterexamples, and its reports still stand. */
    const json_t *stored =
        json_object_get(json_object_get(request->stored, "counterexample_found"), "instance");
    if (request->replay && found->unthinned.jobs > found->instance.jobs &&
        found->unthinned.jobs == json_array_size(stored)) {
        instance_slice(&whole.instance, &found->unthinned, 0, found->unthinned.jobs);
        outcome_of_reference(&whole.outcome, claim, &whole.instance);
        whole.violated = outcome_violated(&whole.outcome, claim);
        found = &whole;
    }
    bool read = true;
    if (request->replay && found->violated != NEITHER)
        read = recheck_counterexample(request, &smallest, claim,
                                      json_object_get(request->stored, "counterexample"), "counterexample");
    else if (shrunken)
        shrink(&smallest, found, claim);
    object_put(report, "counterexample",
               counterexample_to_json(smallest.violated ? &smallest : found, claim));
    object_put(report, "counterexample_found", counterexample_to_json(found, claim));
    return read;
}
