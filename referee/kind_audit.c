/* The report of `audit`, which tests the lemmas of the paper's proof on the user's own jobs.
 *
 * The referee knows nothing of the lemmas, so such a report has no evidence for it. But it can still find the
 * report at odds with itself. The report has the keys of a claim, the "instance" and its number of "jobs",
 * and a "failed_lemma" if there is one. "at" is null, unless the audit was of that one time alone. */
#include "referee/claim_keys.h"
#include "referee/kinds.h"
#include "referee/verdict.h"
#include "referee/witness.h"

/* The lemmas imply the local claim, so they cannot all hold at all times on jobs that break it. */
static void check_instance(json_place report, const claim *claim) {
    SCOPED(measured_witness, witness);
    if (!witness_measure(&witness, claim, place_member(report, "instance")))
        return;
    witness_expect_job_count(&witness, place_member(report, "jobs"));
    bool covers_all_times = json_is_null(place_peek(report, "at"));
    bool breaks_claim = schedule_pair_first_violation(&witness.schedules, claim) != NULL;
    if (covers_all_times && breaks_claim && verdict_says_unbroken(report))
        place_refuse(report, "it says that the lemmas hold, though its instance breaks the local claim");
}

/* Returns whether there is one. It has the keys of a claim, which must be the report's. */
static bool check_failed_lemma(json_place failed_lemma, const claim *expected) {
    if (place_is_null(failed_lemma))
        return false;
    SCOPED(claim, stated);
    claim_read_keys(&stated, failed_lemma);
    claim_expect_same(&stated, expected, failed_lemma);
    return true;
}

void referee_check_audit(json_place report) {
    SCOPED(claim, claim);
    if (!claim_read_keys(&claim, report))
        return;
    json_place at = place_member(report, "at");
    SCOPED(mpq_t, time);
    if (!place_is_null(at))
        place_number(time, at); /* This objects unless it is a number. */

    bool has_failed_lemma = check_failed_lemma(place_member(report, "failed_lemma"), &claim);
    if (!verdict_is(report, "interrupted"))
        verdict_expect_fit(report, has_failed_lemma);

    bool has_instance = !json_is_null(place_peek(report, "instance"));
    if (has_instance && witness_is_quick_to_run(&claim, report))
        check_instance(report, &claim);
    else
        witness_count_without_running(report);
}
