/* All that happens on one instance, exactly: both schedules' completions, and the events in order. */
#pragma once
#include "draw/picture/numbers.h"
#include "verify/claim.h"

/* The two schedules. */
typedef enum { SIDE_ALG, SIDE_OPT, SIDES } side;

typedef struct {
    const claim *claim;
    const instance *instance;
    const char *name; /* It is "SLF", or "ALG" for any other policy. */
    outcome outcome;
    mpq_ptr release; /* It has each job's release. */
    schedule schedules[SIDES];
    event *events;
    size_t event_count, event_capacity;
    event worst; /* Of the moments with the worst ratio, it is the one with the most jobs. */
} timeline;

/* The events from `first` to `last`, which is a later one. */
typedef struct {
    size_t first, last;
} event_span;

/* `claim` and `instance` must outlive it. */
void timeline_init(timeline *self, const claim *claim, const instance *instance);
void timeline_clear(timeline *self);

static inline mpq_srcptr timeline_release(const timeline *self, size_t job) { return self->release + job; }

static inline mpq_srcptr timeline_completion(const timeline *self, side side, size_t job) {
    return self->schedules[side].completion + job;
}

/* The number by which users know a job: its row in their input, from 1. */
static inline size_t timeline_job_number(const timeline *self, size_t job) {
    return instance_row(self->instance, job) + 1;
}

static inline event_span timeline_all_events(const timeline *self) {
    return (event_span){0, self->event_count - 1};
}

/* The last event at or before `time`, or the first if there is none. */
size_t timeline_find(const timeline *self, mpq_srcptr time);

/* Returns the event at `time`. If there is none, it adds one at which nothing changes, so `time` must outlive
 * the timeline. */
size_t timeline_insert(timeline *self, mpq_srcptr time);

/* The event before the span's last that has the worst ratio, then the most jobs, then the earliest time. */
event timeline_worst(const timeline *self, event_span span);

/* When the local claim first fails, or NULL if it never does. */
mpq_srcptr timeline_first_violation(const timeline *self);

/* The right side of the local claim, such as "2·|OPT(t)| + 1". */
label timeline_limit(const timeline *self);
