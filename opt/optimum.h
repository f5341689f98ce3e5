/* The checks that a schedule is SRPT's, and so the optimum, one busy period at a time.
 * docs/internals/optimum.md has their programs. */
#pragma once
#include "sim/reference.h"

/* All of it is a function of the instance and the limits alone. */
typedef struct {
    mpq_t bound; /* The value of the flow program, which no total flow time is below. */
    uint64_t periods;
    uint64_t flow_periods, count_periods; /* The periods that GLPK covered, for each program. */
    monitor *monitor;                     /* The caller may set one. A check that it stops is false. */
} optimum;

/* The most jobs in a busy period that each program takes. */
typedef struct {
    size_t flow_jobs, count_jobs;
} optimum_limits;

#define OPTIMUM_THOROUGH ((optimum_limits){.flow_jobs = 300, .count_jobs = 16}) /* For one instance. */
#define OPTIMUM_QUICK ((optimum_limits){.flow_jobs = 32, .count_jobs = 10})     /* For many. */

void optimum_init(optimum *self);
void optimum_clear(optimum *optimum);

/* False unless the completions in `opt` are SRPT's. `optimum` is filled either way. Safe in any thread. */
bool optimum_check(optimum *optimum, const instance *instance, const schedule *opt, optimum_limits limits,
                   failure *mismatch);

/* Releases GLPK's state in the calling thread. */
void optimum_leave_thread(void);
