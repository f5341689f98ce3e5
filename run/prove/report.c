/* Confirms a proof's instances, gives it its verdict, and puts both into a report. */
#include "run/prove/report.h"
#include "report/prove/describe.h"
#include "report/stored.h"

static bool has_cones(const proof *proof) {
    for (int i = 0; i < proof->jobs; i++)
        if (proof->tallies[i].cones > 0)
            return true;
    return false;
}

/* `found` is the verdict on the cones that were seen. A fault outranks all else. */
static verdict decide(const proof *proof, verdict found, bool merged) {
    if (found == VERDICT_MISMATCH)
        return VERDICT_MISMATCH;
    if (proof->interrupted)
        return VERDICT_INTERRUPTED;
    if (merged && proof_covered_shards(proof) < proof->shards)
        return VERDICT_INCOMPLETE;
    if (found == VERDICT_HOLDS && (!proof_is_over(proof) || !has_cones(proof)))
        return VERDICT_INCOMPLETE;
    return found;
}

report *proof_report(const request *request, const proof *proof, bool merged) {
    SCOPED(counterexample, counterexample);
    failure mismatch;
    verdict found = proof_confirm(proof, &counterexample, &mismatch);

    report *report = request_new_report(request, decide(proof, found, merged));
    if (proof->of_first_prover) /* a merge of the first prover's shards is still that prover's work */
        report->release = RELEASE_FIRST;
    prove_result *result = &report->prove;
    proof_describe(result, proof, merged);
    if (found == VERDICT_MISMATCH)
        result->mismatch = text_copy(mismatch.message);
    result->counterexample = reported_counterexample_new(&counterexample, proof->claim);
    if (result->has_parts) /* a damaged list of parts would let a resumed run skip work */
        result->digest = report_digest(report);
    return report;
}
