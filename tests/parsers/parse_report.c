/* Reports, and the claims, instances and counterexamples at any depth in them.
 * What is read must come back the same after it is written. */
#include "report/replay.h"

#include <stdlib.h>

enum { MOST_REPLAYED_JOBS = 6, MOST_REPLAYED_POLICY = 60 };

static bool instance_survives(const json_t *list) {
    failure failure;
    instance instance;
    instance_init(&instance);
    bool read = instance_from_json(&instance, list, &failure);
    if (read) {
        json_t *written = instance_to_json(&instance);
        if (!instance_from_json(&instance, written, &failure))
            abort();
        json_t *again = instance_to_json(&instance);
        if (!json_equal(written, again))
            abort();
        json_decref(written);
        json_decref(again);
    }
    instance_clear(&instance);
    return read;
}

static void visit(json_t *value) {
    size_t index;
    const char *key;
    json_t *member;
    json_array_foreach(value, index, member) { visit(member); }
    json_object_foreach(value, key, member) { visit(member); }
    if (!json_is_object(value))
        return;
    replay replay = {0};
    claim claim;
    claim_init(&claim);
    bool claimed = claim_from_json(&claim, value, &replay.failure);
    claim_clear(&claim);
    const json_t *jobs = json_object_get(value, "instance");
    if (instance_survives(jobs) && claimed && json_array_size(jobs) <= MOST_REPLAYED_JOBS &&
        json_string_length(json_object_get(value, "policy")) <= MOST_REPLAYED_POLICY)
        replay_counterexample(&replay, "counterexample", value);
}

static void print_and_parse_again(const json_t *report) {
    char *text;
    size_t length;
    FILE *stream = open_memstream(&text, &length);
    report_print(stream, report);
    fclose(stream);
    failure failure;
    json_t *again = report_parse(text, length, &failure);
    if (!again || report_verdict(again) != report_verdict(report))
        abort();
    json_decref(again);
    free(text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    failure failure = {{0}};
    json_t *report = report_parse((const char *)data, size, &failure);
    if (!report && !*failure.message)
        abort();
    if (report) {
        visit(report);
        print_and_parse_again(report);
    }
    json_decref(report);
    return 0;
}
