/* The report of `sweep`, which tries many random instances. A shard, which is a part of a sweep, and a merge
 * of shards have the same form. So does a checkpoint, but it keeps no instances, and so no evidence.
 *
 * The claim is in "config". The evidence is a pair of counterexamples, if any instance broke the claim.
 * "cells" has an entry for each eps, family of instances and number of "jobs". A cell counts its
 * "violations", and keeps the instances with the greatest ratios as "worst_local" and "worst_flow". */
#include "referee/claim_keys.h"
#include "referee/counterexample.h"
#include "referee/kinds.h"
#include "referee/verdict.h"
#include "referee/witness.h"

/* A cell of more jobs than this has null in place of each instance. */
enum { MOST_JOBS_IN_CELL_WITH_INSTANCES = 1000 };

static size_t count_instances(json_place cell) {
    return place_count(place_member_on_trust(cell, "instances"));
}

/* Whether a cell must have its worst instances. One that has had no instance yet has none. */
static bool keeps_instances(json_place cell) {
    bool has_begun = count_instances(cell) > 0;
    return has_begun && place_count(place_member(cell, "jobs")) <= MOST_JOBS_IN_CELL_WITH_INSTANCES;
}

/* Measures the instance of a cell's "worst_local" or "worst_flow". Returns false after an objection, and also
 * if it is too long to run. */
static bool measure_worst(measured_witness *witness, const claim *claim, json_place cell, json_place worst) {
    if (!witness_is_quick_to_run(claim, worst))
        return false;
    if (!witness_measure(witness, claim, place_member(worst, "instance")))
        return false;
    witness_expect_job_count(witness, place_member(cell, "jobs"));
    if (witness_breaks(witness, claim) && place_count(place_member(cell, "violations")) == 0)
        place_refuse(worst, "it breaks the claim, in a cell that counts no violations");
    return true;
}

static void check_bound(json_place bound, const claim *claim) {
    static const char reason[] = "it is not the bound of the config";
    if (claim->has_bound)
        place_expect_number(bound, claim->bound, reason);
    else if (!place_is_null(bound))
        place_refuse(bound, reason);
}

static void check_cell(json_place cell, json_place config) {
    SCOPED(claim, claim);
    if (!claim_read_config(&claim, config, place_member(cell, "eps")))
        return;
    check_bound(place_member(cell, "bound"), &claim);
    if (!keeps_instances(cell))
        return;

    json_place worst_local = place_member(cell, "worst_local");
    SCOPED(measured_witness, local);
    if (measure_worst(&local, &claim, cell, worst_local))
        witness_expect_peak_ratio(&local, place_member(worst_local, "ratio"), local.jobs.at[0].release);

    json_place worst_flow = place_member(cell, "worst_flow");
    SCOPED(measured_witness, flow);
    if (measure_worst(&flow, &claim, cell, worst_flow))
        witness_expect_ratio(&flow, place_member(worst_flow, "ratio"));
}

/* Returns the total of the violations, which must be the sum over the cells. */
static size_t check_cells(json_place report, json_place config) {
    json_place cells = place_member(report, "cells");
    size_t violations = 0;
    for (size_t i = 0; i < place_length(cells); i++) {
        json_place cell = place_item(cells, i);
        check_cell(cell, config);
        size_t in_cell = place_count(place_member(cell, "violations"));
        if (in_cell > count_instances(cell))
            place_refuse(cell, "it has more violations than instances");
        if (__builtin_add_overflow(violations, in_cell, &violations))
            place_refuse(cell, "it has more violations than can be counted");
    }
    place_expect_count(place_member(report, "violations"), violations, "it is not the sum over the cells");
    return violations;
}

static void expect_violation_in_cells(json_place counterexample, json_place cells) {
    for (size_t i = 0; i < place_length(cells); i++) {
        json_place cell = place_item(cells, i);
        if (places_have_same_number(place_member(cell, "eps"), place_member(counterexample, "eps")) &&
            place_count(place_member(cell, "violations")) > 0)
            return;
    }
    place_refuse(counterexample, "no cell at its eps counts a violation");
}

void referee_check_sweep(json_place report) {
    json_place config = place_member(report, "config");
    if (place_optional_flag(place_member(report, "checkpoint"))) {
        if (!verdict_is(report, "interrupted"))
            place_refuse(report, "the verdict of a checkpoint must be \"interrupted\"");
        return;
    }
    bool is_refuted = counterexample_pair_check_for_config(report, config);
    /* A sweep is also "violated" if it tests the paper's lemmas and one fails. That is not confirmed. */
    bool has_failed_lemma = json_is_object(place_peek(report, "failed_lemma"));
    verdict_expect_fit_unless_partial(report, is_refuted || has_failed_lemma);
    verdict_expect_mismatch_key(report);

    bool counts_violations = check_cells(report, config) > 0;
    if (verdict_is(report, "mismatch"))
        return;
    if (counts_violations != is_refuted)
        place_refuse(report, "it must have a counterexample just if it counts violations");
    if (is_refuted)
        expect_violation_in_cells(place_member(report, "counterexample"), place_member(report, "cells"));
}
