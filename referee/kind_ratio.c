/* The report of `ratio`, which searches for lower bounds on the competitive ratio of one or more policies.
 *
 * "config" has the model, the list of "policies", and the most "jobs" in a witness. Each policy has a part:
 * the first one's keys are the report's own, and the others are in the list "compared". A part has the keys
 * of a claim with no bounds, and these:
 *
 *   by_jobs        witnesses {jobs, ratio, at_least, instance, tail}, in which jobs and ratio both rise
 *   lower_bound    a copy of the last of them, or null if there are none
 *   still_rising   whether that has over half of the most jobs, so that more jobs might do worse; or null */
#include "referee/claim_keys.h"
#include "referee/kinds.h"
#include "referee/verdict.h"
#include "referee/witness.h"

static bool check_witness(measured_witness *witness, const claim *model, json_place keys) {
    if (!witness_measure_with_tail(witness, model, keys))
        return false;
    witness_expect_ratio(witness, place_member(keys, "ratio"));
    witness_expect_job_count(witness, place_member(keys, "jobs"));
    witness_expect_at_least(witness, keys);
    place_expect_present(place_member(keys, "tail"));
    place_expect_present(place_member(keys, "at_least"));
    return !place_has_failed(keys);
}

static void check_rows(json_place rows, const claim *model) {
    size_t last_jobs = 0;
    SCOPED(mpq_t, last_ratio);
    for (size_t i = 0; i < place_length(rows); i++) {
        json_place row = place_item(rows, i);
        SCOPED(measured_witness, witness);
        if (!check_witness(&witness, model, row))
            return;
        mpq_srcptr ratio = witness_flow(&witness)->ratio;
        if (witness.jobs.count <= last_jobs || mpq_cmp(ratio, last_ratio) <= 0)
            place_refuse(row, "its jobs and its ratio must be above those of the row before");
        witness_print_shown(&witness, row);
        last_jobs = witness.jobs.count;
        mpq_set(last_ratio, ratio);
    }
}

static bool is_last_row(json_place lower_bound, json_place rows) {
    size_t count = place_length(rows);
    if (count == 0)
        return place_is_null(lower_bound);
    return json_equal(lower_bound.value, place_item(rows, count - 1).value);
}

static void check_witnesses(json_place part, const claim *model) {
    json_place lower_bound = place_member(part, "lower_bound");
    if (!place_is_null(lower_bound)) {
        SCOPED(measured_witness, witness);
        check_witness(&witness, model, lower_bound);
    }
    json_place rows = place_member(part, "by_jobs");
    check_rows(rows, model);
    if (!is_last_row(lower_bound, rows))
        place_refuse(lower_bound, "it is not the last of \"by_jobs\"");
}

void referee_check_ratio_part(json_place part) {
    SCOPED(claim, model);
    if (!claim_read_keys(&model, part))
        return;
    check_witnesses(part, &model);
    if (model.has_bound || model.has_flow_bound)
        place_refuse(part, "it has a bound, though ratio tests no claim");
}

static void check_jobs_of_lower_bound(json_place part, size_t most_jobs) {
    json_place lower_bound = place_member(part, "lower_bound");
    json_place still_rising = place_member(part, "still_rising");
    if (place_is_null(lower_bound)) {
        if (!place_is_null(still_rising))
            place_refuse(still_rising, "it must be null, as there is no lower bound");
        return;
    }
    size_t jobs = place_count(place_member(lower_bound, "jobs"));
    if (jobs > most_jobs)
        place_refuse(lower_bound, "it has more jobs than the config allows");
    bool has_over_half = jobs > most_jobs / 2;
    if (place_flag(still_rising) != has_over_half)
        place_refuse(still_rising, "it must be true just if the lower bound has over half of the most jobs");
}

/* `policy` is the part's entry in the config's list. */
static void check_part_of_report(json_place part, json_place policy, json_place report) {
    json_place config = place_member(report, "config");
    SCOPED(claim, stated, configured);
    claim_read_keys(&stated, part);
    claim_read_model(&configured, config, place_member(config, "eps"), policy);
    claim_expect_same(&stated, &configured, part);

    referee_check_ratio_part(part);
    check_jobs_of_lower_bound(part, place_count(place_member(config, "jobs")));
    if (place_is_null(place_member(part, "lower_bound")) && verdict_is(report, "measured"))
        place_refuse(part, "it has no witness, though the verdict is \"measured\"");
}

void referee_check_ratio(json_place report) {
    verdict_expect_fit(report, false);
    verdict_expect_claim(report, false);
    verdict_expect_mismatch_key(report);
    json_place complete = place_member(report, "complete");
    if (place_flag(complete) != verdict_is(report, "measured"))
        place_refuse(complete, "it must be true just if the verdict is \"measured\"");

    json_place policies = place_member(place_member(report, "config"), "policies");
    json_place compared = place_member(report, "compared");
    if (place_length(policies) != place_length(compared) + 1)
        place_refuse(compared, "it must have a part for each policy of the config but the first");
    check_part_of_report(report, place_item(policies, 0), report);
    for (size_t i = 0; i < place_length(compared); i++)
        check_part_of_report(place_item(compared, i), place_item(policies, i + 1), report);
}
