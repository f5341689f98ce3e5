#include "run/check/simulate.h"
#include "opt/optimum.h"
#include "run/check/segments.h"
#include "sim/checker.h"
#include "verify/claim.h"

bool check_wants(const request *request, const char *detail) {
    return settings_find(&request->settings, detail) && request_flag(request, detail);
}

static void list_completions(rational_list *list, const schedule *schedule, const instance *jobs) {
    for (size_t j = 0; j < jobs->jobs; j++)
        (void)list_push(list);
    for (size_t j = 0; j < jobs->jobs; j++)
        list->items[instance_row(jobs, j)] = rational_new(schedule->completion + j);
}

static bool is_flow_of(mpq_srcptr flow, const schedule *schedule, const instance *jobs) {
    SCOPED(mpq_t, sum, release);
    for (size_t j = 0; j < jobs->jobs; j++) {
        instance_release(release, jobs, j);
        mpq_add(sum, sum, schedule->completion + j);
        mpq_sub(sum, sum, release);
    }
    return mpq_equal(sum, flow);
}

static bool check_optimum(check_lp *lp, const instance *jobs, const schedule *opt, mpq_srcptr flow,
                          monitor *monitor, failure *mismatch) {
    SCOPED(optimum, optimum);
    optimum.monitor = monitor;
    bool agreed = optimum_check(&optimum, jobs, opt, OPTIMUM_THOROUGH, mismatch);
    *lp =
        (check_lp){rational_new(optimum.bound), optimum.periods, optimum.flow_periods, optimum.count_periods};
    optimum_leave_thread();
    if (agreed && !is_flow_of(flow, opt, jobs))
        return failure_set(mismatch, "the optimum's flow time is not that of its completions");
    return agreed;
}

static bool add_details(const request *request, check_details *details, const instance *jobs,
                        const outcome *outcome, const schedule *alg, const schedule *opt, failure *mismatch) {
    if (check_wants(request, "completions")) {
        details->completions = NEW(check_completions);
        list_completions(&details->completions->alg, alg, jobs);
        list_completions(&details->completions->opt, opt, jobs);
    }
    if (check_wants(request, "lp")) {
        details->lp = NEW(check_lp);
        if (!check_optimum(details->lp, jobs, opt, outcome->flow_opt, request->monitor, mismatch))
            return false;
    }
    return !details->segments || segments_end_at(details->segments, jobs, alg, opt, mismatch);
}

static bool run_with_schedules(const request *request, checker *checker, outcome *outcome,
                               check_details *details, const instance *jobs, failure *mismatch) {
    schedule alg, opt;
    schedule_init(&alg, jobs->jobs);
    schedule_init(&opt, jobs->jobs);
    checker_run_schedules(checker, outcome, jobs, &alg, &opt);
    bool agreed = false;
    if (!monitor_stopped(request->monitor))
        agreed = add_details(request, details, jobs, outcome, &alg, &opt, mismatch);
    schedule_clear(&alg);
    schedule_clear(&opt);
    return agreed;
}

bool check_simulate(const request *request, outcome *outcome, check_details *details, const instance *jobs,
                    failure *mismatch) {
    checker *checker = checker_new(request->claims);
    checker_watch(checker, request->monitor, true);
    bool agreed = true;
    if (check_wants(request, "lp") || check_wants(request, "completions") || details->segments)
        agreed = run_with_schedules(request, checker, outcome, details, jobs, mismatch);
    else
        checker_run(checker, outcome, jobs);
    checker_free(checker);
    return agreed && !monitor_stopped(request->monitor);
}
