/* Adds the two schedules of a block to the outcome, on the width that sim/amount.h has chosen. */
#pragma once
#include "sim/arrivals.h"
#include "sim/width/block.h"

/* Turns a duration on the block's clock into one in the instance's units. */
static void export_duration(mpq_ptr duration, const block *block, const product units) {
    amount_to_mpz(mpq_numref(duration), units);
    mpz_mul(mpq_denref(duration), block->scale, block->simulation->instance->scale);
    mpq_canonicalize(duration);
}

/* The same for a time. The block's clock starts at its first release. */
static void export_time(mpq_ptr time, const block *block, const amount units) {
    const instance *instance = block->simulation->instance;
    mpz_ptr start = mpq_denref(time); /* The denominator is free until it is set below. */
    instance_release_ticks(start, instance, block->first);
    amount_to_mpz(mpq_numref(time), units);
    mpz_addmul(mpq_numref(time), start, block->scale);
    mpz_mul(mpq_denref(time), block->scale, instance->scale);
    mpq_canonicalize(time);
}

static void add_flow(mpq_ptr flow, block *block, const arrivals *arrivals, const completions *done) {
    product sum;
    amount_init(sum);
    for (uint32_t i = 0; i < done->count; i++) {
        amount_add(sum, sum, done->time[i]);
        amount_sub(sum, sum, arrivals->release[i]);
    }
    if (block->first == 0) {
        export_duration(flow, block, sum);
    } else {
        export_duration(block->scratch, block, sum);
        mpq_add(flow, flow, block->scratch);
    }
    amount_clear(sum);
}

/* `schedule` may be NULL. */
static void export_completions(schedule *schedule, const block *block, const completions *done) {
    if (schedule == NULL)
        return;
    for (uint32_t i = 0; i < done->count; i++)
        export_time(schedule->completion + block->first + done->job[i], block, done->time[i]);
}

/* The exact test of the local claim. Only the first violation is kept. */
NEVER_INLINE void note_if_violated(const block *block, const amount time, uint32_t alg, uint32_t opt) {
    moment *violation = &block->simulation->outcome->violation;
    if (violation->alg > 0 || alg <= claim_allowed_jobs(block->simulation->claim, opt))
        return;
    violation->alg = alg;
    violation->opt = opt;
    export_time(violation->time, block, time);
}

/* A walk through three lists of times together. Each list ends in the same late time, which is never passed.
 */
typedef struct {
    amount *release, *alg_done, *opt_done;
    size_t released, alg_completed, opt_completed;
} event_walk;

/* Passes all that happens at `now`, and finds the next time at which something does. */
ALWAYS_INLINE void pass_instant(event_walk *walk, amount *next, const amount now) {
    do {
        walk->alg_completed += one_if(amount_equal(walk->alg_done[walk->alg_completed], now));
        walk->opt_completed += one_if(amount_equal(walk->opt_done[walk->opt_completed], now));
        walk->released += one_if(amount_equal(walk->release[walk->released], now));
        amount_min(*next, walk->alg_done[walk->alg_completed], walk->opt_done[walk->opt_completed]);
        amount_min(*next, *next, walk->release[walk->released]);
    } while (RARELY(amount_equal(*next, now)));
}

/* Counts the events, and looks at |ALG(t)| and |OPT(t)| at each, for the peak and for a violation. */
NEVER_INLINE void add_events(const block *block, const arrivals *arrivals, amount *alg_done,
                             amount *opt_done) {
    outcome *outcome = block->simulation->outcome;
    size_t jobs = arrivals->count;
    event_walk walk = {.release = arrivals->release, .alg_done = alg_done, .opt_done = opt_done};
    amount_set(alg_done[jobs], walk.release[jobs]);
    amount_set(opt_done[jobs], walk.release[jobs]);

    /* These are copied to locals, which stay in registers. */
    uint64_t peak_alg = outcome->peak.alg;
    uint64_t peak_opt = outcome->peak.opt;
    uint64_t bound = block->bound;
    uint64_t additive = block->additive;
    uint64_t events = 0;
    AMOUNTS(now, next, peak_time);
    amount_set(next, walk.release[0]);
    amount_set(peak_time, next);
    while (walk.opt_completed < jobs) {
        amount_set(now, next);
        pass_instant(&walk, &next, now);
        events++;
        uint64_t alg = walk.released - walk.alg_completed;
        uint64_t opt = walk.released - walk.opt_completed;
        if (RARELY(alg * peak_opt > peak_alg * opt) && opt > 0) {
            peak_alg = alg;
            peak_opt = opt;
            amount_set(peak_time, now);
        }
        if (RARELY(alg << BOUND_POINT > bound * opt + additive))
            note_if_violated(block, now, (uint32_t)alg, (uint32_t)opt);
    }
    assert(walk.alg_completed == jobs); /* No machine that is as fast, and never idles, ends later. */

    outcome->events += block->touches_next ? events - 1 : events;
    if (peak_alg != outcome->peak.alg || peak_opt != outcome->peak.opt) {
        outcome->peak.alg = (uint32_t)peak_alg;
        outcome->peak.opt = (uint32_t)peak_opt;
        export_time(outcome->peak.time, block, peak_time);
    }
}
