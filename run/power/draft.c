/* Builds the parts of a power report that follow from its settings and its counterexamples. */
#include "run/power/draft.h"
#include "report/stored.h"

power_suite power_suite_of(const request *request) {
    const setting *suite = settings_find(&request->settings, "suite");
    if (suite->text)
        return (power_suite)option_choice(suite->option, suite->text);
    /* The first release had only the basic suite, and did not name it. */
    return request->stored ? SUITE_BASIC : SUITE_DEFAULT;
}

/* A new report always names its suite. */
report *power_draft_new(const request *request) {
    report *draft = request_new_report(request, VERDICT_HOLDS);
    settings_copy(&draft->power.config, &request->settings);
    if (!request->stored && !request_text(request, "suite"))
        settings_set(&draft->power.config, "suite", power_suite_name(SUITE_DEFAULT), &(failure){0});
    return draft;
}

void power_draft_add(report *draft, const power_claim *row, const claim *claim, const counterexample *found) {
    power_result *result = &draft->power;
    tried_claim *tried = list_push(&result->claims);
    tried->claim = claim_new_copy(claim);
    tried->control = row->control;
    tried->refuted = found->violated != NEITHER;
    tried->counterexample = reported_counterexample_new(found, claim);
    if (tried->control) {
        result->controls++;
        if (tried->refuted)
            result->controls_refuted++;
    } else {
        result->false_claims++;
        if (tried->refuted)
            result->refuted++;
    }
}

static bool has_failed_search(const power_result *result, const run_details *run) {
    for (size_t i = 0; i < result->claims.count && i < run->searches.count; i++) {
        const power_search *search = &run->searches.items[i];
        if (search->fault)
            return true;
        if (result->claims.items[i].control && search->instances == 0)
            return true;
    }
    return false;
}

bool power_has_passed(const power_result *result, const run_details *run) {
    if (result->refuted < result->false_claims)
        return false;
    if (result->controls_refuted > 0)
        return false;
    return !has_failed_search(result, run);
}

void power_draft_finish(report *draft, verdict verdict) {
    report_set_verdict(draft, verdict);
    draft->power.digest = report_digest(draft);
}
