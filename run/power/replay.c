/* Replays a report of `power`: each stored counterexample must break its claim of the suite. */
#include "run/replay.h"
#include "run/findings.h"
#include "run/power/draft.h"
#include "run/power/power.h"

#include <inttypes.h>

/* NULL if the report has none there. */
static const reported_counterexample *stored_counterexample(const power_result *stored, size_t index) {
    return index < stored->claims.count ? stored->claims.items[index].counterexample : NULL;
}

static bool recheck_claim(report *fresh, request *request, const power_claim *row, size_t index) {
    SCOPED(claim, claim);
    claim_parse(&claim, &row->text, &request->failure);
    const reported_counterexample *stored = stored_counterexample(&request->stored->power, index);
    owned char *place = memory_format("claims[%zu].counterexample", index);
    SCOPED(counterexample, found);
    if (!findings_recheck_counterexample(request, &found, &claim, stored, place))
        return false;
    power_draft_add(fresh, row, &claim, &found);
    return true;
}

static verdict verdict_of(const power_result *fresh, const report *stored) {
    if (stored->verdict == VERDICT_INTERRUPTED)
        return VERDICT_INTERRUPTED;
    return power_has_passed(fresh, &stored->run) ? VERDICT_HOLDS : VERDICT_INCOMPLETE;
}

static void state_scope(const request *request, const report *fresh) {
    replay_trust(request, "config.seed config.workers config.milliseconds controls_refuted");
    if (fresh->verdict != VERDICT_HOLDS)
        replay_trust(request, "verdict");
    replay_scope(request, "the %" PRIu64 " stored counterexamples, but not the searches",
                 fresh->power.refuted + fresh->power.controls_refuted);
}

report *replay_power(request *request) {
    owned_report *fresh = power_draft_new(request);
    power_suite suite = power_suite_of(request);
    for (size_t i = 0; i < power_suite_size(suite); i++)
        if (!recheck_claim(fresh, request, power_suite_claim(suite, i), i))
            return NULL;
    power_draft_finish(fresh, verdict_of(&fresh->power, request->stored));
    state_scope(request, fresh);
    return report_take(&fresh);
}
