/* Turns a night's plan into its parts, and tells which of them have finished. */
#include "campaign/parts.h"
#include "campaign/folder.h"
#include "fuzz/search/candidate.h"

#include <inttypes.h>

/* In percent of the time. Without `ratio`, the sweep has its share too. The power check counts runs. */
enum { SWEEP_SHARE = 50, FUZZ_SHARE = 33, RATIO_SHARE = 10 };

/* A lower bound grows with the jobs, but a long witness takes time to find and to confirm. */
#define MANY_JOBS "256"
#define SECONDS_FOR_MANY_JOBS 5.0

static const char *const model_names[] = {"policy", "speed", "batch", "error"};
static const char *const claim_names[] = {"eps", "bound", "additive", "flow-bound"};

static void pass_on(arguments *given, const night *night, const char *name) {
    arguments_set(given, name, request_text(&night->plan, name));
}

static void pass_on_model(arguments *given, const night *night) {
    for (size_t i = 0; i < COUNT(model_names); i++)
        pass_on(given, night, model_names[i]);
}

static void pass_on_claim(arguments *given, const night *night) {
    pass_on_model(given, night);
    for (size_t i = 0; i < COUNT(claim_names); i++)
        pass_on(given, night, claim_names[i]);
}

static void give_share_of_time(arguments *given, const night *night, uint64_t percent, uint64_t sharers) {
    uint64_t milliseconds = request_count(&night->plan, "seconds") * percent / 100 / sharers;
    if (milliseconds == 0)
        milliseconds = 1;
    arguments_format(given, "seconds", "%" PRIu64 "/1000", milliseconds);
}

static void add_sweep_options(arguments *given, const night *night, size_t index) {
    pass_on_claim(given, night);
    pass_on(given, night, "seed");
    pass_on(given, night, "jobs");
    pass_on(given, night, "instances");
    pass_on(given, night, "grid-from");
    arguments_set(given, "family", "all");
    arguments_format(given, "shard", "%zu/%zu", index, night->tasks);
    if (request_text(&night->plan, "instances"))
        return;
    uint64_t percent = SWEEP_SHARE;
    if (request_flag(&night->plan, "no-ratio"))
        percent += RATIO_SHARE;
    give_share_of_time(given, night, percent, 1);
}

static void add_fuzz_options(arguments *given, const night *night, size_t index) {
    pass_on_claim(given, night);
    arguments_format(given, "corpus", "%s/corpus", night->dir);
    uint64_t seed = (request_count(&night->plan, "seed") + index) & INT64_MAX;
    arguments_format(given, "seed", "%" PRIu64, seed);
    give_share_of_time(given, night, FUZZ_SHARE, 1);
}

static void add_ratio_options(arguments *given, const night *night, size_t index) {
    const request *plan = &night->plan;
    pass_on_model(given, night);
    pass_on(given, night, "seed");
    arguments_set(given, "eps", settings_values(&plan->settings, "eps")->items[index]);
    size_t most_in_a_task = (plan->claim_count + night->tasks - 1) / night->tasks;
    give_share_of_time(given, night, RATIO_SHARE, most_in_a_task);
    double seconds = request_seconds(plan, "seconds") * RATIO_SHARE / 100 / (double)most_in_a_task;
    if (seconds >= SECONDS_FOR_MANY_JOBS)
        arguments_set(given, "jobs", MANY_JOBS);
}

static void add_power_options(arguments *given, const night *night, size_t index) {
    (void)index;
    pass_on(given, night, "seed");
}

const part_kind part_kinds[PART_KINDS] = {
    {.kind = KIND_SWEEP,
     .spread = ONE_FOR_EACH_TASK,
     .add_options = add_sweep_options,
     .activity = "sweeping random instances",
     .reports = JOINED_SWEEP,
     .shown = SHOWN_FOR_RECENT_NIGHTS},
    {.kind = KIND_FUZZ,
     .spread = ONE_FOR_EACH_TASK,
     .add_options = add_fuzz_options,
     .activity = "fuzzing",
     .reports = FUZZ_REPORTS,
     .earlier_attempts = "parts/cut-*-fuzz-*.json",
     .shown = SHOWN_FOR_RECENT_NIGHTS},
    {.kind = KIND_RATIO,
     .spread = ONE_FOR_EACH_EPS,
     .left_out_by = "no-ratio",
     .add_options = add_ratio_options,
     .activity = "searching for lower bounds on the competitive ratio",
     .reports = "parts/ratio-*.json",
     .earlier_attempts = "parts/cut-*-ratio-*.json",
     .shown = SHOWN_NEVER},
    {.kind = KIND_POWER,
     .spread = ONE_IN_THE_LAST_STEP,
     .left_out_by = "no-power",
     .add_options = add_power_options,
     .activity = "giving the same search claims that are false",
     .reports = "power.json",
     .earlier_attempts = "parts/cut-*-power.json",
     .shown = SHOWN_FOR_TONIGHT},
};

void night_parts_init(night_parts *self) { *self = (night_parts){0}; }

void night_parts_clear(night_parts *self) {
    EACH (part, self)
        free(part->path);
    free(self->items);
    night_parts_init(self);
}

static char *path_of_part(const night *night, const part_kind *row, size_t index) {
    const char *command = report_kinds[row->kind].name;
    if (row->spread == ONE_IN_THE_LAST_STEP)
        return memory_format("%s/%s.json", night->path, command);
    return memory_format("%s/parts/%s-%zu.json", night->path, command, index);
}

/* Adds a part of each kind that is spread in this way. */
static void add_parts(night_parts *parts, const night *night, part_spread spread, size_t task, size_t index) {
    for (const part_kind *row = part_kinds; row < part_kinds + PART_KINDS; row++) {
        bool is_left_out = row->left_out_by && request_flag(&night->plan, row->left_out_by);
        if (row->spread == spread && !is_left_out)
            *list_push(parts) = (night_part){row, task, index, path_of_part(night, row, index)};
    }
}

void parts_list(night_parts *parts, const night *night) {
    if (!night->has_plan)
        return;
    assert(night->tasks > 0);
    for (size_t task = 0; task < night->tasks; task++)
        add_parts(parts, night, ONE_FOR_EACH_TASK, task, task);
    for (size_t eps = 0; eps < night->plan.claim_count; eps++)
        add_parts(parts, night, ONE_FOR_EACH_EPS, eps % night->tasks, eps);
    add_parts(parts, night, ONE_IN_THE_LAST_STEP, LAST_STEP, 0);
}

/* A sweep of no instances still checks all of its options. */
bool parts_check(const night *night, failure *failure) {
    SCOPED(arguments, given);
    add_sweep_options(&given, night, 0);
    arguments_set(&given, "instances", "0");
    arguments_set(&given, "threads", "1");
    request sweep = request_within(night->caller, command_of_kind(night->caller->commands, KIND_SWEEP));
    owned_report *empty = night_run(night, &sweep, &given, failure);
    if (!empty)
        return false;
    return candidate_suits(&night->plan.claims[0], failure);
}

static bool agree_on(const settings *a, const settings *b, const char *const *names, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (!setting_equals(settings_find(a, names[i]), settings_find(b, names[i])))
            return false;
    return true;
}

static bool has_claim_of_plan(const settings *used, const night *night) {
    const settings *planned = &night->plan.settings;
    return agree_on(used, planned, model_names, COUNT(model_names)) &&
           agree_on(used, planned, claim_names, COUNT(claim_names));
}

static bool is_of_another_claim(const report *report, const night *night) {
    if (report->unread) /* A mismatch must be told of, whatever its claim. */
        return false;
    switch (report->kind) {
    case KIND_SWEEP:
        return !has_claim_of_plan(&report->sweep.config, night);
    case KIND_FUZZ:
        return !has_claim_of_plan(&report->fuzz.config.settings, night);
    default: /* it does not test the night's claim */
        return false;
    }
}

bool part_has_finished(const night *night, const night_part *part) {
    SCOPED(loaded_report, loaded);
    if (!folder_load_report(night->caller, part->path, part->row->kind, &loaded))
        return false;
    if (is_of_another_claim(loaded.report, night)) {
        folder_set_aside(night->caller, part->path, "it is of another night's claim");
        return false;
    }
    return loaded.report->verdict != VERDICT_INTERRUPTED;
}

bool night_is_over(const night *night) {
    if (!night->has_plan)
        return true;
    if (!night_status(night).known)
        return false;
    SCOPED(night_parts, parts);
    parts_list(&parts, night);
    EACH (part, &parts)
        if (!part_has_finished(night, part))
            return false;
    return true;
}
