/* What holds of the totals of every cell that was really run. */
#include "report/sweep/validate.h"
#include "report/results/audit.h"
#include "verify/confirm.h"

/* A job is released once, and completed once by ALG and once by OPT. */
enum { MOST_EVENTS_OF_A_JOB = 3 };

/* An instance has at least an event for its first release, and one for each of OPT's completions. */
static bool events_are_possible(const cell *cell) {
    const sums *sums = &cell->totals.sums;
    unsigned __int128 jobs = (unsigned __int128)sums->instances * cell->sampler.jobs;
    return sums->events >= sums->instances + jobs && sums->events <= MOST_EVENTS_OF_A_JOB * jobs;
}

static uint64_t multiples_below(uint64_t end, uint64_t step) { return (end + step - 1) / step; }

static uint64_t cross_checks_due(const sweep *sweep, const cell *cell) {
    uint64_t step = sweep->cross_check;
    if (step == 0 || cell->sampler.jobs > cross_check_most_jobs(cell->claim))
        return 0;
    uint64_t due = 0;
    for (size_t i = 0; i < sweep->range_count; i++)
        due += multiples_below(sweep->ranges[i].to, step) - multiples_below(sweep->ranges[i].from, step);
    return due;
}

static bool has_ratio_below_one(const uint64_t counts[BUCKETS]) {
    for (size_t bucket = 0; bucket < BUCKET_OF_ONE; bucket++)
        if (counts[bucket] > 0)
            return true;
    return false;
}

static size_t last_used_bucket(const uint64_t counts[BUCKETS]) {
    size_t last = BUCKETS - 1;
    while (last > 0 && counts[last] == 0)
        last--;
    return last;
}

/* Of the local ratio or of the flow ratio: its histogram and its worst instance. */
static bool validate_ratios(const sweep *sweep, const cell *cell, measure measure, failure *failure) {
    const totals *totals = &cell->totals;
    const maximum *worst = measure == LOCAL ? &totals->worst_local : &totals->worst_flow;
    const uint64_t *counts = measure == LOCAL ? totals->sums.local_histogram : totals->sums.flow_histogram;
    const char *name = measure == LOCAL ? "local" : "flow";

    bool can_beat_opt = measure == FLOW && policy_is_fast(&cell->claim->policy);
    if (!can_beat_opt && has_ratio_below_one(counts))
        return failure_mismatch(failure, "%s_histogram has a ratio below 1", name);
    if (!sweep_covers(sweep, worst->index))
        return failure_mismatch(failure, "worst_%s.index is outside the ranges", name);
    if (bucket_of_ratio(worst->ratio) != last_used_bucket(counts))
        return failure_mismatch(failure,
                                "worst_%s.ratio: the ratio on record is not where its histogram ends", name);
    if (worst->index < totals->first_violation && claim_forbids_ratio(cell->claim, measure, worst->ratio))
        return failure_mismatch(failure, "worst_%s breaks the claim, and that is not on record", name);
    return true;
}

static bool first_failed_lemma_fits(const sweep *sweep, const totals *totals) {
    if (totals->first_failed_lemma == NO_INDEX)
        return !audit_tally_has_failure(&totals->sums.audit);
    return audit_tally_has_failure(&totals->sums.audit) && sweep_covers(sweep, totals->first_failed_lemma);
}

bool sweep_validate_cell(const sweep *sweep, const cell *cell, failure *failure) {
    const totals *totals = &cell->totals;
    const sums *sums = &totals->sums;
    if (sums->instances != sweep_covered(sweep))
        return failure_mismatch(failure, "instances is not what the ranges cover");
    if (sums->instances == 0)
        return true;
    if (totals->first_mismatch != NO_INDEX) /* a faulty engine may give anything */
        return true;
    if (!events_are_possible(cell))
        return failure_mismatch(failure, "events cannot come from so many jobs");
    if (sums->cross_checked != cross_checks_due(sweep, cell))
        return failure_mismatch(failure, "cross_checked is not what the ranges and config.cross_check give");
    if (sums->violations > sums->instances || !sweep_covers(sweep, totals->first_violation))
        return failure_mismatch(failure, "violations are outside the ranges");
    if (!first_failed_lemma_fits(sweep, totals))
        return failure_mismatch(failure, "first_failed_lemma does not fit the lemmas and the ranges");
    if (!validate_ratios(sweep, cell, LOCAL, failure))
        return false;
    return validate_ratios(sweep, cell, FLOW, failure);
}
