/* Confirms that a counterexample breaks the claim that it names. */
#include "referee/counterexample.h"
#include "referee/claim_keys.h"
#include "referee/witness.h"

static const char does_not_break[] = "the counterexample does not break the claim that it names";

/* Returns the jobs that are held at the stored time, which is read into `time`. */
static jobs_held check_local_violation(const measured_witness *witness, json_place keys, mpq_ptr time) {
    static const char wrong_counts[] = "the counts of jobs are not the stored ones";
    if (witness->has_tail)
        place_refuse(keys, "only a counterexample to the flow claim can have a tail");
    place_number(time, place_member(keys, "time"));
    jobs_held held = schedule_pair_held_at(&witness->schedules, time);
    place_expect_count(place_member(keys, "alg"), held.alg, wrong_counts);
    place_expect_count(place_member(keys, "opt"), held.opt, wrong_counts);
    if (claim_allows(witness->claim, held.alg, held.opt)) {
        place_refuse(keys, does_not_break);
        return held;
    }
    mpq_srcptr earliest = schedule_pair_first_violation(&witness->schedules, witness->claim);
    place_expect_number(place_member(keys, "time"), earliest, "the claim is broken earlier than this");
    return held;
}

static void check_flow_violation(const measured_witness *witness, json_place keys) {
    static const char *const keys_of_moment[] = {"time", "alg", "opt"};
    if (claim_allows_flow_ratio(witness->claim, witness_flow(witness)->ratio))
        place_refuse(keys, does_not_break);
    for (size_t i = 0; i < COUNT(keys_of_moment); i++) {
        json_place member = place_member(keys, keys_of_moment[i]);
        if (!place_is_null(member))
            place_refuse(member, "it must be null in a counterexample to the flow claim");
    }
}

/* `stated` is the claim that the counterexample names, and `expected` the one that it must name. */
static void check_violation(json_place keys, const claim *stated, const claim *expected) {
    SCOPED(measured_witness, witness);
    if (!witness_measure_with_tail(&witness, stated, keys))
        return;
    witness_expect_flow(&witness, place_member(keys, "flow"));
    witness_expect_at_least(&witness, keys);

    json_place part = place_member(keys, "claim");
    if (json_is_string(part.value) && place_says(part, "local")) {
        SCOPED(mpq_t, time);
        jobs_held held = check_local_violation(&witness, keys, time);
        claim_expect_same(stated, expected, keys);
        witness_print_refuted_local(&witness, keys, held);
    } else if (json_is_string(part.value) && place_says(part, "flow")) {
        check_flow_violation(&witness, keys);
        claim_expect_same(stated, expected, keys);
        witness_print_refuted_flow(&witness, keys);
    } else {
        place_refuse(part, "it is not \"local\" or \"flow\", so the counterexample does not break any claim");
    }
}

void counterexample_check_alone(json_place keys) {
    SCOPED(claim, stated);
    if (claim_read_keys(&stated, keys))
        check_violation(keys, &stated, &stated);
}

bool counterexample_check_for_claim(json_place keys, const claim *expected) {
    if (place_is_null(keys))
        return false;
    SCOPED(claim, stated);
    if (claim_read_keys(&stated, keys))
        check_violation(keys, &stated, expected);
    return true;
}

bool counterexample_check_for_config(json_place keys, json_place config) {
    if (place_is_null(keys))
        return false;
    SCOPED(claim, configured);
    if (claim_read_config(&configured, config, place_member(keys, "eps")))
        counterexample_check_for_claim(keys, &configured);
    return true;
}

/* Returns whether the report has the pair, and objects if it has only one of the two. */
static bool has_pair(json_place report) {
    bool has_small = !place_is_null(place_member(report, "counterexample"));
    bool has_found = !place_is_null(place_member(report, "counterexample_found"));
    if (has_small != has_found)
        place_refuse(report, "it must have both \"counterexample\" and \"counterexample_found\", or neither");
    return has_small;
}

bool counterexample_pair_check_for_claim(json_place report, const claim *claim) {
    if (!has_pair(report))
        return false;
    counterexample_check_for_claim(place_member(report, "counterexample"), claim);
    counterexample_check_for_claim(place_member(report, "counterexample_found"), claim);
    return true;
}

/* Both are held to the claim at the eps of the first. */
bool counterexample_pair_check_for_config(json_place report, json_place config) {
    if (!has_pair(report))
        return false;
    json_place eps = place_member(place_member(report, "counterexample"), "eps");
    SCOPED(claim, configured);
    if (claim_read_config(&configured, config, eps))
        counterexample_pair_check_for_claim(report, &configured);
    return true;
}
