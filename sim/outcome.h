/* The exact results of one instance, and the plain way to get them from two schedules. */
#pragma once
#include "sim/reference.h"

/* |ALG(t)| and |OPT(t)|, after all changes at t. */
typedef struct {
    mpq_t time;
    uint32_t alg, opt;
} moment;

typedef struct {
    mpq_t flow_alg, flow_opt;
    moment peak;      /* The earliest instant at which alg / opt is greatest. */
    moment violation; /* The earliest at which the local claim fails. It is all zero if there is none. */
    uint64_t events;  /* The distinct instants at which a job arrives or either schedule completes one. */
} outcome;

void moment_init(moment *self);
void moment_clear(moment *moment);
void moment_set(moment *moment, mpq_srcptr time, uint32_t alg, uint32_t opt);
bool moment_equal(const moment *a, const moment *b);

void outcome_init(outcome *self);
void outcome_clear(outcome *outcome);

/* Makes it what it is before the first event. */
void outcome_reset(outcome *outcome);

void outcome_copy(outcome *to, const outcome *from);
bool outcome_equal(const outcome *a, const outcome *b);
void outcome_flow_ratio(mpq_ptr ratio, const outcome *outcome);
void outcome_local_ratio(mpq_ptr ratio, const outcome *outcome);

/* The most jobs that the local claim lets ALG hold, which is floor(bound * opt + additive). It stops growing
 * at UINT32_MAX, which it is without a bound. */
uint32_t claim_allowed_jobs(const claim *claim, uint32_t opt);

/* A moment that borrows its time. */
typedef struct {
    mpq_srcptr time;
    uint32_t alg, opt;
} event;

/* Lists each instant at which a job arrives or either schedule completes one, in order. The times point into
 * the releases and the schedules. The caller frees the list. */
event *outcome_list_events(size_t *count, mpq_srcptr release, const schedule *alg, const schedule *opt);

/* Both schedules must come from `instance`, which has at least one job. */
void outcome_of_schedules(outcome *outcome, const claim *claim, const instance *instance, const schedule *alg,
                          const schedule *opt);

/* The same, with both schedules from the reference engine. */
void outcome_of_reference(outcome *outcome, const claim *claim, const instance *instance);

/* This also fills `opt`, which is freshly initialised. Returns false if `monitor`, which may be NULL, stops
 * it.
 */
bool outcome_of_reference_keeping(outcome *outcome, schedule *opt, const claim *claim,
                                  const instance *instance, monitor *monitor);
