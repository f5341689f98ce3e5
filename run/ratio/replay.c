/* Replays a report of `ratio`: the reference engine measures each stored witness again. */
#include "run/replay.h"
#include "fuzz/search/growth.h"
#include "run/ratio/draft.h"
#include "run/ratio/ratio.h"

/* Whether a witness has more jobs and a greater ratio than the policy's last. */
static bool is_a_step_up(const policy_bounds *policy, const growth_row *row) {
    if (policy->by_jobs.count == 0)
        return mpq_sgn(row->ratio) > 0;
    const ratio_witness *last = &policy->by_jobs.items[policy->by_jobs.count - 1];
    return row->instance.jobs > last->jobs && mpq_cmp(row->ratio, last->ratio->value) > 0;
}

static bool recheck_witness(policy_bounds *fresh, const ratio_witness *stored, request *request) {
    failure *failure = &request->failure;
    if (stored->instance->jobs > request_count(request, "jobs"))
        return failure_set(failure, "it has more jobs than config.jobs allows");
    SCOPED(growth_row, row);
    instance_copy(&row.instance, stored->instance);
    if (stored->tail)
        tail_copy(&row.tail, stored->tail);
    if (!growth_row_measure(&row, fresh->claim, failure))
        return false;
    if (!is_a_step_up(fresh, &row))
        return failure_set(failure, "its jobs and its ratio must be above those of the row before");
    *list_push(&fresh->by_jobs) = ratio_witness_of(stored->instance, stored->tail, row.ratio);
    return true;
}

static bool recheck_policy(policy_bounds *fresh, const policy_bounds *stored, request *request) {
    for (size_t i = 0; i < stored->by_jobs.count && !monitor_stopped(request->monitor); i++) {
        if (!recheck_witness(fresh, &stored->by_jobs.items[i], request)) {
            request->failure.verdict = VERDICT_MISMATCH;
            return failure_prefix(&request->failure, "by_jobs[%zu] of %.60s: ", i, fresh->claim->policy.text);
        }
    }
    return true;
}

static bool each_policy_has_a_witness(const ratio_result *result) {
    for (size_t i = 0; i < ratio_policy_count(result); i++)
        if (ratio_policy(result, i)->by_jobs.count == 0)
            return false;
    return true;
}

static verdict verdict_of(const ratio_result *fresh, const report *stored) {
    if (stored->ratio.complete && each_policy_has_a_witness(fresh))
        return VERDICT_HOLDS;
    return stored->verdict == VERDICT_INTERRUPTED ? VERDICT_INTERRUPTED : VERDICT_INCOMPLETE;
}

static void state_scope(const request *request, const ratio_result *fresh) {
    replay_trust(request, "complete by_jobs.length config.jobs config.seeds config.seed config.workers");
    replay_trust(request, request_count(request, "runs") > 0 ? "config.runs" : "config.milliseconds");
    if (fresh->compared.count > 0)
        replay_trust(request, "compared[].by_jobs.length");
    if (!fresh->complete)
        replay_trust(request, "verdict");
    size_t witnesses = 0;
    for (size_t i = 0; i < ratio_policy_count(fresh); i++)
        witnesses += ratio_policy(fresh, i)->by_jobs.count;
    replay_scope(request, "the %zu stored witnesses, but not the search itself", witnesses);
}

report *replay_ratio(request *request) {
    owned_report *fresh = ratio_draft_new(request);
    if (!fresh)
        return NULL;
    for (size_t i = 0; i < request->claim_count; i++) {
        policy_bounds *policy = ratio_draft_add_policy(fresh, request, i);
        const policy_bounds *stored = ratio_policy(&request->stored->ratio, i);
        if (stored && !recheck_policy(policy, stored, request))
            return NULL;
    }
    ratio_draft_finish(fresh, verdict_of(&fresh->ratio, request->stored), NULL);
    state_scope(request, &fresh->ratio);
    return report_take(&fresh);
}
