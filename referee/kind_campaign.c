/* The report of `campaign`, which runs the searches night after night.
 *
 * It has a summary of the latest "night", and a list of the "earlier" ones. Each summary has its own verdict,
 * a list of "counterexamples", which are the evidence, and its claim in a "config", unless a crash lost that.
 * The "records", which are the greatest ratios so far, are not read.
 *
 * A night may be divided among several machines. Each then writes a report with the number of its "task" and
 * no "night", which has no evidence. */
#include "referee/claim_keys.h"
#include "referee/counterexample.h"
#include "referee/kinds.h"
#include "referee/verdict.h"
#include "referee/witness.h"

static void check_night(json_place night) {
    json_place config = place_member(night, "config");
    json_place counterexamples = place_member(night, "counterexamples");
    for (size_t i = 0; i < place_length(counterexamples); i++) {
        json_place counterexample = place_item(counterexamples, i);
        if (place_is_null(counterexample))
            place_refuse(counterexample, "it is null");
        else if (place_is_present(config))
            counterexample_check_for_config(counterexample, config);
        else
            counterexample_check_alone(counterexample);
    }
    /* A night with a "failure", which is an error message, may have found a counterexample that it could not
     * save. */
    bool is_refuted = place_length(counterexamples) > 0;
    if (is_refuted || !json_is_string(place_peek(night, "failure")))
        verdict_expect_fit(night, is_refuted);
}

/* Whether an earlier night's counterexample is in the model of this config, and breaks its claim too. */
static bool breaks_configured_claim(json_place counterexample, json_place config) {
    json_place eps = place_member(counterexample, "eps");
    if (!claim_config_has_eps(config, eps))
        return false;
    SCOPED(claim, own, configured);
    if (!claim_read_keys(&own, counterexample) || !claim_read_config(&configured, config, eps))
        return false;
    if (!claims_have_same_model(&own, &configured))
        return false;
    SCOPED(measured_witness, witness);
    if (!witness_measure_with_tail(&witness, &own, counterexample))
        return false;
    return witness_breaks(&witness, &configured);
}

static void hold_night_to_earlier(json_place night, json_place earlier) {
    if (!verdict_says_unbroken(night))
        return;
    json_place counterexamples = place_member(earlier, "counterexamples");
    for (size_t i = 0; i < place_length(counterexamples); i++) {
        json_place counterexample = place_item(counterexamples, i);
        if (breaks_configured_claim(counterexample, place_member(night, "config")))
            place_refuse(counterexample, "it breaks the claim that the latest night says holds");
    }
}

static bool have_same_verdict(json_place a, json_place b) {
    return verdict_is(a, place_string(place_member(b, "verdict")));
}

/* The report has the verdict of the latest night. But if no report has yet told of an earlier night's
 * counterexample or mismatch, that night is marked "newly_reported", and the report may have its verdict. */
static bool has_verdict_of_a_night(json_place report, json_place night, json_place nights_before) {
    if (have_same_verdict(report, night))
        return true;
    if (!verdict_is(report, "violated") && !verdict_is(report, "mismatch"))
        return false;
    for (size_t i = 0; i < place_length(nights_before); i++) {
        json_place earlier = place_item(nights_before, i);
        if (place_optional_flag(place_member(earlier, "newly_reported")) &&
            have_same_verdict(report, earlier))
            return true;
    }
    return false;
}

void referee_check_campaign(json_place report) {
    if (place_peek(report, "task") != NULL && place_peek(report, "night") == NULL)
        return;
    json_place night = place_member(report, "night");
    check_night(night);
    json_place nights_before = place_member(report, "earlier");
    for (size_t i = 0; i < place_length(nights_before); i++) {
        check_night(place_item(nights_before, i));
        hold_night_to_earlier(night, place_item(nights_before, i));
    }
    if (!has_verdict_of_a_night(report, night, nights_before))
        place_refuse(place_member(report, "verdict"), "it is not the verdict of the latest night");
}
