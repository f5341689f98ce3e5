/* Chooses the rows of a growth table from a search's worst cases, and has the reference engine confirm them.
 */
#include "fuzz/search/growth.h"

/* Each job count up to this gets a row. */
enum { FEW_JOBS = 8 };

/* The efforts of shrinking a row, in jobs run. */
enum { ROW_EFFORT = 30000, BEST_EFFORT = 150000 };

void growth_row_init(growth_row *self) {
    instance_init(&self->instance);
    tail_init(&self->tail);
    mpq_init(self->ratio);
}

void growth_row_clear(growth_row *self) {
    instance_clear(&self->instance);
    tail_clear(&self->tail);
    mpq_clear(self->ratio);
}

bool growth_row_measure(growth_row *self, const claim *model, failure *failure) {
    SCOPED(outcome, outcome);
    if (!claim_admits(model, &self->instance, failure))
        return false;
    if (!tail_exists(&self->tail))
        outcome_of_reference(&outcome, model, &self->instance);
    else if (!tail_bound(outcome.flow_alg, outcome.flow_opt, model, &self->instance, &self->tail, failure))
        return false;
    outcome_flow_ratio(self->ratio, &outcome);
    return true;
}

/* The worst case with at most that many jobs, and of equal ones the smallest; or NULL. */
static worst_case *worst_within(worst_case *by_jobs, size_t most_jobs) {
    worst_case *worst = NULL;
    for (worst_case *at = by_jobs; at <= by_jobs + most_jobs; at++) {
        if (at->instance.jobs == 0)
            continue;
        if (worst == NULL || mpq_cmp(at->ratio, worst->ratio) > 0)
            worst = at;
    }
    return worst;
}

/* A witness that repeats one pattern has good beginnings, which the search may not have kept. */
static void consider_prefixes(search *search) {
    enum { GROWTH = 16 }; /* Each prefix is longer than the last by one part in this many. */
    const worst_case *worst = worst_within(search->by_jobs, search->plan.most_jobs);
    if (worst == NULL)
        return;
    SCOPED(instance, prefix);
    for (size_t jobs = 1; jobs < worst->instance.jobs; jobs += 1 + jobs / GROWTH) {
        if (monitor_stopped(search->plan.monitor))
            return;
        instance_slice(&prefix, &worst->instance, 0, jobs);
        search_consider(search, &prefix);
    }
}

/* The most jobs in the row before one that has `jobs`. */
static size_t jobs_of_row_before(size_t jobs) {
    if (jobs <= FEW_JOBS + 1)
        return jobs - 1;
    size_t fewer = 3 * jobs / 4;
    return fewer > FEW_JOBS ? fewer : FEW_JOBS;
}

/* Goes down from the worst case of all, and shrinks each that it takes. */
static void choose_rows(worst_case *chosen, search *search) {
    const judge *judge = &search->judge;
    uint64_t effort = BEST_EFFORT;
    worst_case *worst = worst_within(search->by_jobs, search->plan.most_jobs);
    while (worst != NULL) {
        if (!monitor_stopped(search->plan.monitor))
            worst_case_shrink(worst, judge->claim, judge->checker, effort);
        size_t jobs = worst->instance.jobs;
        worst_case_offer(&chosen[jobs], judge->checker, &worst->instance, FLOW, worst->with_tail);
        worst = worst_within(search->by_jobs, jobs_of_row_before(jobs));
        effort = ROW_EFFORT;
    }
}

/* The reference engine must give the checker's ratio or, with a tail, come within 0.1% of its limit. */
static bool ratios_agree(const growth_row *row, const worst_case *found) {
    if (!tail_exists(&row->tail))
        return mpq_equal(row->ratio, found->ratio) != 0;
    SCOPED(mpq_t, least);
    mpq_set_ui(least, 999, 1000);
    mpq_mul(least, least, found->ratio);
    return mpq_cmp(row->ratio, least) >= 0;
}

/* A tail is made long enough for the ratio to pass `to_beat`, if it can. */
static bool confirm_row(growth_row *row, const judge *judge, const worst_case *found, mpq_srcptr to_beat,
                        failure *mismatch) {
    instance_slice(&row->instance, &found->instance, 0, found->instance.jobs);
    if (found->with_tail) {
        SCOPED(moment, start);
        tail_best_start(&start, judge->checker, &row->instance);
        tail_choose(&row->tail, judge->claim, &row->instance, start.time, to_beat);
    }
    if (!growth_row_measure(row, judge->claim, mismatch))
        return failure_prefix(mismatch, "a witness is not confirmed: ");
    if (!ratios_agree(row, found))
        return failure_set(mismatch, "the reference engine does not confirm the ratio of a witness");
    return true;
}

bool growth_list(search *search, void (*take)(void *context, const growth_row *row), void *context,
                 failure *mismatch) {
    size_t most_jobs = search->plan.most_jobs;
    worst_case *chosen = worst_cases_new(most_jobs);
    consider_prefixes(search);
    choose_rows(chosen, search);
    SCOPED(mpq_t, last_ratio);
    bool confirmed = true;
    for (size_t jobs = 1; confirmed && jobs <= most_jobs; jobs++) {
        if (worst_within(chosen, jobs) != &chosen[jobs])
            continue;
        SCOPED(growth_row, row);
        confirmed = confirm_row(&row, &search->judge, &chosen[jobs], last_ratio, mismatch);
        if (confirmed && mpq_cmp(row.ratio, last_ratio) > 0) {
            take(context, &row);
            mpq_set(last_ratio, row.ratio);
        }
    }
    worst_cases_free(chosen, most_jobs);
    return confirmed;
}
