#include "command/fuzz/power.h"
#include "base/memory.h"
#include "command/deliver.h"
#include "command/fuzz/fuzzing.h"
#include "command/recheck.h"
#include "command/source.h"
#include "fuzz/shrink.h"

#include <math.h>

/* Of --seconds: the most for one false claim, of what is left, and for one control, of the whole. */
#define FALSE_CLAIM_SHARE (1.0 / 4)
#define CONTROL_SHARE (1.0 / 15)

/* However short its time, a search waits this much longer for its first instance. */
#define STARTING_SECONDS 5.0

enum { FIRST_ROUND = 2000, SEED_STRIDE = 1 << 30 };

static const char *suite_name(size_t index) {
    static const char *const names[SUITES] = {"default", "theorems", "basic"};
    return index < SUITES ? names[index] : NULL;
}

static const option power_options[] = {
    {"suite", "NAME", "the claims to try (default: default)", OPTION_CHOICE, .key = "suite", .sparse = true,
     .choice = suite_name},
    {"seconds", "S", "a limit on the time for all claims together; each has a budget of runs", OPTION_SECONDS,
     .key = "milliseconds"},
    {0},
};

static power_suite suite_of(const request *request) {
    const char *name = request_text(request, "suite");
    return name ? option_choice(power_options, name) : request->stored ? SUITE_BASIC : SUITE_DEFAULT;
}

static size_t suite_size(power_suite suite) {
    size_t size = 0;
    for (size_t i = 0; i < power_claim_count; i++)
        size += power_suite_has(suite, &power_claims[i]);
    return size;
}

/* The first counterexample settles a claim, whichever worker finds it. */
static bool goes_on(void *deadline, const search *search) {
    return !search_has_fallen(search) &&
           monitor_seconds() < *(double *)deadline + (search->tally.instances ? 0 : STARTING_SECONDS);
}

/* A search that counts runs takes its exact steps last. So the budget goes in rounds of growing length,
 * each from the finds of those before. */
static void run_rounds(search *search, const search_plan *plan) {
    search_tally sum = {0};
    uint64_t runs = FIRST_ROUND * (uint64_t)plan->workers;
    for (uint64_t left = plan->runs; left && !search->fault && !monitor_stopped(plan->monitor); runs *= 2) {
        left -= search->plan.runs = runs < left ? runs : left;
        search_run(search);
        search_tally_add(&sum, &search->tally);
        search->tally = sum;
        search->plan.seed += SEED_STRIDE;
        if (!goes_on(plan->context, search))
            break;
    }
}

/* Searches from nothing, and appends its figures to `searches`. */
static verdict search_for(counterexample *smallest, const claim *claim, const search_plan *plan,
                          json_t *searches) {
    SCOPED(counterexample, found);
    double started = monitor_seconds();
    search *search = search_new(claim, plan);
    run_rounds(search, plan);
    verdict verdict = search_confirm(search, &found, NULL);
    json_t *attempt = json_pack("{sf so so}", "seconds", round((monitor_seconds() - started) * 1000) / 1000,
                                "instances", count_to_json(search->tally.instances), "estimates",
                                count_to_json(search->tally.estimates));
    object_put(attempt, "jobs", count_to_json(search->plan.most_jobs));
    object_put(attempt, "runs", count_to_json(plan->runs));
    if (search->fault || verdict == VERDICT_MISMATCH) {
        object_put(attempt, "fault", json_string(search->cause.message));
        object_put(attempt, "input", search->faulty.jobs ? candidate_to_json(&search->faulty) : json_null());
    }
    list_add(searches, attempt);
    search_free(search);
    shrink(smallest, &found, claim);
    return verdict;
}

/* Finds the counterexample to one claim, by a search or in the stored report. */
static verdict try_claim(request *request, counterexample *smallest, const claim *claim,
                         const power_claim *row, size_t index, search_plan plan) {
    if (request->replay) {
        const json_t *stored = json_array_get(json_object_get(request->stored, "claims"), index);
        owned char *place = memory_format("claims[%zu].counterexample", index);
        bool read = recheck_counterexample(request, smallest, claim,
                                           json_object_get(stored, "counterexample"), place);
        return read ? VERDICT_HOLDS : VERDICT_NONE;
    }
    size_t count = suite_size(suite_of(request));
    double limit = request_text(request, "seconds") ? request_seconds(request, "seconds") : INFINITY;
    double now = monitor_seconds(), left = request->started + limit - now;
    double deadline = now + fmax(0, row->control ? fmin(left / (double)(count - index), limit * CONTROL_SHARE)
                                                 : left * FALSE_CLAIM_SHARE);
    plan.most_jobs = row->jobs, plan.runs = row->runs * (uint64_t)plan.workers;
    plan.flow_goal = !claim->has_bound;
    plan.watch = goes_on, plan.context = &deadline;
    progress progress = {.done = (double)index, .total = (double)count, .unit = "claims"};
    snprintf(progress.detail, sizeof progress.detail, "%s", row->control ? "now a control" : "");
    monitor_tell(request->monitor, &progress);
    return search_for(smallest, claim, &plan, json_object_get(request->run, "searches"));
}

/* Each false claim must fall, and each control stand after a real search. `searches` may be absent. */
static bool put_totals(json_t *report, const json_t *claims, const json_t *searches) {
    size_t false_claims = 0, refuted = 0, controls_refuted = 0, failed_searches = 0;
    for (size_t i = 0; i < json_array_size(claims); i++) {
        const json_t *attempt = json_array_get(searches, i);
        bool control = object_flag(json_array_get(claims, i), "control");
        false_claims += !control;
        *(control ? &controls_refuted : &refuted) += object_flag(json_array_get(claims, i), "refuted");
        failed_searches +=
            object_text(attempt, "fault") || (attempt && control && !object_count(attempt, "instances"));
    }
    object_put(report, "false_claims", count_to_json(false_claims));
    object_put(report, "refuted", count_to_json(refuted));
    object_put(report, "controls", count_to_json(json_array_size(claims) - false_claims));
    object_put(report, "controls_refuted", count_to_json(controls_refuted));
    return refuted == false_claims && !controls_refuted && !failed_searches;
}

/* `stopped` and `agreed` are all of the verdict that the claims do not show. */
static json_t *power_report(const request *request, json_t *claims, const json_t *searches, bool stopped,
                            bool agreed) {
    json_t *report = report_new("power", VERDICT_HOLDS);
    request_put_options(request, report);
    if (!request->stored)
        object_put(json_object_get(report, "config"), "suite", json_string(suite_name(suite_of(request))));
    bool passed = put_totals(report, claims, searches);
    report_set_verdict(report, !agreed   ? VERDICT_MISMATCH
                               : stopped ? VERDICT_INTERRUPTED
                               : passed  ? VERDICT_HOLDS
                                         : VERDICT_INCOMPLETE);
    object_put(report, "claims", json_incref(claims));
    report_put_digest(report);
    return report;
}

static json_t *try_claims(request *request, const search_plan *plan) {
    json_auto_t *claims = json_array();
    bool read = true, agreed = true;
    for (const power_claim *row = power_claims; read && row < power_claims + power_claim_count; row++) {
        if (!power_suite_has(suite_of(request), row))
            continue;
        SCOPED(claim, claim);
        SCOPED(counterexample, smallest);
        claim_parse(&claim, &row->text, &request->failure);
        verdict verdict = try_claim(request, &smallest, &claim, row, json_array_size(claims), *plan);
        read = verdict != VERDICT_NONE, agreed &= verdict != VERDICT_MISMATCH;
        json_t *result = json_object();
        claim_put_json(result, &claim);
        object_put(result, "control", json_boolean(row->control));
        object_put(result, "refuted", json_boolean(smallest.violated != NEITHER));
        object_put(result, "counterexample", counterexample_to_json(&smallest, &claim));
        list_add(claims, result);
    }
    const json_t *run = request->stored ? json_object_get(request->stored, "run") : request->run;
    bool stopped = request->stored ? report_verdict(request->stored) == VERDICT_INTERRUPTED
                                   : monitor_stopped(request->monitor);
    return read ? power_report(request, claims, json_object_get(run, "searches"), stopped, agreed) : NULL;
}

static json_t *run(request *request) {
    owned char *program = worker_find_program(&request->failure);
    search_plan plan = {.program = program,
                        .workers = request->threads,
                        .seed = request_count(request, "seed"),
                        .monitor = request->monitor};
    object_put(request->run, "searches", json_array());
    return program ? try_claims(request, &plan) : NULL;
}

static json_t *run_again(request *request) {
    json_t *fresh = try_claims(request, &(search_plan){0});
    recheck_trust(request, "config.seed config.workers config.milliseconds controls_refuted");
    if (report_verdict(fresh) != VERDICT_HOLDS)
        recheck_trust(request, "verdict");
    recheck_scope(request, "the %lld stored counterexamples, but not the searches",
                  object_count(fresh, "refuted") + object_count(fresh, "controls_refuted"));
    return fresh;
}

static void say_claim(FILE *stream, const json_t *claim, const json_t *attempt) {
    const json_t *counterexample = json_object_get(claim, "counterexample");
    const char *flow_bound = object_text(claim, "flow_bound");
    bool control = object_flag(claim, "control"), refuted = json_is_object(counterexample);
    say(stream, "  %-5s %-21s %-6s %-9s %-11s %7.2f  ", object_text(claim, "eps"),
        object_text(claim, "policy"), object_text(claim, "bound") ?: "none", object_text(claim, "additive"),
        flow_bound ? flow_bound : "none", json_number_value(json_object_get(attempt, "seconds")));
    if (object_text(attempt, "fault"))
        say(stream, "FAILED: %s", object_text(attempt, "fault"));
    else if (refuted)
        say(stream, "%s with %zu jobs%s", control ? "CONTROL REFUTED" : "refuted",
            json_array_size(json_object_get(counterexample, "instance")),
            object_flag(counterexample, "at_least") ? " and a tail" : "");
    else
        say(stream, "%s",
            !object_count(attempt, "instances") ? "NOT TRIED"
            : control                           ? "control stands"
                                                : "NOT REFUTED");
    if (json_object_get(claim, "speed") || json_object_get(claim, "batch") || json_object_get(claim, "error"))
        say(stream, ",");
    say_model(stream, claim);
    say(stream, "\n");
    if (control)
        say_counterexample(stream, "Counterexample", counterexample);
}

static void summarise(FILE *stream, const json_t *report) {
    const json_t *claims = json_object_get(report, "claims");
    const json_t *searches = json_object_get(json_object_get(report, "run"), "searches");
    say(stream, "  %-5s %-21s %-6s %-9s %-11s %7s\n", "eps", "policy", "bound", "additive", "flow bound",
        "seconds");
    for (size_t i = 0; i < json_array_size(claims); i++)
        say_claim(stream, json_array_get(claims, i), json_array_get(searches, i));
    say(stream, "%s: %lld of %lld controls fell; refuted %lld of %lld false claims\n",
        object_text(report, "verdict"), object_count(report, "controls_refuted"),
        object_count(report, "controls"), object_count(report, "refuted"),
        object_count(report, "false_claims"));
}

const command command_power = {
    "power",
    "",
    "Show that the search refutes claims that are nearly true",
    "--suite theorems --out power.json",
    {power_options, search_options, workers_options, output_options},
    .settings = "config",
    .stops = STOPS_AFTER_SAVING,
    .run = run,
    .summarise = summarise,
    .replay = run_again,
};
