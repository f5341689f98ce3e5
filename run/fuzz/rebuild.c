/* How much a search tried is its author's statement. All that it kept is checked again, and the verdicts and
 * the totals must follow from the two. */
#include "run/fuzz/rebuild.h"
#include "run/findings.h"
#include "run/fuzz/witnesses.h"
#include "run/replay.h"

/* One cell of the stored report, and what has been confirmed of it. */
typedef struct {
    size_t index;
    const fuzz_cell *stored;
    const claim *claim; /* as the report's settings give it */
    bool broken;        /* a stored instance breaks the claim */
    bool lemma_fails;
} cell_facts;

static const fuzz_result *stored_result(const fuzz_draft *draft) { return &draft->request->stored->fuzz; }

static bool is_at_eps(const claim *claim, mpq_srcptr eps) { return mpq_equal(claim->policy.eps, eps) != 0; }

/* Of all the cells in which a lemma failed, the report shows the first. A later one is believed. */
static bool recheck_lemma(fuzz_draft *draft, cell_facts *cell) {
    request *request = draft->request;
    if (draft->result.failed_lemma) {
        cell->lemma_fails = cell->stored->conclusion.verdict == VERDICT_VIOLATED;
        if (cell->lemma_fails)
            replay_trust(request, "cells[].verdict");
        return true;
    }
    const reported_lemma *stored = stored_result(draft)->failed_lemma;
    if (!draft->plan.audit || !stored || !is_at_eps(cell->claim, stored->claim->policy.eps))
        return true;
    SCOPED(failed_lemma, failed);
    if (!findings_recheck_lemma(&failed, cell->claim, &draft->tally.audit, stored, &request->failure))
        return false;
    draft->result.failed_lemma = reported_lemma_new(&failed, cell->claim);
    cell->lemma_fails = true;
    return true;
}

static bool has_crash_at(const fuzz_result *result, const claim *claim) {
    EACH (crash, &result->crashes) {
        if (is_at_eps(claim, crash->eps->value))
            return true;
    }
    return false;
}

static verdict verdict_of_cell(const fuzz_draft *draft, const cell_facts *cell) {
    if (cell->broken || cell->lemma_fails)
        return VERDICT_VIOLATED;
    if (has_crash_at(&draft->result, cell->claim))
        return VERDICT_INCOMPLETE;
    if (cell->stored->conclusion.verdict == VERDICT_INTERRUPTED)
        return VERDICT_INTERRUPTED;
    if (cell->stored->counts.instances == 0 || cell->stored->starved)
        return VERDICT_INCOMPLETE;
    return VERDICT_HOLDS;
}

/* The report's own counterexample is that of the first cell whose claim is broken. */
static bool recheck_first_counterexample(fuzz_draft *draft, const cell_facts *cell) {
    request *request = draft->request;
    if (!cell->broken || draft->broken)
        return true;
    draft->broken = cell->claim;
    const reported_counterexample *stored = stored_result(draft)->findings.counterexample_found;
    if (!findings_recheck_counterexample(request, &draft->found, cell->claim, stored, "counterexample_found"))
        return false;
    if (draft->found.violated == NEITHER)
        return failure_mismatch(&request->failure,
                                "cells[%zu] breaks the claim, and there is no counterexample", cell->index);
    return true;
}

/* Each worker may have been killed between two of its counts. */
static bool counts_are_possible(const search_counts *counts, uint64_t workers) {
    return counts->cross_checked <= counts->instances + workers &&
           counts->instances <= counts->events + workers;
}

static bool instances_fit_runs(const fuzz_draft *draft, uint64_t instances, verdict verdict) {
    uint64_t runs = draft->plan.runs;
    if (runs == 0)
        return true;
    bool took_all_runs = verdict == VERDICT_HOLDS && stored_result(draft)->complete;
    return took_all_runs ? instances == runs : instances <= runs;
}

static bool recheck_counts(const fuzz_draft *draft, const cell_facts *cell, verdict verdict) {
    failure *failure = &draft->request->failure;
    const search_counts *counts = &cell->stored->counts;
    if (counts->violations > 0 && !cell->broken)
        return failure_mismatch(failure, "cells[%zu] has violations, and no instance that shows one",
                                cell->index);
    if (!counts_are_possible(counts, (uint64_t)draft->plan.workers))
        return failure_mismatch(failure, "cells[%zu] has counts that no search can give", cell->index);
    if (!instances_fit_runs(draft, counts->instances, verdict))
        return failure_mismatch(failure, "cells[%zu].instances is not what config.runs gives", cell->index);
    return true;
}

static search_tally tally_of(const search_counts *counts) {
    return (search_tally){
        .instances = counts->instances,
        .events = counts->events,
        .cross_checked = counts->cross_checked,
        .violations = counts->violations,
        .estimates = counts->estimates,
    };
}

static bool rebuild_cell(fuzz_draft *draft, cell_facts *cell) {
    search_tally tally = tally_of(&cell->stored->counts);
    search_tally_add(&draft->tally, &tally);
    fuzz_cell *fresh = fuzz_draft_add_cell(draft, cell->claim, &tally);
    fresh->starved = cell->stored->starved;
    if (!fuzz_recheck_witnesses(draft, fresh, cell->index, &cell->broken))
        return false;
    if (!recheck_lemma(draft, cell))
        return false;

    verdict verdict = verdict_of_cell(draft, cell);
    fuzz_cell_set_verdict(fresh, verdict);
    fuzz_draft_add_verdict(draft, verdict, NULL);
    if (fresh->starved || tally.instances == 0 || verdict == VERDICT_INTERRUPTED)
        draft->result.complete = false;
    if (!recheck_first_counterexample(draft, cell))
        return false;
    return recheck_counts(draft, cell, verdict);
}

/* The next stored cell, if it is at the claim's epsilon. A search that had no instance has no cell. */
static const fuzz_cell *next_stored_cell(const fuzz_draft *draft, const claim *claim) {
    const fuzz_result *stored = stored_result(draft);
    size_t next = draft->result.cells.count;
    if (next == stored->cells.count)
        return NULL;
    const fuzz_cell *cell = &stored->cells.items[next];
    return is_at_eps(claim, cell->claim->policy.eps) ? cell : NULL;
}

static bool rebuild_cells(fuzz_draft *draft) {
    request *request = draft->request;
    for (size_t i = 0; i < request->claim_count; i++) {
        cell_facts cell = {.index = draft->result.cells.count, .claim = &request->claims[i]};
        cell.stored = next_stored_cell(draft, cell.claim);
        if (!cell.stored)
            draft->result.complete = false;
        else if (!rebuild_cell(draft, &cell))
            return false;
    }
    if (audit_tally_has_failure(&draft->tally.audit) && !draft->result.failed_lemma)
        return failure_mismatch(&request->failure, "a lemma fails, and failed_lemma does not show it");
    return true;
}

/* Copies what no instance can show. */
static bool take_statements(fuzz_draft *draft) {
    const fuzz_result *stored = stored_result(draft);
    fuzz_result *fresh = &draft->result;
    shape_copy(LIST_OF(&worker_crash_shape), &fresh->crashes, &stored->crashes);
    if (fresh->config.starting_corpus && stored->config.starting_corpus)
        shape_copy(LIST_OF(LIST_OF(&instance_shape)), fresh->config.starting_corpus,
                   stored->config.starting_corpus);
    fresh->complete = stored->complete && stored->crashes.count == 0;
    draft->tally.jobs = stored->jobs;
    if (!draft->plan.audit)
        return true;
    draft->tally.audit = stored->audit;
    return audit_tally_is_possible(&stored->audit, &draft->request->failure);
}

static void list_statements(const fuzz_draft *draft) {
    const request *request = draft->request;
    replay_trust(request,
                 "complete crashes jobs cells[].jobs cells[].instances cells[].events cells[].cross_checked "
                 "cells[].violations cells[].estimates cells[].flow_by_jobs.length corpus.length config.jobs "
                 "config.goal config.keep_going config.audit config.seeds config.seed config.workers");
    replay_trust(request,
                 draft->plan.runs > 0 ? "config.runs config.starting_corpus" : "config.milliseconds");
    if (draft->plan.audit)
        replay_trust(request, "targets lemmas");
    if (draft->result.complete)
        return;
    replay_trust(request, "config.eps");
    if (draft->verdict != VERDICT_VIOLATED)
        replay_trust(request, "verdict cells[].verdict");
}

static void state_scope(const request *request, const fuzz_result *result) {
    enum { WORST_CASES_IN_A_CELL = 2 };
    size_t witnesses = 0;
    EACH (cell, &result->cells)
        witnesses += WORST_CASES_IN_A_CELL + cell->flow_by_jobs.count;
    if (request->replay->depth == REPLAY_ALL)
        replay_scope(request,
                     "the %zu stored witnesses and the %zu corpus entries, but not the search itself",
                     witnesses, result->corpus.count);
    else
        replay_scope(request, "the %zu stored witnesses only; the corpus went through one engine", witnesses);
}

static report *rebuild(fuzz_draft *draft, request *request) {
    if (!fuzz_draft_init(draft, request))
        return NULL;
    if (!take_statements(draft))
        return NULL;
    if (!rebuild_cells(draft))
        return NULL;
    if (!draft->result.complete) {
        bool interrupted = request->stored->verdict == VERDICT_INTERRUPTED;
        fuzz_draft_add_verdict(draft, interrupted ? VERDICT_INTERRUPTED : VERDICT_INCOMPLETE, NULL);
    }
    if (!request->replay->rerun)
        list_statements(draft);
    state_scope(request, &draft->result);
    return fuzz_draft_finish(draft);
}

report *fuzz_rebuild(request *request) {
    fuzz_draft draft;
    report *fresh = rebuild(&draft, request);
    fuzz_draft_clear(&draft);
    return fresh;
}
