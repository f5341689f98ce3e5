#include "run/tight.h"
#include "fuzz/tight.h"
#include "run/replay.h"

const char *tight_family_choice(size_t index) {
    return index < TIGHT_EITHER ? tight_family_name(index) : NULL;
}

bool tight_suits(const claim *claim, failure *failure) {
    if (claim->policy.predicts)
        return failure_set(failure, "--policy: predictions give away the sizes that tight's adversary hides; "
                                    "search such a policy with ratio and --error");
    return true;
}

static report *verify_and_report(request *request, tight *built, mpq_srcptr within, tight_family family) {
    const claim *claim = request->claims;
    SCOPED(mpq_t, goal);
    tight_goal(goal, claim->policy.eps, within);
    failure mismatch;
    bool played = family == TIGHT_ADVERSARY;
    verdict verdict = played ? tight_bound(built, claim, goal, &mismatch)
                             : tight_verify(built, claim, goal, true, &mismatch);

    report *made = request_new_report(request, verdict);
    tight_result *result = &made->tight;
    result->claim = claim_new_copy(claim);
    result->within = rational_new(within);
    result->goal = rational_new(goal);
    result->family = text_copy(tight_family_name(family));
    result->jobs = built->head.jobs;
    result->flow = flow_figures_of(&built->outcome);
    result->instance = instance_new_copy(&built->head);
    result->tail = tail_new_copy(&built->tail);
    if (played) {
        result->claim->has_bound = false;
        result->claim->has_flow_bound = false;
        result->at_least = result->tail != NULL;
    }
    if (verdict == VERDICT_MISMATCH)
        result->mismatch = text_copy(mismatch.message);
    result->counterexample = reported_counterexample_new(&built->found, claim);
    return made;
}

static tight_family family_asked(const request *request) {
    const setting *family = settings_find(&request->settings, "family");
    if (family->text)
        return option_choice(family->option, family->text);
    return policy_is_slf(&request->claims->policy) ? TIGHT_EITHER : TIGHT_ADVERSARY;
}

report *run_tight(request *request) {
    const policy *policy = &request->claims->policy;
    if (!request_text(request, "within"))
        return request_refuse(request,
                              "--within is missing; give a fraction of the bound, such as --within 1/100");
    tight_family family = family_asked(request);
    if (family != TIGHT_ADVERSARY && !policy_is_slf(policy))
        return request_refuse(request, "--family: %s is built for slf alone; leave it out, or give adversary",
                              tight_family_name(family));
    SCOPED(mpq_t, within);
    settings_exact(within, &request->settings, "within");
    SCOPED(tight, built);
    bool made = family == TIGHT_ADVERSARY
                    ? tight_play(&built, policy, within, &request->failure)
                    : tight_build(&built, &family, policy->eps, within, &request->failure);
    if (!made)
        return NULL;
    return verify_and_report(request, &built, within, family);
}

static bool tail_starts_early(const tight_result *stored) {
    if (!stored->tail)
        return false;
    SCOPED(mpq_t, last_release);
    instance_release(last_release, stored->instance, stored->instance->jobs - 1);
    return mpq_cmp(stored->tail->start, last_release) < 0;
}

report *replay_tight(request *request) {
    replay_announce(request, 1);
    replay_scope(request, "the instance, built and simulated again");
    if (tail_starts_early(&request->stored->tight))
        return request_refuse(request, "tail: it must start after the jobs of the instance");
    return run_tight(request);
}
