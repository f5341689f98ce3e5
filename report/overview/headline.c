/* Chooses the headline of an overview. */
#include "report/overview/headline.h"

/* NULL if no report is on the theorem. */
static const claim_group *theorem_of(const overview *overview) {
    if (overview->groups.count == 0 || !is_the_theorem(overview->groups.items[0].differences))
        return NULL;
    return &overview->groups.items[0];
}

static bool has_refuted_claim(const overview *overview) {
    EACH (group, &overview->groups)
        if (group->refuted)
            return true;
    return false;
}

static bool has_failed_lemma(const overview *overview) {
    EACH (each, &overview->reports)
        if (report_failed_lemma(each->report))
            return true;
    return false;
}

static headline headline_of_unfinished(night_state state) {
    switch (state) {
    case NIGHT_FAILED:
        return HEADLINE_NIGHT_FAILED;
    case NIGHT_CUT_SHORT:
        return HEADLINE_NIGHT_CUT_SHORT;
    default:
        return HEADLINE_NIGHT_UNFINISHED;
    }
}

headline overview_headline(const overview *overview) {
    verdict verdict = overview->conclusion.verdict;
    const claim_group *theorem = theorem_of(overview);
    if (verdict == VERDICT_MISMATCH)
        return HEADLINE_MISMATCH;
    if (theorem && theorem->conclusion.verdict == VERDICT_VIOLATED)
        return HEADLINE_PAPER_FAILS;
    if (has_refuted_claim(overview))
        return HEADLINE_OWN_CLAIM_FAILS;

    /* A campaign's nights may know more than the reports on its page. */
    const campaign_result *campaign = overview->campaign;
    if (campaign && verdict == VERDICT_VIOLATED)
        return HEADLINE_NIGHT_VIOLATED;
    if (campaign && campaign->night.state != NIGHT_FINISHED)
        return headline_of_unfinished(campaign->night.state);

    if (verdict == VERDICT_VIOLATED)
        return has_failed_lemma(overview) ? HEADLINE_LEMMA_FAILS : HEADLINE_NIGHT_VIOLATED;
    if (overview->groups.count == 0 && !overview->conclusion.measured)
        return HEADLINE_NOTHING_TESTED;
    if (verdict == VERDICT_INTERRUPTED)
        return HEADLINE_INTERRUPTED;
    if (verdict != VERDICT_HOLDS)
        return HEADLINE_INCOMPLETE;
    if (overview->conclusion.measured)
        return HEADLINE_MEASURED;
    return theorem ? HEADLINE_THEOREM_HOLDS : HEADLINE_OWN_CLAIM_HOLDS;
}
