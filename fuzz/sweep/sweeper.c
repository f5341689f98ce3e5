/* Draws and checks a range of one cell's instances, in batches where the checker takes them. */
#include "fuzz/sweep/sweeper.h"
#include "base/memory.h"
#include "sim/checker.h"
#include "verify/audit/audit.h"
#include "verify/confirm.h"

#include <stdlib.h>

enum {
    FEWEST_IN_BATCH = 3,  /* With fewer instances than this, a batch is not worth its time. */
    RESTING_BATCHES = 31, /* After a batch in which too few finished, this many are checked one by one. */
    THRESHOLD_BITS = 63,
};

/* A fraction in machine words, which is at most the exact value that it stands for. */
typedef struct {
    uint64_t numerator, denominator;
} threshold;

struct sweeper {
    const sweep *sweep;
    const sweep_options *options;
    const cell *cell;
    checker *checker; /* It is for the cell's claim. */
    totals totals;
    threshold record[MEASURES]; /* An instance above this may be a record. */
    threshold safe[MEASURES];   /* An instance above this may be a violation. */
    bool is_fast;               /* ALG's machine is faster than OPT's. */
    uint64_t next_cross_check;  /* An index, or NO_INDEX. */

    /* These are kept only for their memory. */
    instance instance;
    outcome outcome;
    mpq_t ratio;
    instance_batch batch;
    size_t batch_capacity;
    inverse_cache inverses;
};

sweeper *sweeper_new(const sweep *sweep, const sweep_options *options) {
    sweeper *sweeper = memory_new(1, sizeof *sweeper);
    sweeper->sweep = sweep;
    sweeper->options = options;
    instance_init(&sweeper->instance);
    outcome_init(&sweeper->outcome);
    mpq_init(sweeper->ratio);
    totals_init(&sweeper->totals);
    return sweeper;
}

void sweeper_free(sweeper *sweeper) {
    checker_free(sweeper->checker);
    instance_clear(&sweeper->instance);
    outcome_clear(&sweeper->outcome);
    mpq_clear(sweeper->ratio);
    totals_clear(&sweeper->totals);
    free(sweeper->batch.gap);
    free(sweeper->batch.size);
    free(sweeper);
}

/* NULL stands for infinity, which nothing exceeds. */
static threshold threshold_of(mpq_srcptr value) {
    if (value == NULL)
        return (threshold){.numerator = 1, .denominator = 0};
    mpz_srcptr larger =
        mpz_cmp(mpq_numref(value), mpq_denref(value)) > 0 ? mpq_numref(value) : mpq_denref(value);
    size_t bits = mpz_sizeinbase(larger, 2);
    size_t dropped_bits = bits > THRESHOLD_BITS ? bits - THRESHOLD_BITS : 0;
    SCOPED(mpz_t, numerator, denominator);
    mpz_fdiv_q_2exp(numerator, mpq_numref(value), dropped_bits);
    mpz_cdiv_q_2exp(denominator, mpq_denref(value), dropped_bits);
    return (threshold){.numerator = mpz_get_ui(numerator), .denominator = mpz_get_ui(denominator)};
}

static bool exceeds(uint64_t alg, uint64_t opt, threshold threshold) {
    return (unsigned __int128)alg * threshold.denominator > (unsigned __int128)opt * threshold.numerator;
}

static bool should_stop(const sweeper *sweeper) { return monitor_stopped(sweeper->options->monitor); }

static void note_first(uint64_t *first, uint64_t index) {
    if (index < *first)
        *first = index;
}

/* Offers the exact ratio in `sweeper->ratio` as a record. `earlier` is the cell's, from before this task. */
static void offer_record(sweeper *sweeper, measure measure, maximum *own, const maximum *earlier,
                         uint64_t index) {
    maximum_offer(own, sweeper->ratio, index);
    if (own->index == index && mpq_cmp(own->ratio, earlier->ratio) > 0)
        sweeper->record[measure] = threshold_of(own->ratio);
}

/* The flow ratio times 2^RATIO_POINT, or a little more. A ratio of just 1 is common, and is kept exact. */
static uint64_t most_flow_ratio(const compact_outcome *compact, const outcome *outcome) {
    if (compact->flow_ratio == RATIO_ONE && mpq_equal(outcome->flow_alg, outcome->flow_opt))
        return RATIO_ONE;
    return compact->flow_ratio + 1;
}

/* Records and verdicts are decided here alone, exactly. The thresholds only spare most instances the work. */
static void judge(sweeper *sweeper, const compact_outcome *compact, uint64_t index) {
    const outcome *outcome = &sweeper->outcome;
    const totals *earlier = &sweeper->cell->totals;
    totals *own = &sweeper->totals;
    uint64_t most_flow = most_flow_ratio(compact, outcome);
    if (exceeds(compact->peak_alg, compact->peak_opt, sweeper->record[LOCAL])) {
        outcome_local_ratio(sweeper->ratio, outcome);
        offer_record(sweeper, LOCAL, &own->worst_local, &earlier->worst_local, index);
    }
    if (exceeds(most_flow, RATIO_ONE, sweeper->record[FLOW])) {
        outcome_flow_ratio(sweeper->ratio, outcome);
        offer_record(sweeper, FLOW, &own->worst_flow, &earlier->worst_flow, index);
    }
    bool may_violate = outcome->violation.alg > 0 || exceeds(most_flow, RATIO_ONE, sweeper->safe[FLOW]);
    if (may_violate && outcome_violated(outcome, sweeper->cell->claim) != NEITHER) {
        own->sums.violations++;
        note_first(&own->first_violation, index);
    }
}

static bool beats_optimum(const compact_outcome *compact) { return compact->flow_ratio < RATIO_ONE; }

static void cross_check_drawn(sweeper *sweeper, uint64_t index) {
    failure unused; /* The report checks this index again, to get the words. */
    if (!cross_check(&sweeper->outcome, sweeper->cell->claim, &sweeper->instance, &unused))
        note_first(&sweeper->totals.first_mismatch, index);
    sweeper->totals.sums.cross_checked++;
    sweeper->next_cross_check += sweeper->sweep->cross_check;
}

static void audit_drawn(sweeper *sweeper, uint64_t index) {
    totals *totals = &sweeper->totals;
    if (audit_instance(&totals->sums.audit, NULL, sweeper->cell->claim, &sweeper->instance, NULL) !=
        VERDICT_HOLDS)
        note_first(&totals->first_failed_lemma, index);
}

/* Checks the instance in `sweeper->instance`. `from_batch` is what a batch made of the same one, or NULL. */
static void check_drawn(sweeper *sweeper, uint64_t index, const compact_outcome *from_batch) {
    totals *totals = &sweeper->totals;
    checker_run(sweeper->checker, &sweeper->outcome, &sweeper->instance);
    if (should_stop(sweeper)) /* The outcome may be cut short, and the whole round is dropped. */
        return;
    compact_outcome compact = compact_from_outcome(&sweeper->outcome, &sweeper->inverses);
    sums_count(&totals->sums, &compact, sweeper->cell->key, index);
    judge(sweeper, &compact, index);
    if (beats_optimum(&compact) && !sweeper->is_fast)
        note_first(&totals->first_mismatch, index);
    if (from_batch != NULL && !compact_equal(from_batch, &compact))
        note_first(&totals->first_mismatch, index);
    if (index == sweeper->next_cross_check)
        cross_check_drawn(sweeper, index);
    if (sweeper->sweep->audit)
        audit_drawn(sweeper, index);
}

static void check_alone(sweeper *sweeper, uint64_t index, const compact_outcome *from_batch) {
    sampler_draw(&sweeper->cell->sampler, &sweeper->instance, index);
    check_drawn(sweeper, index, from_batch);
}

/* Draws `count` instances as a batch, which is quicker, and checks them one by one. */
static void check_each_of_batch(sweeper *sweeper, uint64_t first, int count) {
    const sampler *sampler = &sweeper->cell->sampler;
    sampler_draw_batch(sampler, &sweeper->batch, first, &sweeper->instance);
    for (int place = 0; place < count && !should_stop(sweeper); place++) {
        sampler_take_from_batch(sampler, &sweeper->instance, first + place, &sweeper->batch, place);
        check_drawn(sweeper, first + place, NULL);
    }
}

static bool stands_out(const sweeper *sweeper, measure measure, uint64_t alg, uint64_t opt) {
    return exceeds(alg, opt, sweeper->record[measure]) || exceeds(alg, opt, sweeper->safe[measure]);
}

/* A batch's figures are taken on trust only for an ordinary instance. One that is due for a cross-check, or
 * that may be a record, a violation or a fault, is checked alone as well, and the two must agree. */
static void count_finished(sweeper *sweeper, const batch_outcomes *outcomes, int place, uint64_t index) {
    compact_outcome compact = compact_from_batch(outcomes, place, &sweeper->inverses);
    if (index == sweeper->next_cross_check ||
        stands_out(sweeper, LOCAL, compact.peak_alg, compact.peak_opt) ||
        stands_out(sweeper, FLOW, outcomes->flow_alg[place], outcomes->flow_opt[place]) ||
        beats_optimum(&compact))
        check_alone(sweeper, index, &compact);
    else
        sums_count(&sweeper->totals.sums, &compact, sweeper->cell->key, index);
}

/* Checks `count` instances as a batch. Returns whether enough of the batch finished to make it worth while.
 */
static bool check_batch(sweeper *sweeper, uint64_t first, int count) {
    batch_outcomes outcomes;
    sampler_draw_batch(&sweeper->cell->sampler, &sweeper->batch, first, &sweeper->instance);
    checker_run_batch(sweeper->checker, &outcomes, &sweeper->batch);
    for (int place = 0; place < count; place++) {
        if (batch_finished(&outcomes, place))
            count_finished(sweeper, &outcomes, place, first + place);
        else
            check_alone(sweeper, first + place, NULL);
    }
    return __builtin_popcount(outcomes.finished) >= FEWEST_IN_BATCH;
}

typedef enum { NO_BATCHES, DRAW_BATCHES, CHECK_BATCHES } batch_use;

static batch_use choose_batch_use(const sweeper *sweeper) {
    const sampler *sampler = &sweeper->cell->sampler;
    if (sweeper->options->scalar || sweeper->sweep->audit || sampler->jobs > BATCH_MOST_JOBS)
        return NO_BATCHES;
    if (checker_takes_batches(sweeper->checker))
        return CHECK_BATCHES;
    return sampler_prefers_batches(sampler) ? DRAW_BATCHES : NO_BATCHES;
}

/* The sampler needs room for one job more than it draws. */
static void reserve_batch(sweeper *sweeper) {
    instance_batch *batch = &sweeper->batch;
    size_t rows = sweeper->cell->sampler.jobs + 1;
    batch->gap = memory_reserve(batch->gap, &sweeper->batch_capacity, rows, sizeof *batch->gap);
    batch->size = memory_resize(batch->size, sweeper->batch_capacity, sizeof *batch->size);
}

/* Each index that is a multiple of the sweep's interval is cross-checked, unless the instances are too large.
 */
static uint64_t first_cross_check(const sweep *sweep, const cell *cell, uint64_t from) {
    uint64_t interval = sweep->cross_check;
    if (interval == 0 || cell->sampler.jobs > cross_check_most_jobs(cell->claim))
        return NO_INDEX;
    return (from + interval - 1) / interval * interval;
}

static void start_task(sweeper *sweeper, const cell *cell, range range) {
    if (sweeper->cell == NULL || sweeper->cell->claim != cell->claim) {
        checker_free(sweeper->checker);
        sweeper->checker = checker_new(cell->claim);
        checker_watch(sweeper->checker, sweeper->options->monitor, false);
    }
    sweeper->cell = cell;
    totals_reset(&sweeper->totals);
    sweeper->is_fast = policy_is_fast(&cell->claim->policy);
    sweeper->safe[LOCAL] = threshold_of(claim_safe_ratio(cell->claim, LOCAL));
    sweeper->safe[FLOW] = threshold_of(claim_safe_ratio(cell->claim, FLOW));
    sweeper->record[LOCAL] = threshold_of(cell->totals.worst_local.ratio);
    sweeper->record[FLOW] = threshold_of(cell->totals.worst_flow.ratio);
    sweeper->next_cross_check = first_cross_check(sweeper->sweep, cell, range.from);
}

const totals *sweeper_run(sweeper *sweeper, const cell *cell, range range) {
    start_task(sweeper, cell, range);
    batch_use use = choose_batch_use(sweeper);
    if (use != NO_BATCHES)
        reserve_batch(sweeper);
    uint64_t index = range.from;
    uint64_t rest_until = 0;
    while (index < range.to && !should_stop(sweeper)) {
        int count = range.to - index < BATCH_INSTANCES ? (int)(range.to - index) : BATCH_INSTANCES;
        if (use == NO_BATCHES || count < FEWEST_IN_BATCH || index < rest_until) {
            check_alone(sweeper, index, NULL);
            index++;
            continue;
        }
        if (use == DRAW_BATCHES)
            check_each_of_batch(sweeper, index, count);
        else if (!check_batch(sweeper, index, count))
            rest_until = index + (uint64_t)(1 + RESTING_BATCHES) * BATCH_INSTANCES;
        index += count;
    }
    return &sweeper->totals;
}
