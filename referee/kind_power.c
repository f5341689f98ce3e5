/* The report of `power`, which tests the search itself.
 *
 * Each entry of "claims" has the keys of a claim. It is either known to be false, or else a "control" that is
 * believed to be true. It is "refuted" if the search found a "counterexample", and those are the evidence.
 * The verdict "holds" means that all false claims were refuted, and no control was. */
#include "referee/claim_keys.h"
#include "referee/counterexample.h"
#include "referee/kinds.h"
#include "referee/verdict.h"

typedef struct {
    size_t tried, refuted;
} refuted_count;

static void check_entry(refuted_count *count, json_place entry) {
    SCOPED(claim, claim);
    if (!claim_read_keys(&claim, entry))
        return;
    bool is_refuted = counterexample_check_for_claim(place_member(entry, "counterexample"), &claim);
    json_place refuted = place_member(entry, "refuted");
    if (place_flag(refuted) != is_refuted)
        place_refuse(refuted, "it must be true just where there is a counterexample");
    count->tried++;
    if (is_refuted)
        count->refuted++;
}

void referee_check_power(json_place report) {
    refuted_count false_claims = {0};
    refuted_count controls = {0};
    json_place entries = place_member(report, "claims");
    for (size_t i = 0; i < place_length(entries); i++) {
        json_place entry = place_item(entries, i);
        bool is_control = place_flag(place_member(entry, "control"));
        check_entry(is_control ? &controls : &false_claims, entry);
    }

    static const char wrong_total[] = "it is not the total over the claims";
    place_expect_count(place_member(report, "false_claims"), false_claims.tried, wrong_total);
    place_expect_count(place_member(report, "refuted"), false_claims.refuted, wrong_total);
    place_expect_count(place_member(report, "controls"), controls.tried, wrong_total);
    place_expect_count(place_member(report, "controls_refuted"), controls.refuted, wrong_total);

    json_place verdict = place_member(report, "verdict");
    if (verdict_is(report, "violated") || verdict_is(report, "measured"))
        place_refuse(verdict, "a report of power never has this verdict");
    bool has_passed = false_claims.refuted == false_claims.tried && controls.refuted == 0;
    if (verdict_is(report, "holds") && !has_passed)
        place_refuse(verdict, "it is \"holds\", though a false claim stands or a control was refuted");
}
