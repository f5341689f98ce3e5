/* Draws again the instances that a sweep's totals point to, and confirms what is said of them. */
#include "fuzz/sweep/findings.h"
#include "opt/optimum.h"
#include "sim/checker.h"
#include "verify/confirm.h"

#include <inttypes.h>

/* An instance of a cell, drawn and checked again. */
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

/* Whether the outcome has the ratio of each record that names this index. */
static bool gives_records(const outcome *outcome, const totals *totals, uint64_t index) {
    SCOPED(mpq_t, local, flow);
    outcome_local_ratio(local, outcome);
    outcome_flow_ratio(flow, outcome);
    if (index == totals->worst_local.index && !mpq_equal(local, totals->worst_local.ratio))
        return false;
    if (index == totals->worst_flow.index && !mpq_equal(flow, totals->worst_flow.ratio))
        return false;
    return true;
}

static bool can_cross_check(const cell *cell) {
    return cell->sampler.jobs <= cross_check_most_jobs(cell->claim);
}

static bool fits_totals(const redrawn *again, const cell *cell, uint64_t index, failure *mismatch) {
    if (!gives_records(&again->outcome, &cell->totals, index))
        return failure_set(mismatch, "the instance does not have the ratio on record");
    if (index < cell->totals.first_violation && outcome_violated(&again->outcome, cell->claim) != NEITHER)
        return failure_set(mismatch, "the instance breaks the claim, and that is not on record");
    return true;
}

static bool confirm(const cell *cell, uint64_t index, record_check check, failure *mismatch) {
    redrawn again;
    redrawn_init(&again, cell, index);
    bool agreed = fits_totals(&again, cell, index, mismatch);
    if (agreed && check != RERUN_SMALL && can_cross_check(cell))
        agreed = cross_check(&again.outcome, cell->claim, &again.instance, mismatch);
    redrawn_clear(&again);
    return agreed;
}

enum { LOCAL_RECORD, FLOW_RECORD, RECORDS_A_CELL };

/* The work of confirming all records, which the threads share. */
typedef struct {
    sweep *sweep;
    monitor *monitor;
    record_check check;
    atomic_size_t next; /* It counts through the records of all cells. */
} confirmation;

/* An instance that holds both records is confirmed once, so this gives NO_INDEX for the other. */
static uint64_t index_to_confirm(const totals *totals, size_t record) {
    if (record == FLOW_RECORD)
        return totals->worst_flow.index;
    return totals->worst_local.index != totals->worst_flow.index ? totals->worst_local.index : NO_INDEX;
}

static void confirm_record(confirmation *self, cell *cell, size_t record) {
    uint64_t index = index_to_confirm(&cell->totals, record);
    bool is_due = can_cross_check(cell) || self->check == CROSS_CHECK_SMALL_RERUN_LARGE;
    if (index == NO_INDEX || !is_due)
        return;
    failure unused; /* The findings check this index again, to get the words. */
    if (confirm(cell, index, self->check, &unused))
        return;
    monitor_lock(self->monitor);
    if (index < cell->totals.first_mismatch)
        cell->totals.first_mismatch = index;
    monitor_unlock(self->monitor);
}

static void confirm_records(void *context, int thread) {
    (void)thread;
    confirmation *self = context;
    while (!monitor_stopped(self->monitor)) {
        size_t taken = atomic_fetch_add(&self->next, 1);
        if (taken >= RECORDS_A_CELL * self->sweep->cell_count)
            break;
        confirm_record(self, &self->sweep->cells[taken / RECORDS_A_CELL], taken % RECORDS_A_CELL);
    }
    optimum_leave_thread();
}

bool sweep_confirm_records(sweep *sweep, int threads, monitor *monitor, record_check check) {
    confirmation work = {.sweep = sweep, .monitor = monitor, .check = check};
    monitor_share(monitor, threads, confirm_records, &work);
    return !monitor_stopped(monitor);
}

/* Makes the verdict a mismatch, and puts the instance's place in front of the message. */
static void blame(sweep_findings *findings, const sweep *sweep, const cell *cell, uint64_t index) {
    findings->verdict = VERDICT_MISMATCH;
    failure_prepend(&findings->mismatch, "cell %td (%s, %zu jobs), index %" PRIu64 ": ", cell - sweep->cells,
                    family_name(cell->sampler.family), cell->sampler.jobs, index);
}

static void find_mismatch(sweep_findings *findings, const sweep *sweep, const cell *cell) {
    if (confirm(cell, cell->totals.first_mismatch, CROSS_CHECK_SMALL, &findings->mismatch))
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

/* Adds what is new in one cell. A mismatch ends the search. */
static void find_in_cell(sweep_findings *findings, const sweep *sweep, const cell *cell) {
    if (cell->totals.first_mismatch != NO_INDEX) {
        find_mismatch(findings, sweep, cell);
        return;
    }
    if (findings->violated_cell == NULL && cell->totals.first_violation != NO_INDEX)
        find_counterexample(findings, sweep, cell);
    if (findings->verdict == VERDICT_MISMATCH)
        return;
    if (findings->failed_cell == NULL && cell->totals.first_failed_lemma != NO_INDEX)
        find_failed_lemma(findings, sweep, cell);
}

void sweep_findings_init(sweep_findings *self, const sweep *sweep) {
    *self = (sweep_findings){.verdict = VERDICT_HOLDS};
    counterexample_init(&self->counterexample);
    failed_lemma_init(&self->failed_lemma);
    for (size_t i = 0; i < sweep->cell_count && self->verdict != VERDICT_MISMATCH; i++)
        find_in_cell(self, sweep, &sweep->cells[i]);
}

void sweep_findings_clear(sweep_findings *findings) {
    counterexample_clear(&findings->counterexample);
    failed_lemma_clear(&findings->failed_lemma);
}
