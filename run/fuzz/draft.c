/* Builds the parts of a fuzz report that follow from its settings and its cells. */
#include "run/fuzz/draft.h"
#include "report/stored.h"
#include "run/findings.h"

static search_plan plan_of(const request *request) {
    search_plan plan = search_plan_of(request);
    plan.most_jobs = request_count(request, "jobs");
    plan.flow_goal = text_equals(request_text(request, "goal"), measure_key(FLOW));
    plan.keep_going = request_flag(request, "keep-going");
    plan.audit = request_flag(request, "audit");
    plan.runs = request_count(request, "runs");
    plan.seconds = request_seconds(request, "seconds");
    return plan;
}

bool fuzz_draft_init(fuzz_draft *self, request *request) {
    *self = (fuzz_draft){.request = request, .plan = plan_of(request), .verdict = VERDICT_HOLDS};
    counterexample_init(&self->found);
    self->result.complete = true;
    self->result.audited = self->plan.audit;
    settings_copy(&self->result.config.settings, &request->settings);
    if (self->plan.runs > 0)
        self->result.config.starting_corpus = NEW(instances_by_cell);
    if (!search_suits_claims(request))
        return false;
    return search_has_one_budget(request);
}

void fuzz_draft_clear(fuzz_draft *self) {
    shape_clear(&fuzz_shape, &self->result);
    counterexample_clear(&self->found);
}

static int urgency(verdict verdict) {
    static const int urgencies[VERDICT_INTERRUPTED + 1] = {
        [VERDICT_INTERRUPTED] = 1,
        [VERDICT_INCOMPLETE] = 2,
        [VERDICT_VIOLATED] = 3,
        [VERDICT_MISMATCH] = 4,
    };
    return urgencies[verdict];
}

void fuzz_draft_add_verdict(fuzz_draft *self, verdict verdict, const char *mismatch) {
    if (urgency(verdict) > urgency(self->verdict))
        self->verdict = verdict;
    if (verdict == VERDICT_MISMATCH && !self->result.findings.mismatch)
        self->result.findings.mismatch = text_copy(mismatch);
}

static search_counts counts_of(const search_tally *tally) {
    return (search_counts){
        .instances = tally->instances,
        .events = tally->events,
        .cross_checked = tally->cross_checked,
        .violations = tally->violations,
        .estimates = tally->estimates,
    };
}

fuzz_cell *fuzz_draft_add_cell(fuzz_draft *self, const claim *claim, const search_tally *tally) {
    size_t most_jobs = self->plan.most_jobs > 0 ? self->plan.most_jobs : search_usual_jobs(claim);
    fuzz_cell *cell = list_push(&self->result.cells);
    cell->claim = claim_new_copy(claim);
    cell->family = text_copy("fuzz");
    cell->jobs = most_jobs;
    cell->local_breakable = claim_allowed_jobs(claim, 1) < most_jobs;
    cell->counts = counts_of(tally);
    cell->vacuous = claim_is_vacuous(claim, most_jobs);
    return cell;
}

void fuzz_cell_set_verdict(fuzz_cell *cell, verdict verdict) {
    cell->conclusion.verdict = verdict;
    cell->conclusion.measured = verdict == VERDICT_HOLDS && claim_is_empty(cell->claim);
}

static void fill_totals(fuzz_result *result, const search_tally *tally) {
    result->jobs = tally->jobs;
    result->counts = counts_of(tally);
    result->audit = tally->audit;
    result->vacuous = result->cells.count > 0 && fuzz_vacuous_cells(result) == result->cells.count;
}

report *fuzz_draft_finish(fuzz_draft *self) {
    request *request = self->request;
    fill_totals(&self->result, &self->tally);
    const reported_findings *stored = request->stored ? &request->stored->fuzz.findings : NULL;
    if (!findings_fill(request, &self->result.findings, &self->found, self->broken, stored, true))
        return NULL;
    report *finished = request_new_report(request, self->verdict);
    finished->fuzz = self->result;
    self->result = (fuzz_result){0};
    finished->fuzz.digest = report_digest(finished);
    return finished;
}

bool slow_engines_agree(const outcome *outcome, const claim *claim, const instance *jobs) {
    if (jobs->jobs > JUDGE_MOST_CROSS_CHECKED)
        return true;
    return cross_check(outcome, claim, jobs, &(failure){0});
}
