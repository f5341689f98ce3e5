/* A lower bound on the competitive ratio of each policy: a search with no claim, and its confirmed records.
 */
#include "command/deliver.h"
#include "command/figure.h"
#include "command/fuzz/fuzzing.h"
#include "command/recheck.h"
#include "command/source.h"
#include "draw/page/bounds.h"
#include "draw/text.h"
#include "fuzz/search/growth.h"

#include <math.h>
#include <string.h>

/* Of a policy's time. The rest is for shrinking and confirming. */
#define SEARCH_SHARE 0.85

enum { BAR_WIDTH = 40, MOST_LINE = 600 };

static const option ratio_options[] = {
    {"policy", "P", "rank rules, scaled:C or a name; give it again to compare policies", OPTION_TEXT,
     .key = "policies", .usual = "slf", .choice = policy_name, .repeats = true},
    {"jobs", "MAX", "the most jobs in a witness, without its tail", OPTION_COUNT, .key = "jobs",
     .usual = "64", .least = 1, .most = CANDIDATE_MOST_JOBS},
    {"seconds", "S", "the time for all policies together", OPTION_SECONDS, .key = "milliseconds",
     .usual = "10", .unless = "runs"},
    {"runs", "N", "instead, check N instances for each policy; such a search repeats", OPTION_COUNT,
     .key = "runs", .least = 1, .most = INT64_MAX / 2},
    {"no-seeds", NULL, "do not start from the built-in families; the adversary still plays", OPTION_FLAG,
     .key = "seeds"},
    {0},
};

static void add_row(void *rows, const growth_row *row) {
    list_add(rows, json_pack("{so so sb so so}", "jobs", count_to_json(row->instance.jobs), "ratio",
                             exact_to_json(row->ratio), "at_least", tail_exists(&row->tail), "instance",
                             instance_to_json(&row->instance), "tail", tail_to_json(&row->tail)));
}

/* The first policy's keys are the report's own. */
static void put_policy(json_t *report, const request *request, size_t index, json_t *rows) {
    json_t *part = index ? json_object() : report, *best = json_array_get(rows, json_array_size(rows) - 1);
    if (index)
        list_add(json_object_get(report, "compared"), part);
    claim_put_json(part, &request->claims[index]);
    object_put(part, "lower_bound", best ? json_deep_copy(best) : json_null());
    bool late = 2 * (uint64_t)object_count(best, "jobs") > request_count(request, "jobs");
    object_put(part, "still_rising", best ? json_boolean(late) : json_null());
    object_put(part, "by_jobs", json_incref(rows));
    if (!index)
        object_put(report, "compared", json_array());
}

static void conclude(json_t *report, verdict verdict, const char *mismatch) {
    if (verdict)
        report_set_verdict(report, verdict);
    object_put(report, "complete", json_boolean(!verdict));
    object_put(report, "mismatch", text_to_json(mismatch));
}

/* Also refuses what no search can do. */
static json_t *begin_report(request *request) {
    failure *failure = &request->failure;
    for (size_t i = 0; i < request->claim_count; i++)
        if (!candidate_suits(&request->claims[i], failure))
            return NULL;
    if (request->claim_count > BOUNDS_MOST_POLICIES) {
        failure_format(failure, "--policy: at most %d are compared at once; give fewer",
                       BOUNDS_MOST_POLICIES);
    } else if (!request_count(request, "runs") == !request_count(request, "seconds")) {
        failure_format(failure, "--seconds and --runs each set the budget; give one of them");
    } else {
        json_t *report = request_new_report(request, "ratio", VERDICT_HOLDS);
        request_put_options(request, report);
        return report;
    }
    return NULL;
}

static bool watch(void *context, const search *search) {
    const request *request = context;
    double worst = 0, left = request->started + request_seconds(request, "seconds") - monitor_seconds();
    for (size_t jobs = 1; jobs <= search->plan.most_jobs; jobs++)
        worst = fmax(worst, mpq_get_d(search->by_jobs[jobs].ratio));
    progress progress = {.done = (double)search->tally.instances,
                         .total = (double)search->plan.runs,
                         .unit = "instances",
                         .seconds_left = search->plan.runs ? 0 : left};
    snprintf(progress.detail, sizeof progress.detail, "policy %zu of %zu: about %.4g so far",
             (size_t)(search->judge.claim - request->claims) + 1, request->claim_count, worst);
    monitor_tell(request->monitor, &progress);
    return true;
}

static verdict search_for(json_t *rows, request *request, size_t index, const char *program, failure *cause) {
    const claim *model = &request->claims[index];
    search *search = search_new(model, &(search_plan){.program = program,
                                                      .most_jobs = request_count(request, "jobs"),
                                                      .flow_goal = !tail_suits(model),
                                                      .by_jobs = true,
                                                      .workers = request->threads,
                                                      .seed = request_count(request, "seed"),
                                                      .runs = request_count(request, "runs"),
                                                      .monitor = request->monitor,
                                                      .watch = watch,
                                                      .context = request});
    double now = monitor_seconds(), left = request->started + request_seconds(request, "seconds") - now;
    if (!request_flag(request, "no-seeds"))
        search_offer_seeds(search);
    search->plan.seconds =
        now + left / (double)(request->claim_count - index) * SEARCH_SHARE - monitor_seconds();
    search_run(search);
    SCOPED(counterexample, none);
    verdict verdict = search_confirm(search, &none, NULL);
    if (search->fault)
        request_note(request, "with %s, %s", model->policy.text, search->cause.message);
    if (verdict != VERDICT_MISMATCH && !growth_list(search, add_row, rows, &search->cause))
        verdict = VERDICT_MISMATCH;
    list_add(json_object_get(request->run, "instances"), count_to_json(search->tally.instances));
    *cause = search->cause;
    search_free(search);
    return verdict || json_array_size(rows) ? verdict : VERDICT_INCOMPLETE;
}

static json_t *run(request *request) {
    json_t *report = begin_report(request);
    owned char *program = report ? worker_find_program(&request->failure) : NULL;
    if (!program)
        return report_if(false, report);
    object_put(request->run, "instances", json_array());
    verdict verdict = VERDICT_HOLDS;
    failure cause = {0};
    for (size_t i = 0; i < request->claim_count; i++) {
        json_auto_t *rows = json_array();
        verdict = verdict ?: search_for(rows, request, i, program, &cause);
        put_policy(report, request, i, rows);
    }
    conclude(report, verdict, verdict == VERDICT_MISMATCH ? cause.message : NULL);
    return report;
}

static bool recheck_rows(json_t *rows, request *request, const claim *model, const json_t *stored) {
    failure *failure = &request->failure;
    SCOPED(mpq_t, last);
    for (size_t i = 0, jobs = 0; i < json_array_size(stored) && !monitor_stopped(request->monitor); i++) {
        const json_t *given = json_array_get(stored, i);
        SCOPED(growth_row, row);
        bool sound = instance_from_json(&row.instance, json_object_get(given, "instance"), failure) &&
                     tail_from_json(&row.tail, json_object_get(given, "tail"), failure) &&
                     (row.instance.jobs <= request_count(request, "jobs") ||
                      failure_set(failure, "it has more jobs than config.jobs allows")) &&
                     growth_row_measure(&row, model, failure) &&
                     ((row.instance.jobs > jobs && mpq_cmp(row.ratio, last) > 0) ||
                      failure_set(failure, "its jobs and its ratio must be above those of the row before"));
        if (!sound) {
            failure_prepend(failure, "by_jobs[%zu] of %.60s: ", i, model->policy.text);
            failure->verdict = VERDICT_MISMATCH;
            return false;
        }
        jobs = row.instance.jobs, mpq_set(last, row.ratio);
        add_row(rows, &row);
    }
    return true;
}

static json_t *run_again(request *request) {
    json_t *fresh = begin_report(request);
    bool sound = fresh, complete = object_flag(request->stored, "complete");
    size_t witnesses = 0;
    for (size_t i = 0; sound && i < request->claim_count; i++) {
        json_auto_t *rows = json_array();
        sound = recheck_rows(rows, request, &request->claims[i],
                             json_object_get(bounds_of_policy(request->stored, i), "by_jobs"));
        put_policy(fresh, request, i, rows);
        complete &= json_array_size(rows) > 0, witnesses += json_array_size(rows);
    }
    if (!sound)
        return report_if(false, fresh);
    bool stopped = report_verdict(request->stored) == VERDICT_INTERRUPTED;
    conclude(fresh, complete ? VERDICT_HOLDS : stopped ? VERDICT_INTERRUPTED : VERDICT_INCOMPLETE, NULL);
    recheck_trust(request, "complete by_jobs.length config.jobs config.seeds config.seed config.workers");
    recheck_trust(request, request_count(request, "runs") ? "config.runs" : "config.milliseconds");
    if (request->claim_count > 1)
        recheck_trust(request, "compared[].by_jobs.length");
    if (!complete)
        recheck_trust(request, "verdict");
    recheck_scope(request, "the %zu stored witnesses, but not the search itself", witnesses);
    return fresh;
}

static void say_bar(FILE *stream, const json_t *row, double most) {
    const char *ratio = object_text(row, "ratio");
    say(stream, "%9s  ", bounds_rounded(ratio).text);
    for (long i = lround(BAR_WIDTH * text_to_double(ratio) / most); i > 0; i--)
        fputc('#', stream);
}

static bool say_witness(FILE *stream, const json_t *part, const json_t *row, const char *title) {
    owned char *command = text_witness_command(part, row);
    if (strlen(command) > MOST_LINE)
        return false;
    say(stream, "  %s, with %s%s:\n    %s\n", title,
        label_plural((double)object_count(row, "jobs"), "job").text,
        object_flag(row, "at_least") ? " and a tail" : "", command);
    return true;
}

static void say_policy(FILE *stream, const json_t *report, const json_t *part, double most) {
    const json_t *best = json_object_get(part, "lower_bound"), *rows = json_object_get(part, "by_jobs");
    say(stream, "%s at eps = %s", object_text(part, "policy"), object_text(part, "eps"));
    say_model(stream, part);
    if (!json_is_object(best)) {
        say(stream, ": no bound was confirmed\n");
        return;
    }
    say(stream, ": the competitive ratio is at least %s\n  %5s %9s\n",
        bounds_rounded(object_text(best, "ratio")).text, "jobs", "at least");
    for (size_t i = 0; i < json_array_size(rows); i++) {
        say(stream, "  %5lld ", object_count(json_array_get(rows, i), "jobs"));
        say_bar(stream, json_array_get(rows, i), most);
        say(stream, "\n");
    }
    say(stream, "  %s\n", bounds_trend(report, part).text);
    if (say_witness(stream, part, best, "The witness"))
        return;
    say(stream, "  The witness is long. The JSON report lists it, and check reads that file.\n");
    for (size_t i = json_array_size(rows); i--;) {
        const json_t *row = json_array_get(rows, i);
        if (say_witness(
                stream, part, row,
                label_format("A shorter one gives %s", bounds_rounded(object_text(row, "ratio")).text).text))
            return;
    }
}

static void summarise(FILE *stream, const json_t *report) {
    double most = bounds_greatest(report);
    bool several = bounds_of_policy(report, 1);
    const json_t *part;
    say(stream, "%s: ", object_text(report, "verdict"));
    if (several)
        say(stream, "lower bounds on the competitive ratio\n");
    for (size_t i = 0; several && (part = bounds_of_policy(report, i)); i++) {
        say(stream, "  %-24s", label_cut(object_text(part, "policy"), 24).text);
        if (object_has(part, "lower_bound"))
            say_bar(stream, json_object_get(part, "lower_bound"), most);
        say(stream, "%s\n", object_flag(part, "still_rising") ? " and rising" : "");
    }
    for (size_t i = 0; (part = bounds_of_policy(report, i)); i++) {
        say(stream, "%s", several ? "\n" : "");
        say_policy(stream, report, part, most);
    }
    say_findings(stream, report);
    say(stream, "%s\n", bounds_caveat(report));
}

const command command_ratio = {
    "ratio",
    "",
    "Find a lower bound on a policy's competitive ratio",
    "--eps 1/2 --policy scaled:11/10 --jobs 32",
    {eps_options, ratio_options, model_options, search_options, workers_options, figure_options,
     output_options},
    .settings = "config",
    .stops = STOPS_AFTER_SAVING,
    .run = run,
    .summarise = summarise,
    .replay = run_again,
};
