#include "run/replay.h"
#include "run/retold.h"

#include <stdarg.h>
#include <string.h>

void replay_init(replay *self) { *self = (replay){0}; }

void replay_clear(replay *self) {
    text_list_clear(&self->on_trust);
    reported_counterexample_free(self->refutation);
}

static bool refuse_option(const command *command, const char *name, failure *failure) {
    return failure_set(failure, "--%s is not for a report of %s; leave it out", name, command->name);
}

static bool takes_options(const command *command, const replay *replay, failure *failure) {
    if (replay->cell && command->replay_option != REPLAY_CELL)
        return refuse_option(command, "cell", failure);
    if (replay->rerun && command->replay_option != REPLAY_RERUN)
        return refuse_option(command, "rerun", failure);
    if (replay->input && command->replay_option != REPLAY_INPUT)
        return refuse_option(command, "input", failure);
    return true;
}

static bool cannot_replay(const stored_file *file, failure *failure) {
    return failure_set(failure, "this version cannot replay a report of \"%.40s\"; give the report of a run",
                       file->command);
}

static bool gives_the_same(request *again, const report *stored, int threads) {
    if (!request_read(again, stored, threads))
        return false;
    owned_report *fresh = again->command->replay(again);
    if (!fresh)
        return false;
    if (report_compare(stored, fresh, &again->failure))
        return true;
    if (report_mismatch(fresh))
        failure_prepend(&again->failure, "%s; ", report_mismatch(fresh));
    return false;
}

static bool reproduce(request *caller, const command *command, replay *replay, const report *stored) {
    text_list_add(&replay->on_trust, "run");
    request again = request_within(caller, command);
    again.replay = replay;
    bool same = gives_the_same(&again, stored, caller->threads);
    caller->failure = again.failure;
    request_clear(&again);
    if (!monitor_stopped(caller->monitor))
        return same;
    failure_format_as(&caller->failure, VERDICT_INTERRUPTED, "the replay was stopped");
    return false;
}

bool replay_file(request *caller, replay *replay, const stored_file *file) {
    failure *failure = &caller->failure;
    const command *command = command_of_kind(caller->commands, file->kind);
    if (!command || !command->replay)
        return cannot_replay(file, failure);
    if (!takes_options(command, replay, failure))
        return false;
    owned_report *stored = stored_file_read(file, command->options, failure);
    if (!stored)
        return false;
    return reproduce(caller, command, replay, stored);
}

/* A mismatch vouches for nothing, so nothing in it is checked. */
static bool is_consistent(request *caller, const command *command, replay *replay, const report *stored) {
    if (stored->verdict == VERDICT_MISMATCH)
        return true;
    if (command->replay)
        return reproduce(caller, command, replay, stored);
    return retold_confirm(stored, &caller->failure);
}

static bool load_file(request *caller, const char *path, const stored_file *file, loaded_report *loaded) {
    failure *failure = &caller->failure;
    if (file->kind == KIND_CERTIFICATE)
        return failure_set(
            failure, "this is a certificate, which replay checks; give the report that prove --out wrote");
    const command *command = command_of_kind(caller->commands, file->kind);
    if (!command)
        return cannot_replay(file, failure);
    owned_report *stored = stored_file_read(file, command->options, failure);
    if (!stored && file->conclusion.verdict == VERDICT_MISMATCH)
        stored = stored_file_read_mismatch(file, failure);
    if (!stored)
        return false;

    SCOPED(replay, replay);
    replay.path = path;
    replay.depth = REPLAY_IMPLIED;
    if (!is_consistent(caller, command, &replay, stored))
        return false;
    *loaded = (loaded_report){text_copy(path), report_take(&stored), replay.on_trust, replay.refutation};
    replay_init(&replay);
    return true;
}

bool replay_load(request *caller, const char *path, loaded_report *loaded) {
    failure *failure = &caller->failure;
    SCOPED(stored_file, file);
    if (!stored_file_open(&file, path, failure))
        return false;
    if (load_file(caller, path, &file, loaded))
        return true;
    if (failure->verdict == VERDICT_MISMATCH)
        return failure_prefix(failure, "%s contradicts itself, so make it again: ", path);
    return failure_prefix(failure, "%s: ", path);
}

void replay_trust(const request *request, const char *fields) {
    text_list *on_trust = &request->replay->on_trust;
    owned char *copy = text_copy(fields);
    for (char *rest = copy; rest;) {
        const char *field = strsep(&rest, " ");
        if (!text_list_has(on_trust, field))
            text_list_add(on_trust, field);
    }
}

void replay_scope(const request *request, const char *format, ...) {
    if (!request->replay)
        return;
    va_list values;
    va_start(values, format);
    vsnprintf(request->replay->scope, sizeof request->replay->scope, format, values);
    va_end(values);
}

void replay_announce(const request *request, double share) {
    if (!request->replay || request->replay->depth != REPLAY_ALL)
        return;
    double seconds = report_thread_seconds(request->stored) * share / request->threads;
    request_note(request, "expect about %s, judging by the original run", figure_duration(seconds).text);
}
