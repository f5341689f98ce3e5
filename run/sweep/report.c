/* Gives a sweep its verdict, and puts its totals and findings into a report. */
#include "run/sweep/report.h"
#include "fuzz/sweep/findings.h"
#include "report/sweep/describe.h"
#include "run/findings.h"

static bool covers_all_indices(const sweep *sweep) {
    if (sweep->range_count == 0 || sweep->ranges[0].from > 0)
        return false;
    return sweep->endless || sweep->ranges[0].to == sweep->instances;
}

/* A fault outranks an interruption. A counterexample stands however much is missing. */
static verdict decide(verdict found, bool interrupted, bool lacks_work) {
    if (found == VERDICT_MISMATCH)
        return VERDICT_MISMATCH;
    if (interrupted)
        return VERDICT_INTERRUPTED;
    if (found == VERDICT_HOLDS && lacks_work)
        return VERDICT_INCOMPLETE;
    return found;
}

static const claim *claim_of_cell(const cell *cell) { return cell ? cell->claim : NULL; }

static bool add_findings(request *request, sweep_result *result, const sweep_findings *found, bool shrinks) {
    result->has_findings = true;
    result->has_failed_lemma = result->audited;
    if (result->audited)
        result->failed_lemma = reported_lemma_new(&found->failed_lemma, claim_of_cell(found->failed_cell));
    if (found->verdict == VERDICT_MISMATCH)
        result->findings.mismatch = text_copy(found->mismatch.message);
    const reported_findings *stored = request->replay ? &request->stored->sweep.findings : NULL;
    return findings_fill(request, &result->findings, &found->counterexample,
                         claim_of_cell(found->violated_cell), stored, shrinks);
}

report *sweep_report(request *request, const sweep *sweep, bool interrupted,
                     const count_list *missing_shards) {
    sweep_findings found;
    sweep_findings_init(&found, sweep);
    bool lacks_shards = missing_shards && missing_shards->count > 0;
    verdict verdict = decide(found.verdict, interrupted, lacks_shards || sweep->range_count == 0);

    owned_report *report = request_new_report(request, verdict);
    sweep_result *result = &report->sweep;
    result->complete = covers_all_indices(sweep) && !interrupted && !lacks_shards;
    settings_copy(&result->config, &request->settings);
    sweep_describe(result, sweep, true);
    if (verdict == VERDICT_HOLDS || verdict == VERDICT_VIOLATED)
        sweep_mark_measured(result, sweep);
    if (lacks_shards)
        shape_copy(&count_list_shape, &result->missing_shards, missing_shards);
    bool confirmed = add_findings(request, result, &found, !interrupted);
    sweep_findings_clear(&found);
    if (!confirmed)
        return NULL;
    return report_take(&report);
}

report *sweep_checkpoint_report(const request *request, const sweep *sweep) {
    report *report = request_new_report(request, VERDICT_INTERRUPTED);
    report->sweep.checkpoint = true;
    settings_copy(&report->sweep.config, &request->settings);
    sweep_describe(&report->sweep, sweep, false);
    return report;
}
