/* The verdict of a search. Nothing that it found counts until it has been checked again here. */
#include "fuzz/search/search.h"

static verdict confirm_candidate(const search *self, const candidate *violation, counterexample *found,
                                 failure *mismatch) {
    SCOPED(instance, jobs);
    SCOPED(outcome, outcome);
    candidate_to_instance(&jobs, violation);
    checker_run(self->judge.checker, &outcome, &jobs);
    return counterexample_confirm(found, self->judge.claim, &jobs, &outcome, mismatch);
}

static verdict confirm_exact_violation(const search *self, counterexample *found, failure *mismatch) {
    verdict verdict = counterexample_confirm_tail(found, self->judge.claim, &self->exact_violation, mismatch);
    if (verdict != VERDICT_HOLDS)
        return verdict;
    failure_format(mismatch, "a violation does not stand when it is checked again");
    return VERDICT_MISMATCH;
}

verdict search_confirm_violation(const search *self, counterexample *found, failure *mismatch) {
    const candidate *violation = self->archive->best[NICHE_VIOLATION];
    if (violation != NULL)
        return confirm_candidate(self, violation, found, mismatch);
    return confirm_exact_violation(self, found, mismatch);
}

static bool lemma_fails_again(search *self, failed_lemma *failed) {
    judge *judge = &self->judge;
    audit_tally unused = {0};
    judge_check(judge, &self->unproved);
    return audit_instance(&unused, failed, judge->claim, &judge->instance, NULL) != VERDICT_HOLDS;
}

static verdict confirm_finds(search *self, counterexample *found, failed_lemma *failed) {
    bool lemma_failed = self->unproved.jobs > 0;
    if (lemma_failed && !lemma_fails_again(self, failed)) {
        failure_format(&self->cause, "a lemma that failed in a worker holds when it is checked again");
        return VERDICT_MISMATCH;
    }
    if (search_has_violation(self))
        return search_confirm_violation(self, found, &self->cause);
    return lemma_failed ? VERDICT_VIOLATED : VERDICT_HOLDS;
}

/* A mismatch outranks all else. A confirmed violation stands even if the search was cut short. */
verdict search_confirm(search *self, counterexample *found, failed_lemma *failed) {
    if (self->fault == VERDICT_MISMATCH)
        return VERDICT_MISMATCH;
    verdict verdict = confirm_finds(self, found, failed);
    if (verdict != VERDICT_HOLDS)
        return verdict;
    if (self->fault != VERDICT_HOLDS)
        return self->fault;
    if (self->interrupted)
        return VERDICT_INTERRUPTED;
    if (self->tally.instances == 0 || self->starved)
        return VERDICT_INCOMPLETE;
    return VERDICT_HOLDS;
}
