/* Reports, as `report` and `merge` load them, and the claims, instances and counterexamples at any depth in
 * them. What is read must come back the same after it is written. */
#include "command/table.h"
#include "report/json_file.h"
#include "report/values.h"
#include "run/findings.h"
#include "run/replay.h"

#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

enum { MOST_REPLAYED_JOBS = 6, MOST_REPLAYED_POLICY = 60 };

static void demand(bool condition) {
    if (!condition)
        abort();
}

static bool instance_survives(instance *jobs, const json_t *list) {
    failure failure;
    if (!instance_from_json(jobs, list, &failure))
        return false;
    json_auto_t *written = instance_to_json(jobs);
    demand(instance_from_json(jobs, written, &failure));
    json_auto_t *again = instance_to_json(jobs);
    demand(json_equal(written, again));
    return true;
}

static void recheck_as_counterexample(const json_t *object) {
    failure failure;
    SCOPED(claim, claim);
    SCOPED(instance, jobs);
    SCOPED(tail, tail);
    bool has_claim = claim_from_json(&claim, object, &failure);
    bool has_tail = tail_from_json(&tail, json_object_get(object, "tail"), &failure);
    if (!instance_survives(&jobs, json_object_get(object, "instance")) || !has_claim)
        return;
    if (jobs.jobs > MOST_REPLAYED_JOBS ||
        json_string_length(json_object_get(object, "policy")) > MOST_REPLAYED_POLICY)
        return;
    SCOPED(counterexample, found);
    reported_counterexample stored = {.instance = &jobs, .tail = &tail, .at_least = has_tail};
    request request = {.replay = &(replay){.depth = REPLAY_ALL}};
    findings_recheck_counterexample(&request, &found, &claim, &stored, "counterexample");
}

static void visit(json_t *value) {
    size_t index;
    const char *key;
    json_t *member;
    json_array_foreach (value, index, member)
        visit(member);
    json_object_foreach (value, key, member)
        visit(member);
    if (json_is_object(value))
        recheck_as_counterexample(value);
}

/* Visits the file's values, and loads it. A failure must have words, and must not read as a verdict. */
static bool load(loaded_report *loaded, const void *bytes, size_t length) {
    int descriptor = memfd_create("report", 0);
    demand(write(descriptor, bytes, length) == (ssize_t)length);
    owned char *path = memory_format("/proc/self/fd/%d", descriptor);
    monitor monitor = monitor_new();
    request caller = {.commands = all_commands, .monitor = &monitor, .threads = 1};
    SCOPED(stored_file, file);
    if (stored_file_open(&file, path, &caller.failure))
        visit(file.json->first);
    caller.failure = (failure){0};
    bool sound = replay_load(&caller, path, loaded);
    close(descriptor);
    demand(sound || (caller.failure.message[0] != '\0' && caller.failure.verdict >= VERDICT_NONE));
    return sound;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    SCOPED(loaded_report, first, second);
    if (!load(&first, data, size))
        return 0;
    text_stream text;
    report_print(memory_stream(&text), first.report);
    owned char *printed = memory_text(&text);
    demand(load(&second, printed, text.length));
    demand(report_compare(first.report, second.report, &(failure){0}));
    return 0;
}
