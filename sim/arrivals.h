/* What the kernel, the ranker and SRPT take and give, on the width that sim/amount.h has chosen. */
#pragma once
#include "base/monitor.h"
#include "sim/amount.h"

/* Consecutive jobs of an instance, on a clock that is finer than its ticks. */
typedef struct {
    const instance *instance;
    size_t first;
    uint32_t count;
    amount scale;    /* The units of this clock in one tick of the instance. */
    amount *release; /* There is one more than `count`. The last is the time at which the run ends. */
    monitor *monitor;
    progress *stage; /* It is about the whole instance. */
} arrivals;

/* Completions in order of time. */
typedef struct {
    amount *time;
    uint32_t *job; /* Jobs are counted from the first arrival. */
    uint32_t count;
} completions;

/* A scheduler that must reach `until`, and has `budget` still to spend, is at the time `until - budget`. */
static inline void completions_add(completions *done, uint32_t job, const amount until, const amount budget) {
    amount_sub(done->time[done->count], until, budget);
    done->job[done->count++] = job;
}

/* There is room for one time more than `capacity`. */
static inline void completions_init(completions *self, size_t capacity) {
    self->time = amounts_new(capacity + 1);
    self->job = memory_new(capacity, sizeof *self->job);
    self->count = 0;
}

static inline void completions_clear(completions *self, size_t capacity) {
    amounts_free(self->time, capacity + 1);
    free(self->job);
}

/* Fills all releases but the last, on a clock that starts at the first job's release. */
static inline void arrivals_read_releases(arrivals *self) {
    const instance *instance = self->instance;
    size_t end = self->first + self->count;
    amount *release = self->release;
    AMOUNTS(origin);
    amount_release(origin, instance, self->first);
    for (size_t job = self->first; job < end; job++) {
        amount_release(*release, instance, job);
        amount_sub(*release, *release, origin);
        amount_mul(*release, *release, self->scale);
        release++;
    }
}
