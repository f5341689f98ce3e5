/* The ranker runs any rank policy in O(n log n) steps, on the width that sim/amount.h has chosen.
 * docs/internals/engines.md explains it.
 *
 * Each tier has a queue of entries. An entry is one job whose rank does not rise, or a group at one rank
 * whose members all rise. Work is counted in the time that it takes. Rank is counted in units that each take
 * a whole amount of work, so serving a group just adds the work to its `scaled_rank`. */
#pragma once
#include "sim/arrivals.h"
#include "sim/slots.h"

#include <limits.h>

/* An includer may look at the state after each step, and may end the run by clearing `exact`. */
#ifndef RANKER_AFTER_STEP
#define RANKER_AFTER_STEP(state) ((void)0)
#endif

enum { RANKER_TIERS = 2 };

/* What the ranker does with the jobs that are unknown, or with those that are known. */
typedef struct {
    ranker_rule rule;
    slot **queue; /* It is the queue of the rule's tier. */
} ranker_kind;

/* It points into itself, so it must not be moved. */
typedef struct {
    slot *slots;
    size_t capacity;
    ranker_kind kinds[2];            /* By UNKNOWN and KNOWN. */
    slot *queues[RANKER_TIERS];      /* The lesser tier is first. */
    amount values[RULE_MOST_PIECES]; /* A stack for working out a rank. */
    amount parts_per_tick;
    amount unknown_parts_per_tick; /* Those that run before the job is known. */
    amount slope_lcm, base_scale, speed_denominator;
    bool one_rule, uses_prediction;
} ranker;

/* What changes as time passes. It lives in locals, so that machine widths stay in registers. */
typedef struct {
    ranker *self;
    instance instance; /* A shallow copy, which owns nothing. */
    size_t first;
    completions done;
    slot *unused;        /* The slots from this one on have never been used. */
    slot *freed;         /* A list of those whose jobs have completed. */
    const amount *until; /* The time of the next arrival. */
    amount budget;       /* The time until then. */
    amount rank_per_part, work_per_part;
    unsigned long sort_above; /* A group is worth sorting if its work per rank is above this. */
    bool exact;
    mpz_ptr lacking;
} ranker_state;

static inline void ranker_init_constants(ranker *self, const resolution *resolution) {
    mpq_srcptr eps = resolution->policy->eps;
    SCOPED(mpz_t, known_parts, unknown_parts);
    mpz_divexact(known_parts, resolution->parts_per_tick, mpq_denref(eps));
    mpz_mul(known_parts, known_parts, mpq_numref(eps));
    mpz_sub(unknown_parts, resolution->parts_per_tick, known_parts);

    amount_init(self->parts_per_tick);
    amount_init(self->unknown_parts_per_tick);
    amount_init(self->slope_lcm);
    amount_init(self->base_scale);
    amount_init(self->speed_denominator);
    amount_from_mpz(self->parts_per_tick, resolution->parts_per_tick);
    amount_from_mpz(self->unknown_parts_per_tick, unknown_parts);
    amount_from_mpz(self->slope_lcm, resolution->slope_lcm);
    amount_from_mpz(self->base_scale, resolution->base_scale);
    amount_from_mpz(self->speed_denominator, mpq_denref(resolution->policy->speed));
}

static inline void ranker_init(ranker *self, size_t capacity, const resolution *resolution) {
    const rule *rules = resolution->policy->rules;
    self->capacity = capacity;
    self->slots = slots_new(capacity);
    self->one_rule = resolution->one_rule;
    self->uses_prediction = resolution->uses[BY_PREDICTION];
    ranker_rule_init(&self->kinds[UNKNOWN].rule, resolution, &rules[UNKNOWN]);
    ranker_rule_init(&self->kinds[KNOWN].rule, resolution, &rules[KNOWN]);
    self->kinds[UNKNOWN].queue = &self->queues[rules[UNKNOWN].tier > rules[KNOWN].tier ? 1 : 0];
    self->kinds[KNOWN].queue = &self->queues[rules[KNOWN].tier > rules[UNKNOWN].tier ? 1 : 0];
    for (size_t i = 0; i < RULE_MOST_PIECES; i++)
        amount_init(self->values[i]);
    ranker_init_constants(self, resolution);
}

static inline void ranker_clear(ranker *self) {
    slots_free(self->slots, self->capacity);
    ranker_rule_clear(&self->kinds[UNKNOWN].rule);
    ranker_rule_clear(&self->kinds[KNOWN].rule);
    for (size_t i = 0; i < RULE_MOST_PIECES; i++)
        amount_clear(self->values[i]);
    amount_clear(self->parts_per_tick);
    amount_clear(self->unknown_parts_per_tick);
    amount_clear(self->slope_lcm);
    amount_clear(self->base_scale);
    amount_clear(self->speed_denominator);
}

/* A job that comes to share starts at the rank of the group that does, if there is one. If that rank is not
 * whole, the run is lost. On GMP it goes on all the same, to learn what else its scale lacks. */
ALWAYS_INLINE void ranker_join_sharers(ranker_state *state, amount *rank, slot *group) {
    if (group == NULL)
        return;
    if (amount_divide(*rank, group->scaled_rank, group->work_per_rank))
        return;
    amount_quotient(*rank, group->scaled_rank, group->work_per_rank);
    amount_mul(group->scaled_rank, *rank, group->work_per_rank);
    if (AMOUNT_IS_GMP)
        mpz_mul_ui(state->lacking, state->lacking, amount_to_count(group->work_per_rank));
    else
        state->exact = false;
}

/* Returns the piece that now ranks a job, and gives that rank. Cuts `step` short at the rule's next kink. */
ALWAYS_INLINE const ranker_node *ranker_rank(ranker_state *state, amount *rank, amount *step,
                                             const ranker_rule *rule, uint32_t job, const amount elapsed,
                                             const amount size) {
    ranker *self = state->self;
    AMOUNTS(release, prediction);
    amount_release(release, &state->instance, state->first + job);
    amount_set_count(prediction, 0);
    if (self->uses_prediction)
        amount_prediction(prediction, &state->instance, state->first + job);
    const ranker_node *piece = rule->nodes;
    if (piece + 1 == rule->end) {
        ranker_evaluate(rank, piece, elapsed, release, size, prediction);
    } else {
        piece = ranker_find_piece(self->values, step, rule, elapsed, release, size, prediction);
        amount_set(*rank, self->values[0]);
    }
    amount_mul(*rank, *rank, state->rank_per_part);
    return piece;
}

/* Makes a slot an entry of its own, which follows `piece` from `rank` for `step` parts of work. */
ALWAYS_INLINE void ranker_fill_entry(const ranker_state *state, slot *entry, const ranker_node *piece,
                                     const amount rank, const amount step) {
    entry->piece = piece;
    entry->links[IN_GROUP].child = NULL;
    amount_set(entry->work_per_rank, piece->work_per_rank);
    amount_mul(entry->scaled_rank, rank, piece->work_per_rank);
    if (piece->rises != 0) {
        amount_mul(entry->change, step, piece->by[BY_ELAPSED]);
        amount_mul(entry->change, entry->change, state->rank_per_part);
        amount_add(entry->change, entry->change, rank);
    } else {
        amount_mul(entry->change, step, state->work_per_part);
    }
}

/* Ranks a job that has had `elapsed` parts of work, and queues it as an entry. Its next change comes when it
 * becomes known, completes or passes a kink. Under one rule, becoming known is no change. */
ALWAYS_INLINE void ranker_place(ranker_state *state, slot *entry, uint32_t job, const amount elapsed) {
    const ranker *self = state->self;
    AMOUNTS(size, all_parts);
    AMOUNTS(step, rank);
    amount_size(size, &state->instance, state->first + job);
    amount_mul(all_parts, size, self->parts_per_tick);
    amount_mul(step, size, self->unknown_parts_per_tick);
    bool known = !amount_less(elapsed, step);
    amount_sub(step, either(known, self->one_rule) ? all_parts : step, elapsed);

    const ranker_kind *kind = &self->kinds[known ? KNOWN : UNKNOWN];
    const ranker_node *piece = ranker_rank(state, &rank, &step, &kind->rule, job, elapsed, size);
    if (kind->rule.shares)
        ranker_join_sharers(state, &rank, *kind->queue);

    amount_add(entry->elapsed, elapsed, step);
    amount_zero_if(entry->elapsed, amount_equal(entry->elapsed, all_parts));
    ranker_fill_entry(state, entry, piece, rank, step);
    entry->order = piece->rises | ORDER_UNKNOWN * one_if(!known) | job;
    slots_push(IN_QUEUE, kind->queue, entry);
}

/* A job has reached its change, and is in no heap. It is ranked anew, or it completes. */
ALWAYS_INLINE void ranker_change(ranker_state *state, slot *changed) {
    if (!slot_completes_next(changed)) {
        ranker_place(state, changed, slot_job(changed), changed->elapsed);
        return;
    }
    completions_add(&state->done, slot_job(changed), *state->until, state->budget);
    changed->links[IN_GROUP].sibling = state->freed;
    state->freed = changed;
}

/* Under one rule, no step ends when a job becomes known, and yet it wins more ties from then on. It is known
 * by now if the work from becoming known to its change is at least the work that is left until that change.
 */
ALWAYS_INLINE void ranker_note_if_known(const ranker_state *state, slot *entry) {
    AMOUNTS(all_parts, unknown_parts, known_work);
    amount_size(unknown_parts, &state->instance, state->first + slot_job(entry));
    amount_mul(all_parts, unknown_parts, state->self->parts_per_tick);
    amount_mul(unknown_parts, unknown_parts, state->self->unknown_parts_per_tick);
    amount_sub(known_work, slot_completes_next(entry) ? all_parts : entry->elapsed, unknown_parts);
    amount_mul(known_work, known_work, state->work_per_part);
    bool known = !amount_less(known_work, entry->change);
    entry->order &= ~(ORDER_UNKNOWN * one_if(known));
}

/* Serves the first entry, whose rank does not rise, so that it stays first. Returns false if the next arrival
 * comes before it changes. */
ALWAYS_INLINE bool ranker_serve_job(ranker_state *state, slot **queue) {
    slot *entry = *queue;
    if (!amount_less(state->budget, entry->change)) {
        amount_sub(state->budget, state->budget, entry->change);
        *queue = slots_pop(IN_QUEUE, entry);
        ranker_change(state, entry);
        return true;
    }
    amount_sub(entry->change, entry->change, state->budget);
    amount_add_mul(entry->scaled_rank, state->budget, entry->piece->by[BY_ELAPSED]);
    if (state->self->one_rule)
        ranker_note_if_known(state, entry);
    return false;
}

ALWAYS_INLINE void ranker_sort_group_if_large(ranker_state *state, slot *group, const amount work_per_rank) {
    if (amount_to_count(work_per_rank) <= state->sort_above)
        return;
    slots_sort_heap(IN_GROUP, group, state->self->slots, state->unused);
    state->sort_above = 2 * amount_to_count(work_per_rank);
}

/* The group, which is out of the queue, has reached the rank at which its first member changes. All members
 * that change at this rank leave it before any is served again. The others go back to the queue. */
ALWAYS_INLINE void ranker_change_members(ranker_state *state, slot **queue, slot *group,
                                         amount *work_per_rank) {
    ranker_sort_group_if_large(state, group, *work_per_rank);
    slot *changed = NULL;
    do {
        slot *member = group;
        group = slots_pop(IN_GROUP, member);
        amount_sub(*work_per_rank, *work_per_rank, member->piece->work_per_rank);
        member->links[IN_GROUP].sibling = changed;
        changed = member;
    } while (group != NULL && amount_equal(group->change, changed->change));
    if (group != NULL) {
        amount_set(group->work_per_rank, *work_per_rank);
        amount_mul(group->scaled_rank, *work_per_rank, changed->change);
        slots_push(IN_QUEUE, queue, group);
    }
    while (changed != NULL) {
        slot *next = changed->links[IN_GROUP].sibling;
        ranker_change(state, changed);
        changed = next;
    }
}

/* Raises the first group until a member changes, or until it meets a job whose rank does not rise. Returns
 * false if the next arrival comes first.
 *
 * It takes in each group that it meets. The rank at which they meet need not be whole, so their scaled ranks
 * are pooled now, and service goes on past it. */
ALWAYS_INLINE bool ranker_serve_group(ranker_state *state, slot **queue) {
    slot *group = *queue;
    slot *next = slots_pop(IN_QUEUE, group);
    AMOUNTS(work_per_rank);
    AMOUNTS(reach, goal); /* The scaled ranks at which the budget would end, and at which this step does. */
    amount_set(work_per_rank, group->work_per_rank);
    amount_add(reach, group->scaled_rank, state->budget);
    bool member_changes;
    bool meets_next;
    for (;;) {
        member_changes = amount_mul_at_most(goal, group->change, work_per_rank, reach);
        meets_next =
            next != NULL && fraction_less(next->scaled_rank, next->work_per_rank, goal, work_per_rank, false);
        if (!meets_next || !slot_rises(next))
            break;
        amount_add(reach, reach, next->scaled_rank);
        amount_add(work_per_rank, work_per_rank, next->work_per_rank);
        group = slots_meld(IN_GROUP, group, next);
        next = slots_pop(IN_QUEUE, next);
    }
    *queue = next;
    if (meets_next) {
        state->exact = amount_divide(goal, next->scaled_rank, next->work_per_rank);
        amount_mul(goal, goal, work_per_rank);
    }
    amount_sub(state->budget, reach, goal);
    if (member_changes && !meets_next) {
        ranker_change_members(state, queue, group, &work_per_rank);
        return true;
    }
    amount_set(group->scaled_rank, goal);
    amount_set(group->work_per_rank, work_per_rank);
    slots_push(IN_QUEUE, queue, group);
    return meets_next;
}

/* Takes one step. Returns false if there is no job, or if the next arrival cut the step short. */
ALWAYS_INLINE bool ranker_step(ranker_state *state) {
    slot **queues = state->self->queues;
    slot **queue = &queues[one_if(queues[0] == NULL)];
    if (*queue == NULL)
        return false;
    if (slot_rises(*queue))
        return ranker_serve_group(state, queue);
    return ranker_serve_job(state, queue);
}

ALWAYS_INLINE slot *ranker_take_slot(ranker_state *state) {
    slot *taken = state->freed;
    if (taken == NULL)
        return state->unused++;
    state->freed = taken->links[IN_GROUP].sibling;
    return taken;
}

/* After the last arrival the heaps are emptied, and for large ones a sort is quicker. GMP never sorts. */
ALWAYS_INLINE void ranker_sort_if_large(ranker_state *state) {
    if (AMOUNT_IS_GMP || state->unused - state->self->slots < SLOTS_WORTH_SORTING)
        return;
    ranker *self = state->self;
    state->sort_above = SLOTS_WORTH_SORTING;
    for (int tier = 0; tier < RANKER_TIERS; tier++)
        if (self->queues[tier] != NULL)
            slots_sort_heap(IN_QUEUE, self->queues[tier], self->slots, state->unused);
}

/* Gives the units of rank and of work that one part of a tick stands for, at this scale. Returns false if the
 * scale is no multiple of the base. */
ALWAYS_INLINE bool ranker_find_units(amount *rank_per_part, amount *work_per_part, const ranker *self,
                                     const amount scale) {
    bool exact = amount_divide(*rank_per_part, scale, self->base_scale);
    amount_mul(*rank_per_part, *rank_per_part, self->speed_denominator);
    amount_mul(*work_per_part, *rank_per_part, self->slope_lcm);
    return exact;
}

/* Runs up to the arrivals' last time. Jobs that are still active then stay in the queues.
 *
 * The scale is a multiple of the base. Returns false if it is too coarse for these jobs. On GMP, `lacking`,
 * which is 1 at first, is then multiplied by each count of sharing jobs that it failed to divide by. */
NEVER_INLINE bool ranker_run(ranker *self, completions *done, const arrivals *arrivals, mpz_ptr lacking) {
    assert(arrivals->count <= self->capacity);
    assert(arrivals->instance->predicted || !self->uses_prediction);
    ranker_state state = {.self = self,
                          .instance = *arrivals->instance,
                          .first = arrivals->first,
                          .done = {.time = done->time, .job = done->job},
                          .unused = self->slots,
                          .sort_above = ULONG_MAX,
                          .lacking = lacking};
    amount_init(state.budget);
    amount_init(state.rank_per_part);
    amount_init(state.work_per_part);
    state.exact = ranker_find_units(&state.rank_per_part, &state.work_per_part, self, arrivals->scale);
    for (int tier = 0; tier < RANKER_TIERS; tier++)
        self->queues[tier] = NULL;

    AMOUNTS(no_work);
    amount_set_count(no_work, 0);
    uint32_t count = arrivals->count;
    for (uint32_t job = 0; state.exact && job < count; job++) {
        ranker_place(&state, ranker_take_slot(&state), job, no_work);
        state.until = &arrivals->release[job + 1];
        amount_sub(state.budget, *state.until, arrivals->release[job]);
        if (job + 1 == count)
            ranker_sort_if_large(&state);
        while (state.exact && ranker_step(&state))
            RANKER_AFTER_STEP(&state);
        /* Only on GMP can one busy period take so long that it must heed the monitor. */
        if (AMOUNT_IS_GMP &&
            !monitor_advance(arrivals->monitor, arrivals->stage, (double)(state.first + job)))
            state.exact = false;
    }
    done->count = state.done.count;
    amount_clear(state.budget);
    amount_clear(state.rank_per_part);
    amount_clear(state.work_per_part);
    if (AMOUNT_IS_GMP && mpz_cmp_ui(lacking, 1) != 0)
        return false;
    return state.exact;
}
