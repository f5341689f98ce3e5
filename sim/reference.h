/* Schedules, and the reference engine (referee/engine.h) that makes them in GMP rationals. A step costs time
 * linear in the active jobs. */
#pragma once
#include "base/monitor.h"
#include "sim/instance.h"
#include "sim/policy.h"

/* One job served at a constant rate. */
typedef struct {
    size_t job;
    mpq_t from, to, rate;
} service;

/* What a policy did with each job of a sorted instance. */
typedef struct {
    size_t jobs;
    mpq_ptr completion; /* By job. */

    /* Only `reference_trace` fills these. */
    mpq_ptr known_at;  /* By job. For a job that never becomes known, it is its completion. */
    service *services; /* In order of time. Jobs that share a step have equal `from` and `to`. */
    size_t service_count, service_capacity;
} schedule;

void schedule_init(schedule *self, size_t jobs);
void schedule_clear(schedule *schedule);

/* Fills the completions. `schedule` is freshly initialised for as many jobs as `instance` has. False if the
 * monitor, which may be NULL, stopped it. */
bool reference_run(schedule *schedule, const policy *policy, const instance *instance, monitor *monitor);

/* Likewise, but initialises the schedules of a policy and of SRPT, with when each job became known, and every
 * service. */
bool reference_trace(schedule *alg, schedule *opt, const policy *rules, const instance *instance,
                     monitor *monitor);

/* Runs up to a time by which all jobs are released. Gives the work that each has left, and the flow time so
 * far. */
void reference_run_until(mpq_ptr left, mpq_ptr flow, const policy *policy, const instance *instance,
                         mpq_srcptr time);
