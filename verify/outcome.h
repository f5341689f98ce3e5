/* The exact results of one instance, and the plain way to get them from two schedules. */
#pragma once
#include "sim/reference.h"
#include "verify/claim.h"

/* |ALG(t)| and |OPT(t)|, after all changes at t. */
typedef struct {
    mpq_t time;
    uint32_t alg, opt;
} moment;

typedef struct {
    mpq_t flow_alg, flow_opt;
    moment peak;      /* the earliest instant at which alg / opt is greatest */
    moment violation; /* the earliest at which the local claim fails; all zero if it never does */
    uint64_t events;  /* distinct instants at which a job arrives or either schedule completes one */
} outcome;

void outcome_init(outcome *self);
void outcome_clear(outcome *outcome);

/* As it is before the first event. */
void outcome_reset(outcome *outcome);

bool outcome_equal(const outcome *a, const outcome *b);

/* A moment that borrows its time. */
typedef struct {
    mpq_srcptr time;
    uint32_t alg, opt;
} event;

/* One for each instant at which a job arrives or either schedule completes one, in order. Their times point
 * into the releases and the schedules. The caller frees the list. */
event *outcome_list_events(size_t *count, mpq_srcptr release, const schedule *alg, const schedule *opt);

/* Both schedules must come from `instance`, which has at least one job. */
void outcome_of_schedules(outcome *outcome, const claim *claim, const instance *instance, const schedule *alg,
                          const schedule *opt);

/* The same, with both schedules from the reference engine. */
void outcome_of_reference(outcome *outcome, const claim *claim, const instance *instance);

/* Also fills `opt`, which is freshly initialised. False if `monitor`, which may be NULL, stops it. */
bool outcome_of_reference_keeping(outcome *outcome, schedule *opt, const claim *claim,
                                  const instance *instance, monitor *monitor);

void outcome_flow_ratio(mpq_ptr ratio, const outcome *outcome);
void outcome_local_ratio(mpq_ptr ratio, const outcome *outcome);

/* False, with the reason, for figures that no two schedules have. */
bool outcome_is_possible(const outcome *outcome, const claim *claim, failure *mismatch);

/* The local claim first, where both fail. */
measure outcome_violated(const outcome *outcome, const claim *claim);
