/* The report of `prove`, which decides a claim for all instances of up to so many "jobs". A shard, which is a
 * part of that work, and a checkpoint have the same form, and are not "complete".
 *
 * The report has the keys of a claim. The proof itself is not in it, but in a certificate, so its only
 * evidence is a "counterexample". "by_jobs" has a row for 1 job, for 2, and so on. A row has an instance that
 * breaks the claim as its "violation", or null. The report and each row also give their worst instances:
 *
 *   flow    {supremum, attained, instance}, for the flow ratio; null if the run is "local_only"
 *   local   {ratio, instance}, for the local ratio from the last release on; absent if there is a local claim
 *
 * Both are null where that part of the work was not done, as in a row whose count of "cones" is 0. A cone is
 * the unit of a proof's work; see facts.h. A run is "local_only" if it did not look at flow times. */
#include "referee/claim_keys.h"
#include "referee/counterexample.h"
#include "referee/kinds.h"
#include "referee/verdict.h"
#include "referee/witness.h"

/* `most_jobs` is the count of jobs in the row or report that has this instance. */
static bool measure_small(measured_witness *witness, const claim *claim, json_place instance,
                          size_t most_jobs) {
    if (place_length(instance) > most_jobs)
        place_refuse(instance, "it has more jobs than the proof covers here");
    return witness_measure(witness, claim, instance);
}

/* An instance that breaks the claim calls for the verdict "violated", but only in a complete report. In a
 * shard, its first few jobs may be what breaks the local claim, and it is for another shard to find those. */
static void hold_verdict_to_instance(json_place report, const measured_witness *witness) {
    if (place_flag(place_member(report, "complete")) && witness_breaks(witness, witness->claim))
        verdict_expect_fit(report, true);
}

static void check_worst_flow(json_place report, const claim *claim, json_place flow, size_t most_jobs) {
    if (place_is_null(flow))
        return;
    SCOPED(measured_witness, witness);
    if (!measure_small(&witness, claim, place_member(flow, "instance"), most_jobs))
        return;
    witness_expect_supremum(&witness, flow);
    hold_verdict_to_instance(report, &witness);

    SCOPED(mpq_t, supremum);
    place_number(supremum, place_member(flow, "supremum"));
    if (!claim_allows_flow_ratio(claim, supremum) && verdict_says_unbroken(report))
        place_refuse(flow, "its supremum is above the flow bound, which the report says holds");
}

static void check_worst_local(json_place report, const claim *claim, json_place local, size_t most_jobs) {
    if (!place_is_present(local) || place_is_null(local))
        return;
    SCOPED(measured_witness, witness);
    if (!measure_small(&witness, claim, place_member(local, "instance"), most_jobs))
        return;
    witness_expect_peak_ratio(&witness, place_member(local, "ratio"),
                              sorted_jobs_last_release(&witness.jobs));
    hold_verdict_to_instance(report, &witness);
}

static void check_violation(json_place report, const claim *claim, json_place violation, size_t most_jobs) {
    if (place_is_null(violation))
        return;
    SCOPED(measured_witness, witness);
    if (!measure_small(&witness, claim, violation, most_jobs))
        return;
    if (!witness_breaks(&witness, claim))
        place_refuse(violation, "it does not break the claim");
    verdict_expect_fit_unless_partial(report, true);
}

/* A row or a report whose work was done must have the worst instances that it was asked for. */
static void expect_worst_instances(json_place keys, json_place report, const claim *claim) {
    static const char reason[] = "it is null, though it was measured";
    json_place flow = place_member(keys, "flow");
    if (!place_optional_flag(place_member(report, "local_only")) && place_is_null(flow))
        place_refuse(flow, reason);
    json_place local = place_member(keys, "local");
    if (!claim->has_bound && place_is_null(local))
        place_refuse(local, reason);
}

/* The report's "flow" or "local", as `key` says, covers all rows. `figure` is the key of its ratio. */
static void expect_row_no_worse(json_place row, json_place report, const char *key, const char *figure) {
    if (!json_is_object(place_peek(row, key)) || !json_is_object(place_peek(report, key)))
        return;
    SCOPED(mpq_t, of_row, of_report);
    place_number(of_row, place_member(place_member(row, key), figure));
    place_number(of_report, place_member(place_member(report, key), figure));
    if (mpq_cmp(of_row, of_report) > 0)
        place_refuse(place_member(row, key), "it is worse than the report's own");
}

static void check_rows(json_place report, const claim *claim, size_t most_jobs) {
    json_place rows = place_member(report, "by_jobs");
    if (place_length(rows) == 0 || place_length(rows) > most_jobs)
        place_refuse(rows, "it must have from 1 row to as many as there are jobs");
    for (size_t i = 0; i < place_length(rows); i++) {
        json_place row = place_item(rows, i);
        size_t jobs = i + 1;
        place_expect_count(place_member(row, "jobs"), jobs, "the rows must be for 1 job, for 2, and so on");
        check_worst_flow(report, claim, place_member(row, "flow"), jobs);
        check_worst_local(report, claim, place_member(row, "local"), jobs);
        check_violation(report, claim, place_member(row, "violation"), jobs);
        if (place_count(place_member_on_trust(row, "cones")) > 0)
            expect_worst_instances(row, report, claim);
        expect_row_no_worse(row, report, "flow", "supremum");
        expect_row_no_worse(row, report, "local", "ratio");
    }
}

void referee_check_prove(json_place report) {
    SCOPED(claim, claim);
    if (!claim_read_keys(&claim, report))
        return;
    size_t most_jobs = place_count(place_member(report, "jobs"));
    json_place counterexample = place_member(report, "counterexample");
    bool is_refuted = counterexample_check_for_claim(counterexample, &claim);
    if (is_refuted && place_length(place_member(counterexample, "instance")) > most_jobs)
        place_refuse(counterexample, "it has more jobs than the proof covers");
    verdict_expect_fit_unless_partial(report, is_refuted);
    verdict_expect_mismatch_key(report);
    verdict_expect_claim(report, claim.has_bound || claim.has_flow_bound);

    check_worst_flow(report, &claim, place_member(report, "flow"), most_jobs);
    check_worst_local(report, &claim, place_member(report, "local"), most_jobs);
    check_rows(report, &claim, most_jobs);

    /* A complete run may still have ended early, at a counterexample. */
    bool has_all_rows = place_length(place_member(report, "by_jobs")) == most_jobs;
    if (has_all_rows && place_flag(place_member(report, "complete")))
        expect_worst_instances(report, report, &claim);
}
