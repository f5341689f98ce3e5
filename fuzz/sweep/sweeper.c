#include "fuzz/sweep/sweeper.h"
#include "base/memory.h"
#include "verify/audit/audit.h"
#include "verify/checker.h"
#include "verify/confirm.h"

#include <stdlib.h>
#include <string.h>

enum {
    FEWEST_LANES = 3,  /* worth a batch */
    REST_BATCHES = 31, /* without lanes, after a batch in which too few finished */
};

/* A fraction in machine words, at most the exact value that it stands for. */
typedef struct {
    uint64_t above, below;
} threshold;

struct sweeper {
    const sweep *sweep;
    const sweep_options *options;
    const cell *cell;
    checker *checker; /* for the cell's claim */
    instance instance;
    outcome outcome;
    mpq_t ratio;
    lane_batch batch;
    size_t batch_capacity;
    inverses inverses;
    totals totals;
    threshold record[MEASURES], safe[MEASURES]; /* an instance above one may be a record, or a violation */
    bool is_fast;
    uint64_t next_cross_check;
};

sweeper *sweeper_new(const sweep *sweep, const sweep_options *options) {
    sweeper *sweeper = memory_new(1, sizeof *sweeper);
    sweeper->sweep = sweep, sweeper->options = options;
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
    free(sweeper->batch.gap), free(sweeper->batch.size), free(sweeper);
}

/* Nothing exceeds that of NULL. */
static threshold threshold_of(mpq_srcptr value) {
    if (!value)
        return (threshold){1, 0};
    mpz_srcptr above = mpq_numref(value), below = mpq_denref(value);
    size_t bits = mpz_sizeinbase(mpz_cmp(above, below) > 0 ? above : below, 2),
           cut = bits > 63 ? bits - 63 : 0;
    SCOPED(mpz_t, part);
    mpz_fdiv_q_2exp(part, above, cut);
    threshold threshold = {mpz_get_ui(part), 0};
    mpz_cdiv_q_2exp(part, below, cut);
    threshold.below = mpz_get_ui(part);
    return threshold;
}

static bool exceeds(uint64_t above, uint64_t below, threshold threshold) {
    return (unsigned __int128)above * threshold.below > (unsigned __int128)below * threshold.above;
}

static void note_first(uint64_t *first, uint64_t index) { *first = index < *first ? index : *first; }

/* The exact ratio is in `sweeper->ratio`. */
static void offer_record(sweeper *sweeper, measure measure, uint64_t index) {
    maximum *own = measure == LOCAL ? &sweeper->totals.worst_local : &sweeper->totals.worst_flow;
    const totals *earlier = &sweeper->cell->totals;
    maximum_offer(own, sweeper->ratio, index);
    if (own->index == index &&
        mpq_cmp(own->ratio, (measure == LOCAL ? &earlier->worst_local : &earlier->worst_flow)->ratio) > 0)
        sweeper->record[measure] = threshold_of(own->ratio);
}

/* Records and verdicts are decided here alone, exactly. The thresholds only spare most instances the work. */
static void judge(sweeper *sweeper, const summary *summary, uint64_t index) {
    const outcome *outcome = &sweeper->outcome;
    uint64_t one = UINT64_C(1) << RATIO_POINT;
    uint64_t most_flow = summary->flow_ratio +
                         (summary->flow_ratio != one || !mpq_equal(outcome->flow_alg, outcome->flow_opt));
    if (exceeds(summary->peak_alg, summary->peak_opt, sweeper->record[LOCAL])) {
        outcome_local_ratio(sweeper->ratio, outcome);
        offer_record(sweeper, LOCAL, index);
    }
    if (exceeds(most_flow, one, sweeper->record[FLOW])) {
        outcome_flow_ratio(sweeper->ratio, outcome);
        offer_record(sweeper, FLOW, index);
    }
    if ((outcome->violation.alg || exceeds(most_flow, one, sweeper->safe[FLOW])) &&
        outcome_violated(outcome, sweeper->cell->claim) != NEITHER) {
        sweeper->totals.sums.violations++;
        note_first(&sweeper->totals.first_violation, index);
    }
}

/* `from_lane` is what the lanes made of the same instance, or NULL. */
static void check_drawn(sweeper *sweeper, uint64_t index, const summary *from_lane) {
    const cell *cell = sweeper->cell;
    totals *totals = &sweeper->totals;
    checker_run(sweeper->checker, &sweeper->outcome, &sweeper->instance);
    if (monitor_stopped(sweeper->options->monitor)) /* and so the whole round is dropped */
        return;
    summary summary = summary_of_outcome(&sweeper->outcome, &sweeper->inverses);
    sums_count(&totals->sums, &summary, cell->key, index);
    judge(sweeper, &summary, index);

    bool agreed = (sweeper->is_fast || summary.flow_ratio >> RATIO_POINT) && /* only speed can beat OPT */
                  (!from_lane || !memcmp(from_lane, &summary, sizeof summary));
    if (index == sweeper->next_cross_check) {
        failure unused; /* the report checks this index again, for the words */
        agreed &= cross_check(&sweeper->outcome, cell->claim, &sweeper->instance, &unused);
        totals->sums.cross_checked++;
        sweeper->next_cross_check += sweeper->sweep->cross_check;
    }
    if (!agreed)
        note_first(&totals->first_mismatch, index);
    if (sweeper->sweep->audit &&
        audit_instance(&totals->sums.audit, NULL, cell->claim, &sweeper->instance, NULL))
        note_first(&totals->first_failed_lemma, index);
}

static void check_alone(sweeper *sweeper, uint64_t index, const summary *from_lane) {
    sampler_draw(&sweeper->cell->sampler, &sweeper->instance, index);
    check_drawn(sweeper, index, from_lane);
}

/* Where the lanes cannot run the policy, they still draw its instances. */
static void check_from_lanes(sweeper *sweeper, uint64_t first, int count) {
    const sampler *sampler = &sweeper->cell->sampler;
    sampler_draw_lanes(sampler, &sweeper->batch, first, &sweeper->instance);
    for (int lane = 0; lane < count && !monitor_stopped(sweeper->options->monitor); lane++) {
        sampler_take_lane(sampler, &sweeper->instance, first + lane, &sweeper->batch, lane);
        check_drawn(sweeper, first + lane, NULL);
    }
}

static bool stands_out(const sweeper *sweeper, measure measure, uint64_t above, uint64_t below) {
    return exceeds(above, below, sweeper->record[measure]) || exceeds(above, below, sweeper->safe[measure]);
}

/* Returns how many lanes finished. Anything out of the ordinary goes to the kernel as well. */
static int check_in_lanes(sweeper *sweeper, uint64_t first, int count) {
    lane_results results;
    sampler_draw_lanes(&sweeper->cell->sampler, &sweeper->batch, first, &sweeper->instance);
    lanes_run(&results, &sweeper->batch, sweeper->cell->claim->policy.eps);
    for (int lane = 0; lane < count; lane++) {
        uint64_t index = first + lane;
        if (!(results.finished >> lane & 1)) {
            check_alone(sweeper, index, NULL);
            continue;
        }
        summary summary = summary_of_lane(&results, lane, &sweeper->inverses);
        if (index == sweeper->next_cross_check ||
            stands_out(sweeper, LOCAL, summary.peak_alg, summary.peak_opt) ||
            stands_out(sweeper, FLOW, results.flow_alg[lane], results.flow_opt[lane]) ||
            !(summary.flow_ratio >> RATIO_POINT))
            check_alone(sweeper, index, &summary);
        else
            sums_count(&sweeper->totals.sums, &summary, sweeper->cell->key, index);
    }
    return __builtin_popcount(results.finished);
}

typedef enum { LANES_IDLE, LANES_DRAW, LANES_CHECK } lanes_use;

static lanes_use prepare_lanes(sweeper *sweeper) {
    const cell *cell = sweeper->cell;
    const policy *policy = &cell->claim->policy;
    if (sweeper->options->scalar || sweeper->sweep->audit || cell->sampler.jobs > LANES_MOST_JOBS)
        return LANES_IDLE;
    lane_batch *batch = &sweeper->batch;
    batch->gap =
        memory_reserve(batch->gap, &sweeper->batch_capacity, cell->sampler.jobs + 1, sizeof *batch->gap);
    batch->size = memory_resize(batch->size, sweeper->batch_capacity, sizeof *batch->size);
    if (policy_is_slf(policy) && !policy_is_fast(policy) && lanes_possible(policy->eps))
        return LANES_CHECK;
    return sampler_prefers_lanes(&cell->sampler) ? LANES_DRAW : LANES_IDLE;
}

const totals *sweeper_run(sweeper *sweeper, const cell *cell, range range) {
    if (!sweeper->cell || sweeper->cell->claim != cell->claim) {
        checker_free(sweeper->checker);
        sweeper->checker = checker_new(cell->claim);
        checker_watch(sweeper->checker, sweeper->options->monitor, false);
    }
    sweeper->cell = cell;
    totals_reset(&sweeper->totals);
    sweeper->is_fast = policy_is_fast(&cell->claim->policy);
    for (measure measure = LOCAL; measure < MEASURES; measure++)
        sweeper->safe[measure] = threshold_of(claim_safe_ratio(cell->claim, measure));
    sweeper->record[LOCAL] = threshold_of(cell->totals.worst_local.ratio);
    sweeper->record[FLOW] = threshold_of(cell->totals.worst_flow.ratio);
    uint64_t every =
        cell->sampler.jobs <= cross_check_most_jobs(cell->claim) ? sweeper->sweep->cross_check : 0;
    sweeper->next_cross_check = every ? (range.from + every - 1) / every * every : NO_INDEX;
    lanes_use lanes = prepare_lanes(sweeper);
    for (uint64_t index = range.from, rest_until = 0;
         index < range.to && !monitor_stopped(sweeper->options->monitor);) {
        int count = range.to - index < LANES ? (int)(range.to - index) : LANES;
        if (lanes == LANES_IDLE || count < FEWEST_LANES || index < rest_until) {
            check_alone(sweeper, index++, NULL);
            continue;
        }
        if (lanes == LANES_DRAW)
            check_from_lanes(sweeper, index, count);
        else if (check_in_lanes(sweeper, index, count) < FEWEST_LANES)
            rest_until = index + (uint64_t)(1 + REST_BATCHES) * LANES;
        index += count;
    }
    return &sweeper->totals;
}
