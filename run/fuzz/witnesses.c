/* Each stored instance of a cell must be of its model, have its stored figures, be no worse than the cell's
 * worst, and not break a claim that is said to hold. */
#include "run/fuzz/witnesses.h"
#include "report/document.h"
#include "run/findings.h"
#include "run/replay.h"

#include <stdarg.h>

typedef struct {
    request *request;
    failure *failure;
    size_t index; /* of the cell */
    const fuzz_cell *stored;
    fuzz_cell *fresh;
    const claim *claim;
    checker *checker;
    bool broken;  /* an instance breaks the claim */
    bool refuted; /* one does so with a tail, which the search did not try */

    /* Of the instance at hand. */
    char place[96]; /* in the report */
    const instance *jobs;
    outcome outcome;
} cell_check;

__attribute__((format(printf, 2, 3))) static void set_place(cell_check *self, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(self->place, sizeof self->place, format, arguments);
    va_end(arguments);
}

/* Makes the failure that a step has left into a mismatch at this place. */
static bool fail_here(const cell_check *self) {
    self->failure->verdict = VERDICT_MISMATCH;
    return failure_prefix(self->failure, "%s: ", self->place);
}

/* Makes these jobs the instance at hand. */
static bool run_jobs(cell_check *self, const instance *jobs) {
    if (!claim_admits(self->claim, jobs, self->failure))
        return fail_here(self);
    if (jobs->jobs > self->fresh->jobs)
        return failure_mismatch(self->failure, "%s has more jobs than its cell allows", self->place);
    if (monitor_stopped(self->request->monitor))
        return false;
    self->jobs = jobs;
    checker_run(self->checker, &self->outcome, jobs);
    return true;
}

/* The first release tried no tails. So its report is true of the instances alone, and still opens. But its
 * claim is false, and whoever shows the report is given the counterexample. */
static bool refute_with_tail(cell_check *self) {
    SCOPED(counterexample, found);
    if (counterexample_confirm_tail(&found, self->claim, self->jobs, self->failure) != VERDICT_VIOLATED)
        return fail_here(self);
    self->refuted = true;
    replay *replay = self->request->replay;
    if (!replay->refutation)
        replay->refutation = reported_counterexample_new(&found, self->claim);
    request_note(
        self->request,
        "the flow claim is false: %s breaks it with a tail, which that search did not try; run fuzz again",
        self->place);
    return true;
}

static bool breaks_with_tail(const cell_check *self) {
    SCOPED(moment, start);
    return tail_can_break(&start, self->checker, self->claim, self->jobs);
}

static bool fits_verdict(cell_check *self) {
    const report *stored = self->request->stored;
    if (outcome_violated(&self->outcome, self->claim) != NEITHER) {
        self->broken = true;
        if (stored->verdict == VERDICT_HOLDS)
            return failure_mismatch(self->failure, "%s: this breaks the claim that the report says holds",
                                    self->place);
        return true;
    }
    bool said_to_hold = stored->verdict == VERDICT_HOLDS || self->stored->conclusion.verdict == VERDICT_HOLDS;
    if (!said_to_hold || self->refuted || !breaks_with_tail(self))
        return true;
    if (stored->release == RELEASE_FIRST)
        return refute_with_tail(self);
    return failure_mismatch(self->failure,
                            "%s: with a tail, this breaks the claim that the report says holds", self->place);
}

/* `fresh` has the figures of the instance at hand. From `cross_check_depth` on, the slow engines run too. */
static bool confirm(cell_check *self, const shape *shape, const void *stored, const void *fresh,
                    replay_depth cross_check_depth) {
    if (!document_compare(self->place, shape, stored, fresh, self->failure))
        return false;
    bool cross_checks = self->request->replay->depth >= cross_check_depth;
    if (cross_checks && !slow_engines_agree(&self->outcome, self->claim, self->jobs))
        return failure_mismatch(self->failure, "%s: the reference engine or GLPK disagrees", self->place);
    return fits_verdict(self);
}

/* A search ranks by doubles, so a ratio is worse only if its double is. */
static bool is_no_worse(const cell_check *self, measure measure) {
    SCOPED(mpq_t, ratio);
    const rational *worst;
    if (measure == LOCAL) {
        outcome_local_ratio(ratio, &self->outcome);
        worst = self->fresh->worst_local.local.ratio;
    } else {
        outcome_flow_ratio(ratio, &self->outcome);
        worst = self->fresh->worst_flow.flow.ratio;
    }
    if (mpq_get_d(ratio) > rational_double(worst))
        return failure_mismatch(self->failure, "%s is worse than cells[%zu].worst_%s", self->place,
                                self->index, measure_key(measure));
    return true;
}

static bool is_within_both_worst(const cell_check *self) {
    return is_no_worse(self, LOCAL) && is_no_worse(self, FLOW);
}

static bool recheck_worst_local(cell_check *self) {
    const local_witness *stored = &self->stored->worst_local;
    set_place(self, "cells[%zu].worst_local", self->index);
    if (!run_jobs(self, stored->instance))
        return false;
    self->fresh->worst_local = local_witness_of(self->jobs, &self->outcome);
    return confirm(self, &local_witness_shape, stored, &self->fresh->worst_local, REPLAY_WITNESSES);
}

static bool recheck_worst_flow(cell_check *self) {
    const flow_witness *stored = &self->stored->worst_flow;
    set_place(self, "cells[%zu].worst_flow", self->index);
    if (!run_jobs(self, stored->instance))
        return false;
    self->fresh->worst_flow = flow_witness_of(self->jobs, &self->outcome);
    if (!confirm(self, &flow_witness_shape, stored, &self->fresh->worst_flow, REPLAY_WITNESSES))
        return false;
    return is_no_worse(self, LOCAL);
}

static bool recheck_flow_by_jobs(cell_check *self) {
    for (size_t i = 0; i < self->stored->flow_by_jobs.count; i++) {
        const witness_by_jobs *stored = &self->stored->flow_by_jobs.items[i];
        set_place(self, "cells[%zu].flow_by_jobs[%zu]", self->index, i);
        if (!run_jobs(self, stored->witness.instance))
            return false;
        witness_by_jobs *fresh = list_push(&self->fresh->flow_by_jobs);
        *fresh = witness_by_jobs_of(self->jobs, &self->outcome);
        if (!confirm(self, &witness_by_jobs_shape, stored, fresh, REPLAY_WITNESSES))
            return false;
        if (!is_within_both_worst(self))
            return false;
    }
    return true;
}

/* The corpus is one list for all cells. This cell's entries are the next ones that have its epsilon. */
static bool recheck_corpus(cell_check *self, fuzz_result *result) {
    const fuzz_result *stored_result = &self->request->stored->fuzz;
    for (size_t i = result->corpus.count; i < stored_result->corpus.count; i++) {
        const corpus_entry *stored = &stored_result->corpus.items[i];
        if (!mpq_equal(stored->eps->value, self->claim->policy.eps))
            break;
        set_place(self, "corpus[%zu]", i);
        if (!run_jobs(self, stored->instance))
            return false;
        corpus_entry *fresh = list_push(&result->corpus);
        *fresh = corpus_entry_of(self->jobs, &self->outcome, self->claim);
        if (!confirm(self, &corpus_entry_shape, stored, fresh, REPLAY_ALL))
            return false;
        if (!is_within_both_worst(self))
            return false;
    }
    return true;
}

/* A cell has a counterexample of its own where that has a tail, or is too wide for the corpus. */
static bool recheck_counterexample(cell_check *self) {
    SCOPED(counterexample, found);
    set_place(self, "cells[%zu].counterexample", self->index);
    if (!findings_recheck_counterexample(self->request, &found, self->claim, self->stored->counterexample,
                                         self->place))
        return false;
    self->fresh->counterexample = reported_counterexample_new(&found, self->claim);
    if (found.violated != NEITHER)
        self->broken = true;
    return true;
}

static bool recheck_all(cell_check *self, fuzz_result *result) {
    if (!recheck_worst_local(self))
        return false;
    if (!recheck_worst_flow(self))
        return false;
    if (!recheck_flow_by_jobs(self))
        return false;
    if (!recheck_corpus(self, result))
        return false;
    return recheck_counterexample(self);
}

bool fuzz_recheck_witnesses(fuzz_draft *draft, fuzz_cell *cell, size_t index, bool *broken) {
    request *request = draft->request;
    cell_check self = {
        .request = request,
        .failure = &request->failure,
        .index = index,
        .stored = &request->stored->fuzz.cells.items[index],
        .fresh = cell,
        .claim = cell->claim,
        .checker = checker_new(cell->claim),
    };
    outcome_init(&self.outcome);
    bool sound = recheck_all(&self, &draft->result);
    *broken = self.broken;
    outcome_clear(&self.outcome);
    checker_free(self.checker);
    return sound;
}
