/* Confirms the counterexamples that one report has taken from another run. */
#include "run/retold.h"
#include "report/document.h"
#include "verify/confirm.h"

static bool confirm(const reported_counterexample *stored, failure *failure) {
    SCOPED(counterexample, found);
    if (counterexample_confirm_stored(&found, stored->claim, stored->instance, stored->tail, failure) !=
        VERDICT_VIOLATED)
        return failure_mismatch(failure, "the jobs of a counterexample do not break its claim");
    owned_counterexample *fresh = reported_counterexample_new(&found, stored->claim);
    fresh->file = text_copy(stored->file);
    return document_compare("counterexample", &counterexample_shape, stored, fresh, failure);
}

static bool confirm_replay(const report *stored, failure *failure) {
    const reported_counterexample *counterexample = stored->replay.counterexample;
    bool says_violated = stored->verdict == VERDICT_VIOLATED;
    if (says_violated != (counterexample != NULL))
        return failure_mismatch(failure, "its verdict must be violated just if it has a counterexample");
    if (!counterexample)
        return true;
    return confirm(counterexample, failure);
}

static bool confirm_night(const night_summary *night, failure *failure) {
    EACH (counterexample, &night->counterexamples)
        if (!confirm(counterexample, failure))
            return failure_prefix(failure, "in the night %.60s, ", night->name);
    return true;
}

static bool confirm_campaign(const report *stored, failure *failure) {
    const campaign_result *campaign = &stored->campaign;
    if (stored->verdict == VERDICT_HOLDS && campaign->night.counterexamples.count > 0)
        return failure_mismatch(failure, "its night has a counterexample, and the verdict does not say so");
    EACH (night, &campaign->earlier)
        if (!confirm_night(night, failure))
            return false;
    return confirm_night(&campaign->night, failure);
}

bool retold_confirm(const report *stored, failure *failure) {
    if (stored->kind == KIND_REPLAY)
        return confirm_replay(stored, failure);
    if (stored->kind == KIND_CAMPAIGN)
        return confirm_campaign(stored, failure);
    return true;
}
