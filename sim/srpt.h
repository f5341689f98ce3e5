/* SRPT, on the width that sim/amount.h has chosen.
 *
 * The few shortest jobs stand in a sorted stack, and the others in a binary heap. In a long queue most
 * arrivals are short, and would otherwise cross the whole heap twice. */
#pragma once
#include "sim/arrivals.h"

typedef struct {
    amount remaining;
    uint32_t job;
} srpt_job;

enum { SRPT_STACK = 16 };

/* Both are ordered by remaining work, and then by index. No job in the stack comes after one in the heap. */
typedef struct {
    srpt_job stack[SRPT_STACK]; /* The least is on top. */
    srpt_job *heap;             /* The least is first. */
    size_t capacity;
} srpt;

/* How many jobs each holds. These live in locals, and so stay in registers. */
typedef struct {
    size_t stacked, heaped;
} srpt_counts;

static inline void srpt_init(srpt *self, size_t capacity) {
    self->capacity = capacity;
    self->heap = memory_resize(NULL, capacity, sizeof(srpt_job));
    for (size_t i = 0; i < amounts_to_init(capacity); i++)
        amount_init(self->heap[i].remaining);
    for (size_t i = 0; i < amounts_to_init(SRPT_STACK); i++)
        amount_init(self->stack[i].remaining);
}

static inline void srpt_clear(srpt *self) {
    for (size_t i = 0; i < amounts_to_init(self->capacity); i++)
        amount_clear(self->heap[i].remaining);
    for (size_t i = 0; i < amounts_to_init(SRPT_STACK); i++)
        amount_clear(self->stack[i].remaining);
    free(self->heap);
}

static inline bool srpt_precedes(const srpt_job *a, const srpt_job *b) {
    bool wins_tie = both(amount_equal(a->remaining, b->remaining), a->job < b->job);
    return either(amount_less(a->remaining, b->remaining), wins_tie);
}

/* Jobs move by exchange, here and below, since a GMP number owns its memory. */
static inline void srpt_exchange(srpt_job *a, srpt_job *b) {
    srpt_job kept = *a;
    *a = *b;
    *b = kept;
}

/* Moves `job` into a heap that holds `count` jobs. */
static inline void srpt_push(srpt_job *heap, size_t count, srpt_job *job) {
    srpt_job moving = *job;
    *job = heap[count];
    size_t at = count;
    while (at > 0 && srpt_precedes(&moving, &heap[(at - 1) / 2])) {
        heap[at] = heap[(at - 1) / 2];
        at = (at - 1) / 2;
    }
    heap[at] = moving;
}

/* Moves the first job of the heap to `least`. `count` is the number of jobs that stay. */
static inline void srpt_pop(srpt_job *heap, size_t count, srpt_job *least) {
    srpt_exchange(least, heap);
    srpt_job moving = heap[count];
    heap[count] = heap[0];
    size_t at = 0;
    while (2 * at + 1 < count) {
        size_t child = 2 * at + 1;
        child += one_if(both(child + 1 < count, srpt_precedes(&heap[child + 1], &heap[child])));
        if (!srpt_precedes(&heap[child], &moving))
            break;
        heap[at] = heap[child];
        at = child;
    }
    heap[at] = moving;
}

/* Moves the longer half of a full stack to the heap. */
ALWAYS_INLINE void srpt_halve_stack(srpt *self, srpt_counts *counts) {
    counts->stacked = SRPT_STACK / 2;
    for (size_t at = 0; at < SRPT_STACK / 2; at++) {
        srpt_push(self->heap, counts->heaped, &self->stack[at]);
        counts->heaped++;
        srpt_exchange(&self->stack[at], &self->stack[at + SRPT_STACK / 2]);
    }
}

/* Places the new job, which lies just above the top of the stack. As the newest, it loses every tie. */
ALWAYS_INLINE void srpt_arrive(srpt *self, srpt_counts *counts) {
    srpt_job *stack = self->stack;
    size_t at = counts->stacked;
    if (counts->heaped > 0 && !amount_less(stack[at].remaining, self->heap[0].remaining)) {
        srpt_push(self->heap, counts->heaped, &stack[at]);
        counts->heaped++;
        return;
    }
    srpt_job arrival = stack[at];
    while (at > 0 && !amount_less(arrival.remaining, stack[at - 1].remaining)) {
        stack[at] = stack[at - 1];
        at--;
    }
    stack[at] = arrival;
    counts->stacked++;
    if (counts->stacked == SRPT_STACK)
        srpt_halve_stack(self, counts);
}

/* Returns the job to serve, which is then on top of the stack. There must be one. */
ALWAYS_INLINE srpt_job *srpt_least(srpt *self, srpt_counts *counts) {
    if (counts->stacked == 0) {
        counts->heaped--;
        srpt_pop(self->heap, counts->heaped, &self->stack[0]);
        counts->stacked = 1;
    }
    return &self->stack[counts->stacked - 1];
}

static inline void srpt_run(srpt *self, completions *done, const arrivals *arrivals) {
    assert(arrivals->count <= self->capacity);
    srpt_counts counts = {0};
    AMOUNTS(budget); /* The time until the next arrival. */
    done->count = 0;
    for (uint32_t job = 0; job < arrivals->count; job++) {
        srpt_job *arrival = &self->stack[counts.stacked];
        amount_size(arrival->remaining, arrivals->instance, arrivals->first + job);
        amount_mul(arrival->remaining, arrival->remaining, arrivals->scale);
        arrival->job = job;
        srpt_arrive(self, &counts);
        amount_sub(budget, arrivals->release[job + 1], arrivals->release[job]);
        while (counts.stacked > 0 || counts.heaped > 0) {
            srpt_job *least = srpt_least(self, &counts);
            if (amount_less(budget, least->remaining)) {
                amount_sub(least->remaining, least->remaining, budget);
                break;
            }
            amount_sub(budget, budget, least->remaining);
            completions_add(done, least->job, arrivals->release[job + 1], budget);
            counts.stacked--;
        }
    }
}
