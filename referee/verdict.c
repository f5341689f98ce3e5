/* The verdict of a report, and what it implies about the evidence beside it. */
#include "referee/verdict.h"

#include <string.h>

static const char *read_verdict(json_place object) {
    static const char *const verdicts[] = {"holds",    "measured",   "violated",
                                           "mismatch", "incomplete", "interrupted"};
    json_place verdict = place_member(object, "verdict");
    for (size_t i = 0; i < COUNT(verdicts); i++)
        if (place_says(verdict, verdicts[i]))
            return verdicts[i];
    place_refuse(verdict, "there is no such verdict");
    return "";
}

static void refuse_verdict(json_place object, const char *reason) {
    place_refuse(place_member(object, "verdict"), reason);
}

bool verdict_is(json_place object, const char *verdict) { return strcmp(read_verdict(object), verdict) == 0; }

bool verdict_says_unbroken(json_place object) {
    return verdict_is(object, "holds") || verdict_is(object, "measured");
}

void verdict_expect_fit(json_place object, bool is_refuted) {
    if (verdict_is(object, "mismatch"))
        return;
    if (is_refuted && !verdict_is(object, "violated"))
        refuse_verdict(object, "it is not \"violated\", though the evidence breaks the claim");
    if (!is_refuted && verdict_is(object, "violated"))
        refuse_verdict(object, "it is \"violated\", with no evidence that breaks the claim");
}

void verdict_expect_fit_unless_partial(json_place report, bool is_refuted) {
    json_place complete = place_member(report, "complete");
    bool is_complete = place_flag(complete);
    bool says_partial = verdict_is(report, "incomplete") || verdict_is(report, "interrupted");
    if (is_complete || !says_partial)
        verdict_expect_fit(report, is_refuted);
}

void verdict_expect_mismatch_key(json_place report) {
    json_place mismatch = place_member(report, "mismatch");
    if (verdict_is(report, "mismatch"))
        place_string(mismatch); /* This objects unless it is a string. */
    else if (!place_is_null(mismatch))
        place_refuse(mismatch, "it must be null, since the verdict is not \"mismatch\"");
}

void verdict_expect_claim(json_place object, bool has_claim) {
    if (verdict_is(object, has_claim ? "measured" : "holds"))
        refuse_verdict(object, "it does not fit the bounds");
}
