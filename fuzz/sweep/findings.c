#include "fuzz/sweep/findings.h"
#include "opt/optimum.h"
#include "verify/checker.h"
#include "verify/confirm.h"

#include <inttypes.h>

typedef struct {
    instance instance;
    outcome outcome;
} redrawn;

static void redrawn_init(redrawn *self, const cell *cell, uint64_t index) {
    instance_init(&self->instance);
    outcome_init(&self->outcome);
    sampler_draw(&cell->sampler, &self->instance, index);
    checker *checker = checker_new(cell->claim);
    checker_run(checker, &self->outcome, &self->instance);
    checker_free(checker);
}

static void redrawn_clear(redrawn *self) {
    instance_clear(&self->instance);
    outcome_clear(&self->outcome);
}

static bool gives_records(const outcome *outcome, const totals *totals, uint64_t index) {
    SCOPED(mpq_t, local, flow);
    outcome_local_ratio(local, outcome);
    outcome_flow_ratio(flow, outcome);
    return (index != totals->worst_local.index || mpq_equal(local, totals->worst_local.ratio)) &&
           (index != totals->worst_flow.index || mpq_equal(flow, totals->worst_flow.ratio));
}

static bool confirm(const cell *cell, uint64_t index, failure *mismatch) {
    redrawn again;
    redrawn_init(&again, cell, index);
    bool agreed =
        (gives_records(&again.outcome, &cell->totals, index) ||
         failure_set(mismatch, "the instance does not have the ratio on record")) &&
        (cell->totals.first_violation <= index || outcome_violated(&again.outcome, cell->claim) == NEITHER ||
         failure_set(mismatch, "the instance breaks the claim, and that is not on record")) &&
        (cell->sampler.jobs > cross_check_most_jobs(cell->claim) ||
         cross_check(&again.outcome, cell->claim, &again.instance, mismatch));
    redrawn_clear(&again);
    return agreed;
}

typedef struct {
    sweep *sweep;
    monitor *monitor;
    bool large_too;
    atomic_size_t next; /* each cell has two records */
} confirmation;

static void confirm_records(void *context, int thread) {
    (void)thread;
    confirmation *self = context;
    for (size_t i; (i = self->next++) < 2 * self->sweep->cell_count && !monitor_stopped(self->monitor);) {
        cell *cell = &self->sweep->cells[i / 2];
        uint64_t local = cell->totals.worst_local.index, flow = cell->totals.worst_flow.index;
        uint64_t index = i % 2 ? flow : local != flow ? local : NO_INDEX;
        if (index == NO_INDEX ||
            (!self->large_too && cell->sampler.jobs > cross_check_most_jobs(cell->claim)) ||
            confirm(cell, index, &(failure){0}))
            continue;
        monitor_lock(self->monitor);
        if (index < cell->totals.first_mismatch)
            cell->totals.first_mismatch = index;
        monitor_unlock(self->monitor);
    }
    optimum_leave_thread();
}

bool sweep_confirm_records(sweep *sweep, int threads, monitor *monitor, bool large_too) {
    monitor_share(monitor, threads, confirm_records, &(confirmation){sweep, monitor, large_too, 0});
    return !monitor_stopped(monitor);
}

static void blame(sweep_findings *findings, const sweep *sweep, const cell *cell, uint64_t index) {
    findings->verdict = VERDICT_MISMATCH;
    failure_prepend(&findings->mismatch, "cell %td (%s, %zu jobs), index %" PRIu64 ": ", cell - sweep->cells,
                    family_name(cell->sampler.family), cell->sampler.jobs, index);
}

static void find_mismatch(sweep_findings *findings, const sweep *sweep, const cell *cell) {
    if (confirm(cell, cell->totals.first_mismatch, &findings->mismatch))
        failure_format(&findings->mismatch,
                       "the kernel disagreed with the lanes, or gave a flow below the optimum, or "
                       "failed a cross-check that it now passes");
    optimum_leave_thread();
    blame(findings, sweep, cell, cell->totals.first_mismatch);
}

static void find_counterexample(sweep_findings *findings, const sweep *sweep, const cell *cell) {
    redrawn again;
    redrawn_init(&again, cell, cell->totals.first_violation);
    findings->violated_cell = cell;
    failure_format(&findings->mismatch, "the instance does not break the claim when it is checked again");
    findings->verdict = counterexample_confirm(&findings->counterexample, cell->claim, &again.instance,
                                               &again.outcome, &findings->mismatch);
    if (findings->verdict != VERDICT_VIOLATED)
        blame(findings, sweep, cell, cell->totals.first_violation);
    redrawn_clear(&again);
}

static void find_failed_lemma(sweep_findings *findings, const sweep *sweep, const cell *cell) {
    redrawn again;
    redrawn_init(&again, cell, cell->totals.first_failed_lemma);
    findings->failed_cell = cell;
    audit_tally unused = {0};
    failure_format(&findings->mismatch, "no lemma fails when the instance is audited again");
    findings->verdict = audit_instance(&unused, &findings->failed_lemma, cell->claim, &again.instance, NULL);
    if (findings->verdict != VERDICT_VIOLATED)
        blame(findings, sweep, cell, cell->totals.first_failed_lemma);
    redrawn_clear(&again);
}

void sweep_findings_init(sweep_findings *self, const sweep *sweep) {
    *self = (sweep_findings){.verdict = VERDICT_HOLDS};
    counterexample_init(&self->counterexample);
    failed_lemma_init(&self->failed_lemma);
    for (const cell *cell = sweep->cells; cell < sweep->cells + sweep->cell_count; cell++) {
        if (self->verdict != VERDICT_MISMATCH && cell->totals.first_mismatch != NO_INDEX)
            find_mismatch(self, sweep, cell);
        if (self->verdict != VERDICT_MISMATCH && !self->violated_cell &&
            cell->totals.first_violation != NO_INDEX)
            find_counterexample(self, sweep, cell);
        if (self->verdict != VERDICT_MISMATCH && !self->failed_cell &&
            cell->totals.first_failed_lemma != NO_INDEX)
            find_failed_lemma(self, sweep, cell);
    }
}

void sweep_findings_clear(sweep_findings *findings) {
    counterexample_clear(&findings->counterexample);
    failed_lemma_clear(&findings->failed_lemma);
}
