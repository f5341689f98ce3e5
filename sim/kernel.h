/* The kernel runs SLF, for eps = a/b < 1, in O(n log n) steps on the width that sim/amount.h has chosen.
 * docs/internals/engines.md explains it.
 *
 * Estimates are compared as levels. A job's level is its estimate times (1 - eps)/eps, which for an unknown
 * job is its elapsed work. The active jobs form one stack with the least level on top, and only the top is
 * served. No `amount` exceeds the arrivals' last time, and no `product` exceeds that times their number. */
#pragma once
#include "sim/arrivals.h"
#include "sim/size_heap.h"

enum { KERNEL_SORTS_FROM = 256 };

/* A known job, or a group of unknown jobs at one level. */
typedef struct {
    amount levels;    /* The sum of the members' levels. */
    amount remaining; /* The work that a known job has left. */
    uint32_t count;
    uint32_t job; /* The known job, or the root of the group's heap. */
    bool known;
} kernel_entry;

typedef struct {
    kernel_entry *stack; /* The first entry is never used, and marks the stack empty. */
    heap_node *nodes;
    size_t capacity;
    amount a, b, b_minus_a;
    amount unknown_per_tick, known_per_tick; /* The arrivals' scale times 1 - eps, and times eps. */
} kernel;

/* What changes as time passes. It lives in locals, so that machine widths stay in registers. */
typedef struct {
    kernel_entry *top;
    size_heaps heaps;
    const heap_node *sorted; /* Unless it is NULL, this list has taken the place of the heaps. */
    amount budget;           /* The time until the next arrival. */
    amount size;             /* The size of the top group's smallest member. */
    amount known_level;      /* The level at which that member becomes known. */
    amount goal;             /* The sum of levels up to which the top group is about to be served. */
    product left, right;     /* The two sides of a comparison. */
} kernel_state;

static inline void kernel_init(kernel *self, size_t capacity) {
    self->capacity = capacity;
    self->stack = memory_resize(NULL, capacity + 1, sizeof(kernel_entry));
    self->nodes = memory_resize(NULL, capacity, sizeof(heap_node));
    for (size_t i = 0; i < amounts_to_init(capacity + 1); i++) {
        amount_init(self->stack[i].levels);
        amount_init(self->stack[i].remaining);
    }
    amount_init(self->a);
    amount_init(self->b);
    amount_init(self->b_minus_a);
    amount_init(self->unknown_per_tick);
    amount_init(self->known_per_tick);
}

static inline void kernel_clear(kernel *self) {
    for (size_t i = 0; i < amounts_to_init(self->capacity + 1); i++) {
        amount_clear(self->stack[i].levels);
        amount_clear(self->stack[i].remaining);
    }
    free(self->stack);
    free(self->nodes);
    amount_clear(self->a);
    amount_clear(self->b);
    amount_clear(self->b_minus_a);
    amount_clear(self->unknown_per_tick);
    amount_clear(self->known_per_tick);
}

ALWAYS_INLINE void kernel_state_init(kernel_state *state, const kernel *self, const arrivals *arrivals) {
    *state = (kernel_state){.top = self->stack, .heaps.nodes = self->nodes};
    if (AMOUNT_IS_GMP && arrivals->instance->wide)
        state->heaps.wide_size = arrivals->instance->wide_size + arrivals->first;
    else
        state->heaps.size = arrivals->instance->size + arrivals->first;
    amount_init(state->budget);
    amount_init(state->size);
    amount_init(state->known_level);
    amount_init(state->goal);
    amount_init(state->left);
    amount_init(state->right);
}

ALWAYS_INLINE void kernel_state_clear(kernel_state *state) {
    amount_clear(state->budget);
    amount_clear(state->size);
    amount_clear(state->known_level);
    amount_clear(state->goal);
    amount_clear(state->left);
    amount_clear(state->right);
}

/* Serves the top group until its levels sum to the goal. */
static inline void kernel_raise_to_goal(kernel_state *state) {
    amount_add(state->budget, state->budget, state->top->levels);
    amount_sub(state->budget, state->budget, state->goal);
    amount_set(state->top->levels, state->goal);
}

/* Whether the top group would reach the level of the entry below, on its way to the goal. */
static inline bool kernel_reaches_below(kernel_state *state) {
    const kernel_entry *below = state->top - 1;
    amount_times(state->left, state->goal, below->count);
    amount_times(state->right, below->levels, state->top->count);
    return !amount_less(state->left, state->right);
}

/* Merges the top two groups. The level where they meet need not be whole, so the sums are pooled now, and
 * service goes on past it. */
static inline void kernel_merge(kernel_state *state) {
    const kernel_entry *top = state->top;
    kernel_entry *below = state->top - 1;
    amount_add(below->levels, below->levels, top->levels);
    below->count += top->count;
    if (state->sorted == NULL)
        below->job = heap_meld(state->heaps, below->job, top->job);
    state->top = below;
}

/* Serves the top group up to the level of the known job below, which then goes on top. */
static inline void kernel_swap(kernel_state *state) {
    kernel_entry *below = state->top - 1;
    amount_times(state->goal, below->levels, state->top->count);
    kernel_raise_to_goal(state);
    kernel_entry group = *state->top;
    *state->top = *below;
    *below = group;
}

ALWAYS_INLINE uint32_t kernel_take_smallest(kernel_state *state, kernel_entry *group) {
    if (state->sorted != NULL) {
        uint32_t job = state->sorted->child; /* `heaps_sort` keeps the job there. */
        state->sorted++;
        return job;
    }
    uint32_t job = group->job;
    group->job = heap_pop(state->heaps, job);
    return job;
}

/* The smallest member of the top group becomes known. It goes on top of the group, or in its place if it was
 * the last member. */
static inline void kernel_make_known(const kernel *self, kernel_state *state) {
    kernel_entry *group = state->top;
    uint32_t job = kernel_take_smallest(state, group);
    amount_sub(group->levels, group->levels, state->known_level);
    group->count--;
    state->top += one_if(group->count > 0);
    amount_mul(state->top->remaining, state->size, self->known_per_tick);
    state->top->count = 1;
    state->top->job = job;
    state->top->known = true;
}

/* Sets the goal to where the top group's smallest member becomes known, or to where the budget ends if that
 * is sooner. Returns whether the member becomes known. */
ALWAYS_INLINE bool kernel_choose_goal(const kernel *self, kernel_state *state, const arrivals *arrivals) {
    if (state->sorted != NULL)
        amount_set_count(state->size, state->sorted->size);
    else
        amount_size(state->size, arrivals->instance, arrivals->first + state->top->job);
    amount_mul(state->known_level, state->size, self->unknown_per_tick);
    amount_times(state->left, state->known_level, state->top->count);
    amount_add(state->right, state->top->levels, state->budget);
    bool becomes_known = !amount_less(state->right, state->left);
    amount_set(state->goal, becomes_known ? state->left : state->right);
    return becomes_known;
}

/* Makes one change to the group on top. Returns false if the next arrival comes first. */
static inline bool kernel_serve_group(const kernel *self, kernel_state *state, const arrivals *arrivals) {
    bool becomes_known = kernel_choose_goal(self, state, arrivals);
    const kernel_entry *below = state->top - 1;
    if (below > self->stack && kernel_reaches_below(state)) {
        if (below->known)
            kernel_swap(state);
        else
            kernel_merge(state);
        return true;
    }
    kernel_raise_to_goal(state);
    if (becomes_known)
        kernel_make_known(self, state);
    return becomes_known;
}

/* Spends the rest of the budget on the known job on top. Returns false if its level is then not whole. */
ALWAYS_INLINE bool kernel_interrupt(const kernel *self, kernel_state *state) {
    kernel_entry *top = state->top;
    amount_sub(top->remaining, top->remaining, state->budget);
    bool exact = amount_divide(state->goal, top->remaining, self->a);
    amount_mul(top->levels, state->goal, self->b_minus_a);
    return exact;
}

/* Serves up to the time `until`. Returns false if it leaves a known job at a level that is not whole. */
static inline bool kernel_serve(const kernel *self, kernel_state *state, const arrivals *arrivals,
                                const amount until, completions *done) {
    while (state->top > self->stack) {
        const kernel_entry *top = state->top;
        if (!top->known) {
            if (!kernel_serve_group(self, state, arrivals))
                break;
        } else if (amount_less(state->budget, top->remaining)) {
            return kernel_interrupt(self, state);
        } else {
            amount_sub(state->budget, state->budget, top->remaining);
            completions_add(done, top->job, until, state->budget);
            state->top--;
        }
    }
    return true;
}

/* After the last arrival, jobs become known in order of size, whatever their group: the top group merges with
 * a lower one before it passes any member's size. Past the cache, one sort is several times faster than a
 * heap. This returns the sorted list, or NULL if the heaps are to stay. */
static inline heap_node *kernel_sort_if_large(const kernel *self, const kernel_state *state, uint32_t jobs) {
    if (jobs < KERNEL_SORTS_FROM || state->heaps.wide_size != NULL)
        return NULL;
    size_t unknown = 0;
    for (const kernel_entry *entry = state->top; entry > self->stack; entry--)
        unknown += entry->known ? 0 : entry->count;
    if (unknown < KERNEL_SORTS_FROM)
        return NULL;
    return heaps_sort(state->heaps, jobs, unknown);
}

/* Returns false if the scale is no multiple of b. */
ALWAYS_INLINE bool kernel_set_eps(kernel *self, mpq_srcptr eps, const amount scale) {
    amount_from_mpz(self->a, mpq_numref(eps));
    amount_from_mpz(self->b, mpq_denref(eps));
    amount_sub(self->b_minus_a, self->b, self->a);
    bool exact = amount_divide(self->known_per_tick, scale, self->b);
    amount_mul(self->unknown_per_tick, self->known_per_tick, self->b_minus_a);
    amount_mul(self->known_per_tick, self->known_per_tick, self->a);
    return exact;
}

/* A new job is a group of one at level 0, and so goes on top. */
ALWAYS_INLINE void kernel_arrive(kernel_state *state, uint32_t job) {
    state->top++;
    amount_set_count(state->top->levels, 0);
    state->top->count = 1;
    state->top->job = heap_of_one(state->heaps, job);
    state->top->known = false;
}

/* The arrivals' scale is b * a^depth. Returns false if that depth is not enough for these jobs. */
static inline bool kernel_run(kernel *self, completions *done, const arrivals *arrivals, mpq_srcptr eps) {
    assert(arrivals->count <= self->capacity && mpz_cmp(mpq_numref(eps), mpq_denref(eps)) < 0);
    kernel_state state;
    kernel_state_init(&state, self, arrivals);
    bool exact = kernel_set_eps(self, eps, arrivals->scale);
    heap_node *sorted = NULL;
    done->count = 0;
    for (uint32_t job = 0; exact && job < arrivals->count; job++) {
        kernel_arrive(&state, job);
        amount_sub(state.budget, arrivals->release[job + 1], arrivals->release[job]);
        if (job + 1 == arrivals->count) {
            sorted = kernel_sort_if_large(self, &state, arrivals->count);
            state.sorted = sorted;
        }
        exact = kernel_serve(self, &state, arrivals, arrivals->release[job + 1], done);
    }
    free(sorted);
    kernel_state_clear(&state);
    return exact;
}
