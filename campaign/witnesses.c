/* Goes through the witnesses of each kind of report. A candidate only borrows what it points to. */
#include "campaign/witnesses.h"

/* The candidate comes with its model, its night, its epsilon and its family. It also has the job count that
 * stands for an instance that is too long to be listed. */
static void offer(records *records, record candidate, record_kind kind, rational *ratio, instance *jobs) {
    candidate.kind = kind;
    candidate.ratio = ratio;
    candidate.has_instance = true;
    candidate.instance = jobs;
    if (jobs)
        candidate.jobs = jobs->jobs;
    records_offer(records, &candidate);
}

static void offer_sweep(records *records, record candidate, const sweep_result *sweep) {
    EACH (cell, &sweep->cells) {
        candidate.eps = cell->eps;
        candidate.family = cell->family;
        candidate.jobs = cell->jobs;
        if (cell->worst_local)
            offer(records, candidate, RECORD_LOCAL, cell->worst_local->ratio, cell->worst_local->instance);
        if (cell->worst_flow)
            offer(records, candidate, RECORD_FLOW, cell->worst_flow->ratio, cell->worst_flow->instance);
    }
}

static void offer_fuzz(records *records, record candidate, const fuzz_result *fuzz) {
    EACH (cell, &fuzz->cells) {
        owned_rational *eps = rational_new(cell->claim->policy.eps);
        candidate.eps = eps;
        candidate.family = cell->family;
        candidate.jobs = cell->jobs;
        offer(records, candidate, RECORD_LOCAL, cell->worst_local.local.ratio, cell->worst_local.instance);
        offer(records, candidate, RECORD_FLOW, cell->worst_flow.flow.ratio, cell->worst_flow.instance);
        EACH (row, &cell->flow_by_jobs)
            offer(records, candidate, RECORD_FLOW, row->witness.flow.ratio, row->witness.instance);
    }
}

/* A night compares no policies, so there is only the first. */
static void offer_ratio(records *records, record candidate, const ratio_result *ratio) {
    owned_rational *eps = rational_new(ratio->first.claim->policy.eps);
    candidate.eps = eps;
    candidate.family = "ratio";
    EACH (witness, &ratio->first.by_jobs) {
        candidate.at_least = witness->at_least;
        candidate.tail = witness->tail;
        offer(records, candidate, RECORD_RATIO, witness->ratio, witness->instance);
    }
}

static record record_of_night(const settings *config, const char *night_name) {
    record common = record_of_model(config);
    common.night = text_copy(night_name);
    return common;
}

void witnesses_offer(records *records, const report *report, const char *night_name) {
    record common = {0};
    switch (report->kind) {
    case KIND_SWEEP:
        common = record_of_night(&report->sweep.config, night_name);
        offer_sweep(records, common, &report->sweep);
        break;
    case KIND_FUZZ:
        common = record_of_night(&report->fuzz.config.settings, night_name);
        offer_fuzz(records, common, &report->fuzz);
        break;
    case KIND_RATIO:
        common = record_of_night(&report->ratio.config, night_name);
        offer_ratio(records, common, &report->ratio);
        break;
    default:
        break;
    }
    record_clear(&common);
}
