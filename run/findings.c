#include "run/findings.h"
#include "fuzz/shrink.h"
#include "run/replay.h"
#include "sim/checker.h"
#include "verify/claim.h"

static void simulate(const request *request, counterexample *found, const claim *claim) {
    if (request->replay->depth != REPLAY_IMPLIED) {
        outcome_of_reference(&found->outcome, claim, &found->instance);
        return;
    }
    checker *checker = checker_new(claim);
    checker_run(checker, &found->outcome, &found->instance);
    checker_free(checker);
}

/* The flow times become the tail's bounds. */
static bool apply_tail(counterexample *found, const claim *claim, const tail *tail, failure *failure) {
    outcome *outcome = &found->outcome;
    tail_copy(&found->tail, tail);
    if (outcome_violated(outcome, claim) != NEITHER)
        return failure_mismatch(failure, "it has a tail, though its jobs break the claim alone");
    if (!tail_bound(outcome->flow_alg, outcome->flow_opt, claim, &found->instance, tail, failure))
        return failure_mismatch(failure, "its tail does not apply to its jobs");
    return true;
}

static bool recheck(request *request, counterexample *found, const claim *claim,
                    const reported_counterexample *stored) {
    failure *failure = &request->failure;
    instance_copy(&found->instance, stored->instance);
    if (!claim_admits(claim, &found->instance, failure))
        return false;
    simulate(request, found, claim);
    if (stored->at_least && stored->tail && !apply_tail(found, claim, stored->tail, failure))
        return false;
    found->violated = outcome_violated(&found->outcome, claim);
    if (found->violated == NEITHER)
        return failure_mismatch(failure, "its jobs do not break the claim");
    return true;
}

bool findings_recheck_counterexample(request *request, counterexample *found, const claim *claim,
                                     const reported_counterexample *stored, const char *place) {
    if (stored && !recheck(request, found, claim, stored))
        return failure_prefix(&request->failure, "%s: ", place);
    return true;
}

/* The first release thinned out only SLF's counterexamples, and its reports still stand. */
static bool was_stored_unthinned(const counterexample *found, const reported_findings *stored) {
    if (!stored || !stored->counterexample_found)
        return false;
    size_t before = found->unthinned.jobs;
    return before > found->instance.jobs && before == stored->counterexample_found->instance->jobs;
}

static void restore_unthinned(counterexample *restored, const counterexample *found, const claim *claim) {
    instance_slice(&restored->instance, &found->unthinned, 0, found->unthinned.jobs);
    outcome_of_reference(&restored->outcome, claim, &restored->instance);
    restored->violated = outcome_violated(&restored->outcome, claim);
}

bool findings_fill(request *request, reported_findings *findings, const counterexample *found,
                   const claim *claim, const reported_findings *stored, bool shrinks) {
    if (found->violated == NEITHER)
        return true;
    SCOPED(counterexample, restored, smallest);
    if (was_stored_unthinned(found, stored)) {
        restore_unthinned(&restored, found, claim);
        found = &restored;
    }
    if (request->replay) {
        assert(stored);
        if (!findings_recheck_counterexample(request, &smallest, claim, stored->counterexample,
                                             "counterexample"))
            return false;
    } else if (shrinks) {
        shrink(&smallest, found, claim);
    }
    findings->counterexample =
        reported_counterexample_new(smallest.violated == NEITHER ? found : &smallest, claim);
    findings->counterexample_found = reported_counterexample_new(found, claim);
    return true;
}

bool findings_recheck_lemma(failed_lemma *failed, const claim *claim, const audit_tally *tally,
                            const reported_lemma *stored, failure *failure) {
    if (!stored && audit_tally_has_failure(tally))
        return failure_mismatch(failure, "a lemma fails, and failed_lemma is empty");
    if (!stored)
        return true;
    if (!claim_admits(claim, stored->instance, failure))
        return failure_prefix(failure, "failed_lemma: ");
    audit_target(&(audit_tally){0}, failed, claim, stored->instance, stored->target->value, NULL, NULL, NULL);
    return true;
}
