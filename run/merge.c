/* Loads shards, sees that they are of one run, and has their own command join them. */
#include "run/merge.h"
#include "report/stored.h"
#include "run/replay.h"

#include <inttypes.h>
#include <math.h>

enum { MOST_SHARDS_NAMED = 100 };

static bool refuse_kind(const report *shard, failure *failure) {
    return failure_set(failure, "this is a report of %.40s; give only shards of one sweep or of one proof",
                       report_command(shard));
}

static bool refuse_mismatch(const loaded_report *shard, failure *failure) {
    return failure_mismatch(failure, "%s ended in a mismatch; run that shard again", shard->name);
}

/* Whether the shard is of the run that `joint` stands for. */
static bool check_shard(const request *joint, const report *shard, failure *failure) {
    if (shard->kind != joint->command->kind)
        return refuse_kind(shard, failure);
    SCOPED(settings, own);
    if (!report_settings(&own, shard, joint->command->options, failure))
        return false;
    const char *key = settings_difference(&joint->settings, &own);
    if (key)
        return failure_set(failure,
                           "its \"%s\" differs from the first report's; merge only shards of one run", key);
    return true;
}

/* Loads the next of the request's files. NULL if that fails. */
static const loaded_report *load_next(request *request, loaded_reports *shards) {
    const char *path = request_file(request, shards->count);
    loaded_report *shard = list_push(shards);
    if (!replay_load(request, path, shard))
        return NULL;
    if (shard->report->unread) {
        refuse_mismatch(shard, &request->failure);
        return NULL;
    }
    return shard;
}

static bool load_other_shards(request *request, const struct request *joint, loaded_reports *shards) {
    while (request_file(request, shards->count)) {
        const loaded_report *shard = load_next(request, shards);
        if (!shard)
            return false;
        if (!check_shard(joint, shard->report, &request->failure))
            return failure_prefix(&request->failure, "%s: ", shard->name);
    }
    return true;
}

/* A mismatch in a shard must not be lost in the sum. */
static bool keeps_mismatches(const report *merged, const loaded_reports *shards, failure *failure) {
    if (merged->verdict == VERDICT_MISMATCH)
        return true;
    EACH (shard, shards) {
        if (shard->report->verdict == VERDICT_MISMATCH)
            return refuse_mismatch(shard, failure);
    }
    return true;
}

/* It is 0 where the files' figures are too large to be true. */
static double sum_thread_seconds(const loaded_reports *shards) {
    double sum = 0;
    EACH (shard, shards) {
        sum += report_thread_seconds(shard->report);
    }
    return isfinite(sum) ? sum : 0;
}

static void name_missing_shards(const request *request, const report *merged) {
    const count_list *missing =
        merged->kind == KIND_SWEEP ? &merged->sweep.missing_shards : &merged->prove.missing_shards;
    if (missing->count == 0)
        return;
    text_stream text;
    FILE *stream = memory_stream(&text);
    for (size_t i = 0; i < missing->count && i < MOST_SHARDS_NAMED; i++)
        fprintf(stream, "%s%" PRIu64, i > 0 ? ", " : "", missing->items[i]);
    if (missing->count > MOST_SHARDS_NAMED)
        fputs(" and more", stream);
    owned char *names = memory_text(&text);
    request_note(request, "missing or unfinished shards: %s; run them, and merge again", names);
}

/* What is merged is a new report, so it has this release's form even where its shards have an earlier one. */
static void forget_stored_form(request *joint) {
    joint->stored = NULL;
    EACH (setting, &joint->settings)
        if (setting->option->kind == OPTION_COUNT && !setting->option->list)
            setting->quoted = request_count(joint, setting->option->name) > MOST_UNQUOTED;
}

/* `joint` becomes the request of the whole run, with the settings of the one shard that is loaded so far. */
static report *join(request *request, struct request *joint, loaded_reports *shards) {
    const loaded_report *first = &shards->items[0];
    if (!request_read(joint, first->report, request->threads))
        return request_refuse(request, "%s: %s", first->name, joint->failure.message);
    forget_stored_form(joint);
    if (!load_other_shards(request, joint, shards))
        return NULL;
    owned_report *merged = joint->command->merge(joint, shards);
    if (!merged) {
        request->failure = joint->failure;
        return NULL;
    }
    if (!keeps_mismatches(merged, shards, &request->failure))
        return NULL;
    request->run = joint->run;
    joint->run = (run_details){0};
    request->run.merged = true;
    request->run.thread_seconds = sum_thread_seconds(shards);
    if (!request->is_part)
        name_missing_shards(request, merged);
    return report_take(&merged);
}

report *run_merge(request *request) {
    SCOPED(loaded_reports, shards);
    const loaded_report *first = load_next(request, &shards);
    if (!first)
        return NULL;
    const command *command = command_of_kind(request->commands, first->report->kind);
    if (!command || !command->merge) {
        refuse_kind(first->report, &request->failure);
        failure_prepend(&request->failure, "%s: ", first->name);
        return NULL;
    }
    struct request joint = request_within(request, command);
    report *merged = join(request, &joint, &shards);
    request_clear(&joint);
    return merged;
}
