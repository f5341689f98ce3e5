/* Searches for each policy's worst instances in turn, and keeps those that the reference engine confirms. */
#include "fuzz/search/growth.h"
#include "run/ratio/draft.h"
#include "run/ratio/ratio.h"
#include "run/search.h"

#include <math.h>

/* Of a policy's time. The rest is for shrinking and confirming. */
#define SEARCH_SHARE 0.85

static double seconds_left(const request *request) {
    return request->started + request_seconds(request, "seconds") - monitor_seconds();
}

static double worst_ratio_so_far(const search *search) {
    double worst = 0;
    for (size_t jobs = 1; jobs <= search->plan.most_jobs; jobs++)
        worst = fmax(worst, mpq_get_d(search->by_jobs[jobs].ratio));
    return worst;
}

static bool tell_progress(void *context, const search *search) {
    const request *request = context;
    progress progress = {
        .done = (double)search->tally.instances,
        .total = (double)search->plan.runs,
        .unit = "instances",
    };
    if (search->plan.runs == 0)
        progress.seconds_left = seconds_left(request);
    size_t index = (size_t)(search->judge.claim - request->claims);
    snprintf(progress.detail, sizeof progress.detail, "policy %zu of %zu: about %.4g so far", index + 1,
             request->claim_count, worst_ratio_so_far(search));
    monitor_tell(request->monitor, &progress);
    return true;
}

static search_plan plan_for(request *request, const claim *model, const char *program) {
    search_plan plan = search_plan_of(request);
    plan.program = program;
    plan.most_jobs = request_count(request, "jobs");
    plan.flow_goal = !tail_suits(model);
    plan.by_jobs = true;
    plan.runs = request_count(request, "runs");
    plan.watch = tell_progress;
    plan.context = request;
    return plan;
}

/* The policies that are left share the time that is left. */
static void run_search(search *search, const request *request, size_t policies_left) {
    double deadline = monitor_seconds() + seconds_left(request) / (double)policies_left * SEARCH_SHARE;
    if (!request_flag(request, "no-seeds"))
        search_offer_seeds(search);
    search->plan.seconds = deadline - monitor_seconds();
    search_run(search);
}

static void add_witness(void *context, const growth_row *row) {
    policy_bounds *policy = context;
    *list_push(&policy->by_jobs) = ratio_witness_of(&row->instance, &row->tail, row->ratio);
}

static verdict confirm_witnesses(policy_bounds *policy, search *search, const request *request) {
    SCOPED(counterexample, none);
    verdict verdict = search_confirm(search, &none, NULL);
    if (search->fault != VERDICT_HOLDS)
        request_note(request, "with %s, %s", policy->claim->policy.text, search->cause.message);
    if (verdict == VERDICT_MISMATCH)
        return verdict;
    if (!growth_list(search, add_witness, policy, &search->cause))
        return VERDICT_MISMATCH;
    if (verdict == VERDICT_HOLDS && policy->by_jobs.count == 0)
        return VERDICT_INCOMPLETE;
    return verdict;
}

/* After a mismatch, `cause` has its words. */
static verdict search_policy(policy_bounds *policy, request *request, size_t index, const char *program,
                             failure *cause) {
    const claim *model = &request->claims[index];
    search_plan plan = plan_for(request, model, program);
    search *search = search_new(model, &plan);
    run_search(search, request, request->claim_count - index);
    verdict verdict = confirm_witnesses(policy, search, request);
    count_list_add(&request->run.instances, search->tally.instances);
    *cause = search->cause;
    search_free(search);
    return verdict;
}

report *run_ratio(request *request) {
    owned_report *draft = ratio_draft_new(request);
    if (!draft)
        return NULL;
    owned char *program = worker_find_program(&request->failure);
    if (!program)
        return NULL;

    /* After a search that did not end well, the later policies are listed without witnesses. */
    verdict verdict = VERDICT_HOLDS;
    failure cause = {0};
    for (size_t i = 0; i < request->claim_count; i++) {
        policy_bounds *policy = ratio_draft_add_policy(draft, request, i);
        if (verdict == VERDICT_HOLDS)
            verdict = search_policy(policy, request, i, program, &cause);
    }
    ratio_draft_finish(draft, verdict, verdict == VERDICT_MISMATCH ? cause.message : NULL);
    return report_take(&draft);
}
