/* SRPT on a binary heap, on the width that sim/whole.h has chosen. */
#pragma once
#include "sim/whole.h"

typedef struct {
    whole remaining;
    uint32_t job;
} waiting;

typedef struct {
    waiting *heap; /* least remaining work first, then least index */
    size_t capacity;
} srpt;

static inline void srpt_init(srpt *self, size_t capacity) {
    self->capacity = capacity;
    self->heap = memory_resize(NULL, capacity, sizeof(waiting));
    for (size_t i = 0; WHOLE_NEEDS_INIT && i < capacity; i++)
        whole_init(self->heap[i].remaining);
}

static inline void srpt_clear(srpt *self) {
    for (size_t i = 0; WHOLE_NEEDS_INIT && i < self->capacity; i++)
        whole_clear(self->heap[i].remaining);
    free(self->heap);
}

static inline bool srpt_precedes(const waiting *a, const waiting *b) {
    return whole_less(a->remaining, b->remaining) |
           (whole_equal(a->remaining, b->remaining) & (a->job < b->job));
}

/* The newest job loses every tie. */
static inline void srpt_sift_up(waiting *heap, size_t at) {
    waiting moving = heap[at];
    for (; at && whole_less(moving.remaining, heap[(at - 1) / 2].remaining); at = (at - 1) / 2)
        heap[at] = heap[(at - 1) / 2];
    heap[at] = moving;
}

/* `count` is the number of jobs that stay. */
static inline void srpt_pop(waiting *heap, size_t count) {
    waiting moving = heap[count];
    heap[count] = heap[0];
    size_t at = 0;
    for (size_t child; (child = 2 * at + 1) < count; at = child) {
        child += (child + 1 < count) & srpt_precedes(&heap[child + 1], &heap[child]);
        if (!srpt_precedes(&heap[child], &moving))
            break;
        heap[at] = heap[child];
    }
    heap[at] = moving;
}

static inline void srpt_schedule(srpt *self, completions *done, const timeline *timeline) {
    waiting *heap = self->heap;
    size_t count = 0;
    whole budget;
    whole_init(budget);
    done->count = 0;
    for (uint32_t job = 0; job < timeline->count; job++) {
        whole_size(heap[count].remaining, timeline->instance, timeline->first + job);
        whole_mul(heap[count].remaining, heap[count].remaining, timeline->scale);
        heap[count].job = job;
        srpt_sift_up(heap, count++);
        whole_sub(budget, timeline->release[job + 1], timeline->release[job]);
        while (count && !whole_less(budget, heap->remaining)) {
            whole_sub(budget, budget, heap->remaining);
            completions_add(done, heap->job, timeline->release[job + 1], budget);
            srpt_pop(heap, --count);
        }
        if (count)
            whole_sub(heap->remaining, heap->remaining, budget);
    }
    whole_clear(budget);
}
