/* Builds the parts of a ratio report that follow from its settings and its witnesses. */
#include "run/ratio/draft.h"
#include "run/search.h"

report *ratio_draft_new(request *request) {
    if (!search_suits_claims(request))
        return NULL;
    if (request->claim_count > RATIO_MOST_POLICIES)
        return request_refuse(request, "--policy: at most %d are compared at once; give fewer",
                              RATIO_MOST_POLICIES);
    if (!search_has_one_budget(request))
        return NULL;
    report *draft = request_new_report(request, VERDICT_HOLDS);
    settings_copy(&draft->ratio.config, &request->settings);
    return draft;
}

policy_bounds *ratio_draft_add_policy(report *draft, const request *request, size_t index) {
    policy_bounds *policy = index == 0 ? &draft->ratio.first : list_push(&draft->ratio.compared);
    policy->claim = claim_new_copy(&request->claims[index]);
    return policy;
}

static void set_lower_bound(policy_bounds *policy, uint64_t most_jobs) {
    if (policy->by_jobs.count == 0)
        return;
    const ratio_witness *best = &policy->by_jobs.items[policy->by_jobs.count - 1];
    policy->lower_bound = NEW(ratio_witness);
    shape_copy(&ratio_witness_shape, policy->lower_bound, best);
    policy->still_rising = (optional_flag){.known = true, .value = 2 * best->jobs > most_jobs};
}

void ratio_draft_finish(report *draft, verdict verdict, const char *mismatch) {
    ratio_result *result = &draft->ratio;
    uint64_t most_jobs = settings_count(&result->config, "jobs");
    set_lower_bound(&result->first, most_jobs);
    EACH (policy, &result->compared)
        set_lower_bound(policy, most_jobs);
    result->complete = verdict == VERDICT_HOLDS;
    result->mismatch = text_copy(mismatch);
    if (!result->complete)
        report_set_verdict(draft, verdict);
}
