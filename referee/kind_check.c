/* The reports of `check` and `shrink`, which run a policy on the user's own jobs.
 *
 * Such a report has the keys of a claim, and a pair of counterexamples if the jobs break it. It also has the
 * user's "instance", with its number of "jobs", its "flow" times and its greatest "local" ratio. If that
 * instance came with a tail, it is evidence too: it shows a lower bound on the competitive ratio. */
#include "referee/claim_keys.h"
#include "referee/counterexample.h"
#include "referee/kinds.h"
#include "referee/verdict.h"
#include "referee/witness.h"

static void check_instance(json_place report, const claim *claim, bool is_refuted) {
    SCOPED(measured_witness, witness);
    if (!witness_measure_with_tail(&witness, claim, report))
        return;
    witness_expect_job_count(&witness, place_member(report, "jobs"));
    witness_expect_flow(&witness, place_member(report, "flow"));
    witness_expect_at_least(&witness, report);
    witness_expect_peak(&witness, place_member(report, "local"));

    bool breaks_claim = witness_breaks(&witness, claim);
    verdict_expect_fit(report, breaks_claim);
    if (is_refuted && !breaks_claim)
        place_refuse(report, "it has a counterexample, though its own instance does not break the claim");
    if (witness.has_tail)
        witness_print_shown(&witness, report);
}

void referee_check_check(json_place report) {
    SCOPED(claim, claim);
    if (!claim_read_keys(&claim, report))
        return;
    bool is_refuted = counterexample_pair_check_for_claim(report, &claim);
    verdict_expect_fit(report, is_refuted);
    verdict_expect_mismatch_key(report);

    /* A tail gives only a lower bound, with which no claim can be said to hold. */
    bool has_tail = json_is_object(place_peek(report, "tail"));
    bool has_claim = claim.has_bound || claim.has_flow_bound;
    verdict_expect_claim(report, has_claim && !has_tail);

    bool has_instance = !json_is_null(place_peek(report, "instance"));
    if (has_instance && (has_tail || witness_is_quick_to_run(&claim, report)))
        check_instance(report, &claim, is_refuted);
    else
        witness_count_without_running(report);
}

/* `shrink` writes a report only for jobs that break the claim. */
void referee_check_shrink(json_place report) {
    verdict_expect_fit(report, true);
    referee_check_check(report);
}
