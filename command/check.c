/* `check`, and `shrink`, whose report is that of a check that fails. */
#include "command/deliver.h"
#include "command/figure.h"
#include "command/load.h"
#include "command/recheck.h"
#include "command/segments.h"
#include "command/source.h"
#include "draw/text.h"
#include "fuzz/predict.h"
#include "opt/optimum.h"
#include "verify/checker.h"

#include <stdlib.h>
#include <string.h>

static const option check_options[] = {
    {"lp", NULL, "check the optimum with GLPK", OPTION_FLAG, .key = "lp", .sparse = true},
    {"completions", NULL, "list each job's completion in both schedules", OPTION_FLAG, .key = "completions",
     .sparse = true},
    {"segments", NULL, "list when each job runs, and at what rate, in both schedules", OPTION_FLAG,
     .key = "segments", .sparse = true},
    {0},
};

static bool is_shrink(const request *request) { return !strcmp(request->command->name, "shrink"); }

static bool wants(const request *request, const char *detail) {
    return !is_shrink(request) && request_flag(request, detail);
}

static json_t *completions_to_json(const schedule *schedule, const instance *instance) {
    json_t *list = json_array();
    for (size_t j = 0; j < instance->jobs; j++)
        list_add(list, json_null());
    for (size_t j = 0; j < instance->jobs; j++)
        json_array_set_new(list, instance_row(instance, j), exact_to_json(schedule->completion + j));
    return list;
}

static bool is_flow_of(mpq_srcptr flow, const schedule *schedule, const instance *instance) {
    SCOPED(mpq_t, sum, release);
    for (size_t j = 0; j < instance->jobs; j++) {
        instance_release(release, instance, j);
        mpq_add(sum, sum, schedule->completion + j);
        mpq_sub(sum, sum, release);
    }
    return mpq_equal(sum, flow);
}

static bool check_optimum(json_t *details, const instance *instance, const schedule *opt, mpq_srcptr flow,
                          monitor *monitor, failure *mismatch) {
    SCOPED(optimum, optimum);
    optimum.monitor = monitor;
    bool agreed = optimum_check(&optimum, instance, opt, OPTIMUM_THOROUGH, mismatch) &&
                  (is_flow_of(flow, opt, instance) ||
                   failure_set(mismatch, "the optimum's flow time is not that of its completions"));
    object_put(details, "lp",
               json_pack("{so so so so}", "bound", exact_to_json(optimum.bound), "periods",
                         count_to_json(optimum.periods), "flow_periods", count_to_json(optimum.flow_periods),
                         "count_periods", count_to_json(optimum.count_periods)));
    optimum_leave_thread();
    return agreed;
}

/* Puts what needs the schedules themselves into `details`. */
static bool simulate(const request *request, json_t *details, outcome *outcome, const claim *claim,
                     const instance *instance, failure *mismatch) {
    checker *checker = checker_new(claim);
    checker_watch(checker, request->monitor, true);
    bool agreed = true;
    if (wants(request, "lp") || wants(request, "completions") || wants(request, "segments")) {
        schedule alg, opt;
        schedule_init(&alg, instance->jobs);
        schedule_init(&opt, instance->jobs);
        checker_run_schedules(checker, outcome, instance, &alg, &opt);
        agreed = !wants(request, "lp") || monitor_stopped(request->monitor) ||
                 check_optimum(details, instance, &opt, outcome->flow_opt, request->monitor, mismatch);
        if (wants(request, "completions"))
            object_put(details, "completions",
                       json_pack("{so so}", "alg", completions_to_json(&alg, instance), "opt",
                                 completions_to_json(&opt, instance)));
        agreed =
            agreed && (!wants(request, "segments") || monitor_stopped(request->monitor) ||
                       segments_end_at(json_object_get(details, "segments"), instance, &alg, &opt, mismatch));
        schedule_clear(&alg);
        schedule_clear(&opt);
    } else {
        checker_run(checker, outcome, instance);
    }
    checker_free(checker);
    return agreed && !monitor_stopped(request->monitor);
}

/* Without the jobs, the figures must still fit the verdict. */
static verdict restate(request *request, json_t *details, outcome *outcome, counterexample *found,
                       const claim *claim, const tail *tail) {
    const json_t *stored = request->stored;
    for (const option *option = check_options; option->key; option++)
        if (wants(request, option->name))
            recheck_adopt(details, stored, option->key);
    if (!outcome_from_json(outcome, stored, &request->failure) ||
        !recheck_counterexample(request, found, claim, json_object_get(stored, "counterexample_found"),
                                "counterexample_found"))
        return VERDICT_NONE;
    if (!found->violated && (outcome_violated(outcome, claim) ||
                             (!tail_exists(tail) && !outcome_is_possible(outcome, claim, &(failure){0})))) {
        failure_format_as(&request->failure, VERDICT_MISMATCH,
                          "its ratios break the claim or cannot be, and it has no counterexample");
        return VERDICT_NONE;
    }
    return found->violated ? VERDICT_VIOLATED : VERDICT_HOLDS;
}

static bool was_stopped(request *request) {
    if (monitor_stopped(request->monitor))
        failure_format_as(&request->failure, VERDICT_INTERRUPTED, "interrupted, so there is no report");
    return monitor_stopped(request->monitor);
}

static json_t *examine(request *request, const claim *claim, const instance *instance, const tail *tail) {
    SCOPED(mpq_t, least_alg, most_opt);
    bool bounded = instance && tail_exists(tail);
    if (bounded && !tail_bound(least_alg, most_opt, claim, instance, tail, &request->failure))
        return NULL;
    SCOPED(outcome, outcome);
    SCOPED(counterexample, found);
    found.monitor = request->monitor;
    json_auto_t *details = json_object();
    tail_put_json(details, tail);
    if (instance && wants(request, "segments") &&
        !segments_put_json(details, claim, instance, request->monitor, &request->failure))
        return was_stopped(request), NULL;
    json_t *report = NULL;
    failure mismatch;
    verdict verdict = !instance ? restate(request, details, &outcome, &found, claim, tail)
                      : simulate(request, details, &outcome, claim, instance, &mismatch)
                          ? counterexample_confirm_with(&found, claim, instance, &outcome, tail, &mismatch)
                          : VERDICT_MISMATCH;
    if (verdict != VERDICT_VIOLATED && was_stopped(request))
        return NULL;
    if (bounded)
        mpq_set(outcome.flow_alg, least_alg), mpq_set(outcome.flow_opt, most_opt);
    if (verdict == VERDICT_HOLDS && is_shrink(request)) {
        failure_format_as(
            &request->failure, request->replay ? VERDICT_MISMATCH : VERDICT_NONE,
            claim_is_empty(claim) ? "there is no claim to break; give --bound or --flow-bound"
            : bounded
                ? "neither these jobs nor their tail's bound breaks the claim, so there is nothing to "
                  "shrink; give a --flow-bound below the ratio that check prints"
                : "the claim holds on these jobs, so there is nothing to shrink; give the policy or the "
                  "bound that they break");
    } else if (verdict != VERDICT_NONE) {
        report = request_new_report(request, request->command->name, verdict);
        if (verdict == VERDICT_HOLDS && tail_exists(tail)) /* a lower bound can only refute */
            object_put(report, "verdict", json_string(MEASURED));
        claim_put_json(report, claim);
        object_put(report, "events", count_to_json(outcome.events));
        object_put(report, "flow", flow_to_json(&outcome));
        object_put(report, "local", local_to_json(&outcome));
        json_object_update(report, details);
        object_put(report, "mismatch", text_to_json(verdict == VERDICT_MISMATCH ? mismatch.message : NULL));
        if (found.violated && !request->replay) /* a counterexample is worth waiting for */
            monitor_set_salvage(request->monitor, NULL, NULL);
        report = report_if(counterexamples_put_json(request, report, &found, claim, true), report);
        if (found.violated && !request->replay && monitor_stopped(request->monitor))
            request_note(request, "interrupted while shrinking, so the counterexample may be large");
    }
    if (instance)
        recheck_scope(request, "the whole check, of %zu job%s", instance->jobs,
                      instance->jobs == 1 ? "" : "s");
    return report;
}

static bool predict(request *request, instance *jobs) {
    if (!request->claims->has_error)
        return failure_set(&request->failure, "the jobs have no predictions, so shrink has to choose them; "
                                              "give their range, such as --error 1/2,2");
    return predict_adversely(jobs, request->claims, request->monitor) ||
           (!was_stopped(request) &&
            failure_set(&request->failure,
                        "none of the predictions tried breaks the claim on these jobs, so there is nothing "
                        "to shrink; widen --error, or give the bound that they break"));
}

static json_t *run(request *request) { return source_examine(request, examine); }

static void say_ratios(FILE *stream, const json_t *report) {
    const json_t *local = json_object_get(report, "local"), *flow = json_object_get(report, "flow");
    const char *additive = object_text(report, "additive"), *flow_bound = object_text(report, "flow_bound");
    bool shifted = *additive != '0';
    char *ratio = text_of_exact(object_text(local, "ratio")),
         *time = text_of_exact(object_text(local, "time"));
    say(stream, "  local ratio  %s (bound %s%s%s): ALG holds %lld and OPT %lld at t = %s\n", ratio,
        object_text(report, "bound") ?: "none", shifted ? ", additive " : "", shifted ? additive : "",
        object_count(local, "alg"), object_count(local, "opt"), time);
    free(ratio);
    free(time);
    ratio = text_of_exact(object_text(flow, "ratio"));
    owned char *alg = text_of_exact(object_text(flow, "alg")), *opt = text_of_exact(object_text(flow, "opt"));
    bool bounded = object_flag(report, "at_least");
    const char *least = bounded ? "at least " : "";
    say(stream, "  flow ratio   %s%s (bound %s): ALG %s%s, OPT %s%s\n", least, ratio,
        flow_bound ? flow_bound : "none", least, alg, bounded ? "at most " : "", opt);
    free(ratio);
    if (!bounded)
        return;
    owned char *tail = text_of_tail(json_object_get(report, "tail"));
    say(stream, "  tail         %s\n", tail);
    say(stream, "  The tail is not simulated, so this can refute a claim, but not show that one holds.\n"
                "  All figures but the flow times are of the jobs before it.\n");
}

static void say_lp(FILE *stream, const json_t *lp) {
    owned char *bound = text_of_exact(object_text(lp, "bound"));
    say(stream, "  LP bound     %s; of %lld busy periods, GLPK covered %lld for flow and %lld for counts\n",
        bound, object_count(lp, "periods"), object_count(lp, "flow_periods"),
        object_count(lp, "count_periods"));
}

static void say_completions(FILE *stream, const json_t *completions) {
    const json_t *alg = json_object_get(completions, "alg"), *opt = json_object_get(completions, "opt");
    say(stream, "  %6s  %-20s  %s\n", "job", "ALG completes", "OPT completes");
    for (size_t j = 0; j < json_array_size(alg); j++)
        say(stream, "  %6zu  %-20s  %s\n", j + 1, json_string_value(json_array_get(alg, j)),
            json_string_value(json_array_get(opt, j)));
}

static void summarise(FILE *stream, const json_t *report) {
    say(stream, "%s: %s at eps = %s", object_text(report, "verdict"), object_text(report, "policy"),
        object_text(report, "eps"));
    say_model(stream, report);
    say(stream, ", on ");
    say_source(stream, report);
    say(stream, "\n");
    if (!strcmp(object_text(report, "command"), "check")) {
        say_ratios(stream, report);
        say_load(stream, report);
    }
    if (json_object_get(report, "lp"))
        say_lp(stream, json_object_get(report, "lp"));
    if (json_object_get(report, "completions"))
        say_completions(stream, json_object_get(report, "completions"));
    if (json_object_get(report, "segments"))
        say_segments(stream, json_object_get(report, "segments"));
    say_findings(stream, report);
}

const command command_check = {
    "check",
    "FILE",
    "Check one instance: both schedules, both claims",
    "jobs.csv --eps 1/2 --lp",
    {eps_options, check_options, figure_options, CLAIM_OPTIONS, source_options, output_options},
    .stops = STOPS_SOON,
    .reads_predictions = true,
    .run = run,
    .summarise = summarise,
    .replay = run,
    .replay_option = "input",
};

const command command_shrink = {
    "shrink",
    "FILE",
    "Make a counterexample as small as it will go",
    "jobs.csv --eps 1/2 --policy lifo",
    {eps_options, figure_options, CLAIM_OPTIONS, source_options, output_options},
    .stops = STOPS_SOON,
    .reads_predictions = true,
    .predict = predict,
    .run = run,
    .summarise = summarise,
    .replay = run,
    .replay_option = "input",
};
