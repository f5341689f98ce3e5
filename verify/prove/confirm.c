/* Holds what a tally says of its instances against the reference engine. */
#include "verify/prove/confirm.h"
#include "verify/claim.h"

static bool confirm_model(const instance *instance, const claim *claim, failure *mismatch) {
    if (instance->jobs > 0 && !claim_admits(claim, instance, mismatch))
        return failure_prefix(mismatch, "an instance of %zu jobs is outside the model: ", instance->jobs);
    return true;
}

/* Whether `peak` is the greatest local ratio among the events from a time on. */
static bool is_peak_from(mpq_srcptr peak, const event *events, size_t count, mpq_srcptr from) {
    bool reached = false;
    for (size_t i = 0; i < count; i++) {
        if (events[i].opt == 0 || mpq_cmp(events[i].time, from) < 0)
            continue;
        int order = mpq_cmp_ui(peak, events[i].alg, events[i].opt);
        if (order < 0)
            return false;
        if (order == 0)
            reached = true;
    }
    return reached;
}

static bool confirm_peak(const tally *tally, const claim *claim, failure *mismatch) {
    size_t jobs = tally->at_peak.jobs;
    schedule alg, opt;
    reference_trace(&alg, &opt, &claim->policy, &tally->at_peak, NULL);
    mpq_ptr releases = exact_array_new(jobs);
    for (size_t job = 0; job < jobs; job++)
        instance_release(releases + job, &tally->at_peak, job);
    size_t count;
    owned event *events = outcome_list_events(&count, releases, &alg, &opt);
    bool confirmed = is_peak_from(tally->peak, events, count, releases + jobs - 1);
    exact_array_free(releases, jobs);
    schedule_clear(&alg);
    schedule_clear(&opt);
    if (!confirmed)
        return failure_set(mismatch, "the local ratio of the instance of %zu jobs is not the one stated",
                           jobs);
    return true;
}

static bool fits_supremum(mpq_srcptr ratio, const tally *tally) {
    int order = mpq_cmp(ratio, tally->supremum);
    if (tally->attained)
        return order == 0;
    SCOPED(mpq_t, close);
    tally_close_ratio(close, tally);
    return order < 0 && mpq_cmp(ratio, close) >= 0;
}

static bool confirm_worst(const tally *tally, const claim *claim, bool holds, failure *mismatch) {
    SCOPED(outcome, outcome);
    outcome_of_reference(&outcome, claim, &tally->worst);
    if (holds && outcome.violation.alg > 0)
        return failure_set(mismatch, "the instance of %zu jobs breaks the local claim", tally->worst.jobs);
    SCOPED(mpq_t, ratio);
    outcome_flow_ratio(ratio, &outcome);
    if (!fits_supremum(ratio, tally))
        return failure_set(mismatch, "the flow ratio of the instance of %zu jobs is not %s the supremum",
                           tally->worst.jobs, tally->attained ? "equal to" : "just below");
    return true;
}

bool tally_confirm(const tally *tally, const claim *claim, bool holds, failure *mismatch) {
    const instance *instances[] = {&tally->worst, &tally->violation, &tally->at_peak};
    for (size_t i = 0; i < COUNT(instances); i++)
        if (!confirm_model(instances[i], claim, mismatch))
            return false;
    if (tally->worst.jobs > 0 && !confirm_worst(tally, claim, holds, mismatch))
        return false;
    if (tally->at_peak.jobs > 0 && !confirm_peak(tally, claim, mismatch))
        return false;
    return true;
}
