#include "fuzz/search/growth.h"

/* The efforts are of shrinking, in jobs run. */
enum { FEW_JOBS = 8, MOST_PREFIXES = 32, ROW_EFFORT = 30000, BEST_EFFORT = 150000 };

void growth_row_init(growth_row *self) {
    instance_init(&self->instance), tail_init(&self->tail), mpq_init(self->ratio);
}

void growth_row_clear(growth_row *self) {
    instance_clear(&self->instance), tail_clear(&self->tail), mpq_clear(self->ratio);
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

/* The worst record with at most that many jobs, and of those the smallest; or NULL. */
static worst_case *worst_within(worst_case *by_jobs, size_t jobs) {
    worst_case *worst = NULL;
    for (worst_case *at = by_jobs; at <= by_jobs + jobs; at++)
        if (at->instance.jobs && (!worst || mpq_cmp(at->ratio, worst->ratio) > 0))
            worst = at;
    return worst;
}

/* A witness that repeats one pattern has good beginnings, which the search may not have kept. */
static void consider_prefixes(search *search) {
    const worst_case *worst = worst_within(search->by_jobs, search->plan.most_jobs);
    SCOPED(instance, prefix);
    for (size_t jobs = 1; worst && jobs < worst->instance.jobs && !monitor_stopped(search->plan.monitor);
         jobs += 1 + 2 * jobs / MOST_PREFIXES) {
        instance_slice(&prefix, &worst->instance, 0, jobs);
        search_consider(search, &prefix);
    }
}

static void choose(worst_case *chosen, search *search) {
    const judge *judge = &search->judge;
    uint64_t effort = BEST_EFFORT;
    worst_case *worst;
    for (size_t jobs = search->plan.most_jobs; (worst = worst_within(search->by_jobs, jobs));) {
        if (!monitor_stopped(search->plan.monitor))
            worst_case_shrink(worst, judge->claim, judge->checker, effort);
        jobs = worst->instance.jobs;
        worst_case_offer(&chosen[jobs], judge->checker, &worst->instance, worst->kind);
        jobs = jobs <= FEW_JOBS + 1 ? jobs - 1 : 3 * jobs / 4 > FEW_JOBS ? 3 * jobs / 4 : FEW_JOBS;
        effort = ROW_EFFORT;
    }
}

/* The reference engine must give the checker's ratio, or come within 0.1% of its limit. */
static bool confirm(growth_row *row, const judge *judge, const worst_case *found, mpq_srcptr to_beat,
                    failure *mismatch) {
    instance_slice(&row->instance, &found->instance, 0, found->instance.jobs);
    SCOPED(outcome, start);
    if (found->kind == RATIO_TAIL) {
        tail_best_start(&start.peak, judge->checker, &row->instance);
        tail_choose(&row->tail, judge->claim, &row->instance, start.peak.time, to_beat);
    }
    if (!growth_row_measure(row, judge->claim, mismatch))
        return failure_prefix(mismatch, "a witness is not confirmed: ");
    SCOPED(mpq_t, near);
    mpq_set_ui(near, 999, 1000);
    mpq_mul(near, near, found->ratio);
    return (tail_exists(&row->tail) ? mpq_cmp(row->ratio, near) >= 0 : mpq_equal(row->ratio, found->ratio)) ||
           failure_set(mismatch, "the reference engine does not confirm the ratio of a witness");
}

bool growth_list(search *search, void (*take)(void *context, const growth_row *row), void *context,
                 failure *mismatch) {
    size_t most = search->plan.most_jobs;
    worst_case *chosen = worst_cases_new(most);
    consider_prefixes(search);
    choose(chosen, search);
    SCOPED(mpq_t, last);
    bool confirmed = true;
    for (size_t jobs = 1; confirmed && jobs <= most; jobs++) {
        if (!chosen[jobs].instance.jobs || worst_within(chosen, jobs) != &chosen[jobs])
            continue;
        SCOPED(growth_row, row);
        confirmed = confirm(&row, &search->judge, &chosen[jobs], last, mismatch);
        if (confirmed && mpq_cmp(row.ratio, last) > 0) {
            take(context, &row);
            mpq_set(last, row.ratio);
        }
    }
    worst_cases_free(chosen, most);
    return confirmed;
}
