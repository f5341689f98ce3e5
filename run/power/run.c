/* Searches for a counterexample to each claim of a suite, from nothing. */
#include "fuzz/shrink.h"
#include "run/power/draft.h"
#include "run/power/power.h"
#include "run/search.h"

#include <math.h>

/* With --seconds, one false claim may take this share of the time left, and one control this share of all. */
#define FALSE_CLAIM_SHARE (1.0 / 4)
#define CONTROL_SHARE (1.0 / 15)

/* However short its time, a search waits this much longer for its first instance. */
#define STARTING_SECONDS 5.0

/* The runs are for each worker. Each round has a seed of its own. */
enum { FIRST_ROUND_RUNS = 2000, SEED_STRIDE = 1 << 30 };

/* The first counterexample settles a claim, whichever worker finds it. */
static bool goes_on(void *context, const search *search) {
    if (search_has_violation(search))
        return false;
    double deadline = *(const double *)context;
    if (search->tally.instances == 0)
        deadline += STARTING_SECONDS;
    return monitor_seconds() < deadline;
}

/* A search that counts runs takes its exact steps last. So the budget goes in rounds of growing length, each
 * from the finds of those before. */
static void run_rounds(search *search, const search_plan *plan) {
    search_tally sum = {0};
    uint64_t round_runs = FIRST_ROUND_RUNS * (uint64_t)plan->workers;
    uint64_t runs_left = plan->runs;
    while (runs_left > 0 && search->fault == VERDICT_HOLDS && !monitor_stopped(plan->monitor)) {
        search->plan.runs = round_runs < runs_left ? round_runs : runs_left;
        runs_left -= search->plan.runs;
        search_run(search);
        search_tally_add(&sum, &search->tally);
        search->tally = sum;
        search->plan.seed += SEED_STRIDE;
        if (!goes_on(plan->context, search))
            return;
        round_runs *= 2;
    }
}

static double to_the_millisecond(double seconds) { return round(seconds * 1000) / 1000; }

/* `record` becomes the figures of the search. */
static verdict search_claim(counterexample *found, power_search *record, const claim *claim,
                            const search_plan *plan) {
    double started = monitor_seconds();
    search *search = search_new(claim, plan);
    run_rounds(search, plan);
    verdict verdict = search_confirm(search, found, NULL);
    *record = (power_search){
        .seconds = to_the_millisecond(monitor_seconds() - started),
        .instances = search->tally.instances,
        .estimates = search->tally.estimates,
        .jobs = search->plan.most_jobs,
        .runs = plan->runs,
        .failed = search->fault != VERDICT_HOLDS || verdict == VERDICT_MISMATCH,
    };
    if (record->failed) {
        record->fault = text_copy(search->cause.message);
        record->input = instance_new_of_candidate(&search->faulty);
    }
    search_free(search);
    return verdict;
}

static double deadline_of(const request *request, const power_claim *row, size_t claims_left) {
    if (!request_text(request, "seconds"))
        return INFINITY;
    double limit = request_seconds(request, "seconds");
    double now = monitor_seconds();
    double left = fmax(0, request->started + limit - now);
    if (row->control)
        return now + fmin(left / (double)claims_left, limit * CONTROL_SHARE);
    return now + left * FALSE_CLAIM_SHARE;
}

static void tell_progress(const request *request, const power_claim *row, size_t index, size_t count) {
    progress progress = {.done = (double)index, .total = (double)count, .unit = "claims"};
    if (row->control)
        snprintf(progress.detail, sizeof progress.detail, "now a control");
    monitor_tell(request->monitor, &progress);
}

static verdict try_claim(report *draft, request *request, const power_claim *row, const char *program,
                         double deadline) {
    SCOPED(claim, claim);
    claim_parse(&claim, &row->text, &request->failure);
    search_plan plan = search_plan_of(request);
    plan.program = program;
    plan.most_jobs = row->jobs;
    plan.runs = row->runs * (uint64_t)plan.workers;
    plan.flow_goal = !claim.has_bound;
    plan.watch = goes_on;
    plan.context = &deadline;

    SCOPED(counterexample, found, smallest);
    verdict verdict = search_claim(&found, list_push(&request->run.searches), &claim, &plan);
    shrink(&smallest, &found, &claim);
    power_draft_add(draft, row, &claim, &smallest);
    return verdict;
}

static verdict verdict_of(const report *draft, const request *request, bool engines_agreed) {
    if (!engines_agreed)
        return VERDICT_MISMATCH;
    if (monitor_stopped(request->monitor))
        return VERDICT_INTERRUPTED;
    return power_has_passed(&draft->power, &request->run) ? VERDICT_HOLDS : VERDICT_INCOMPLETE;
}

report *run_power(request *request) {
    owned char *program = worker_find_program(&request->failure);
    if (!program)
        return NULL;
    report *draft = power_draft_new(request);
    power_suite suite = power_suite_of(request);
    size_t count = power_suite_size(suite);
    bool engines_agreed = true;
    for (size_t i = 0; i < count; i++) {
        const power_claim *row = power_suite_claim(suite, i);
        double deadline = deadline_of(request, row, count - i);
        tell_progress(request, row, i, count);
        if (try_claim(draft, request, row, program, deadline) == VERDICT_MISMATCH)
            engines_agreed = false;
    }
    power_draft_finish(draft, verdict_of(draft, request, engines_agreed));
    return draft;
}
