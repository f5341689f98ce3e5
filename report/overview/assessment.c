/* Decides what a report's verdict may be shown as, and with which caveat. */
#include "report/overview/assessment.h"
#include "report/overview/kinds.h"

static bool has_counterexample(const assessed_report *self) {
    return self->counterexample || self->refutation;
}

bool assessed_breaks_only_a_lemma(const assessed_report *self) {
    return report_failed_lemma(self->report) && !has_counterexample(self);
}

static caveat caveat_where_it_holds(const report_reach *reach) {
    if (reach->is_part)
        return CAVEAT_ONLY_A_SHARD;
    if (reach->vacuous)
        return CAVEAT_VACUOUS;
    if (reach->some_cells_vacuous)
        return CAVEAT_SOME_CELLS_VACUOUS;
    return CAVEAT_NONE;
}

static caveat find_caveat(const assessed_report *self, const report_reach *reach) {
    if (self->report->verdict == VERDICT_MISMATCH)
        return CAVEAT_MISMATCH;
    if (self->refutation)
        return CAVEAT_REFUTED_BY_TAIL;
    switch (self->report->verdict) {
    case VERDICT_INTERRUPTED:
        return CAVEAT_INTERRUPTED;
    case VERDICT_INCOMPLETE:
        return reach->why_incomplete;
    case VERDICT_VIOLATED:
        return assessed_breaks_only_a_lemma(self) ? CAVEAT_ONLY_A_LEMMA : CAVEAT_NONE;
    default:
        return caveat_where_it_holds(reach);
    }
}

static verdict find_verdict(const assessed_report *self) {
    if (self->report->verdict == VERDICT_MISMATCH)
        return VERDICT_MISMATCH;
    /* A confirmed counterexample settles the matter, however the run ended. */
    if (has_counterexample(self))
        return VERDICT_VIOLATED;
    if (self->caveat == CAVEAT_ONLY_A_SHARD)
        return VERDICT_INCOMPLETE;
    return self->report->verdict;
}

static bool only_measures(const assessed_report *self) {
    EACH (each, &self->measurements)
        if (!each->measured)
            return false;
    return self->measurements.count > 0;
}

bool assessed_report_init(assessed_report *self, const loaded_report *loaded, failure *failure) {
    *self = (assessed_report){0};
    self->name = text_copy(loaded->name);
    self->report = loaded->report;
    self->on_trust = &loaded->on_trust;
    self->counterexample = report_counterexample(loaded->report);
    self->refutation = loaded->refutation;

    report_reach reach;
    if (!kinds_read(self, &reach, failure))
        return failure_prefix(failure, "%s: the report is damaged, so make it again: ", self->name);

    self->caveat = find_caveat(self, &reach);
    self->conclusion.verdict = find_verdict(self);
    if (only_measures(self))
        self->conclusion.measured = true;
    EACH (each, &self->measurements)
        each->proved = each->origin == FROM_PROOF && self->conclusion.verdict == VERDICT_HOLDS;
    return true;
}

static void tested_claim_free(tested_claim *self) {
    claim_free(self->claim);
    rational_free(self->eps);
    rational_free(self->bound[LOCAL]);
    rational_free(self->bound[FLOW]);
    free(self);
}

void assessed_report_clear(assessed_report *self) {
    EACH (tested, &self->claims)
        tested_claim_free(*tested);
    free(self->claims.items);
    free(self->measurements.items);
    claim_differences_clear(&self->differences);
    free(self->name);
    *self = (assessed_report){0};
}
