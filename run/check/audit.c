#include "run/check/audit.h"
#include "run/check/source.h"
#include "run/findings.h"
#include "run/replay.h"
#include "sim/checker.h"

#include <inttypes.h>

static bool breaks_local_claim(const claim *claim, const instance *jobs) {
    SCOPED(outcome, outcome);
    checker *checker = checker_new(claim);
    checker_run(checker, &outcome, jobs);
    checker_free(checker);
    return outcome_violated(&outcome, claim) == LOCAL;
}

/* Without the work, the stored counts must still fit the verdict, and the failed lemma must fail.
 * VERDICT_NONE after a failure, here and in the next. */
static verdict judge_counts(request *request, audit_result *result, failed_lemma *failed,
                            const instance *jobs) {
    const audit_result *stored = &request->stored->audit;
    result->tally = stored->tally;
    shape_copy(&audit_steps_shape, &result->induction, &stored->induction);
    if (!audit_tally_is_possible(&stored->tally, &request->failure))
        return VERDICT_NONE;
    if (!findings_recheck_lemma(failed, request->claims, &stored->tally, stored->failed_lemma,
                                &request->failure))
        return VERDICT_NONE;
    if (request->stored->verdict == VERDICT_INTERRUPTED)
        return VERDICT_INTERRUPTED;
    if (failed->lemma != LEMMA_COUNT)
        return VERDICT_VIOLATED;
    if (jobs && breaks_local_claim(request->claims, jobs)) {
        failure_format_as(&request->failure, VERDICT_MISMATCH,
                          "its jobs break the local claim, which the lemmas imply");
        return VERDICT_NONE;
    }
    return VERDICT_HOLDS;
}

static verdict judge_one_target(request *request, audit_result *result, failed_lemma *failed,
                                const instance *jobs) {
    verdict verdict = audit_target(&result->tally, failed, request->claims, jobs, result->at->value,
                                   audit_steps_add, &result->induction, request->monitor);
    if (verdict != VERDICT_INTERRUPTED)
        return verdict;
    failure_format_as(&request->failure, verdict, "interrupted before the target, so there is no report");
    return VERDICT_NONE;
}

/* One target takes little time, so even the least replay audits it again. */
static verdict judge(request *request, audit_result *result, failed_lemma *failed, const instance *jobs) {
    if (result->at && jobs)
        return judge_one_target(request, result, failed, jobs);
    if (request->replay && request->replay->depth == REPLAY_IMPLIED)
        return judge_counts(request, result, failed, jobs);
    return audit_instance(&result->tally, failed, request->claims, jobs, request->monitor);
}

static report *examine(request *request, const job_source *source) {
    if (tail_exists(&source->tail))
        request_note(request, "the audit is of the jobs before the tail; check applies the tail's bound");
    owned_report *made = request_new_report(request, VERDICT_INCOMPLETE);
    audit_result *result = &made->audit;
    result->claim = claim_new_copy(request->claims);
    if (request_text(request, "at")) {
        result->at = rational_read(settings_values(&request->settings, "at")->items[0]);
        result->has_steps = true;
    }
    SCOPED(failed_lemma, failed);
    made->verdict = judge(request, result, &failed, source->jobs);
    if (made->verdict == VERDICT_NONE)
        return NULL;
    result->failed_lemma = reported_lemma_new(&failed, request->claims);
    uint64_t targets = result->tally.targets;
    replay_scope(request, "the whole audit, of %" PRIu64 " target%s", targets, text_plural((double)targets));
    return report_take(&made);
}

report *run_audit(request *request) {
    SCOPED(job_source, source);
    report *made = job_source_take(&source, request, NULL) ? examine(request, &source) : NULL;
    if (made)
        job_source_report(&source, &made->audit.given, true);
    else
        job_source_give_up(&source);
    return made;
}

report *replay_audit(request *request) {
    if (request->stored->verdict == VERDICT_INTERRUPTED && request->replay->depth != REPLAY_IMPLIED)
        return request_refuse(request, "this audit was interrupted, so it has no result; run audit again");
    return run_audit(request);
}
