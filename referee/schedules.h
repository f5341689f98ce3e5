/* ALG's and OPT's schedules of one instance, side by side: their flow times, and the jobs that they hold. */
#pragma once
#include "referee/jobs.h"
#include "referee/numbers.h"

typedef struct {
    mpq_t alg, opt, ratio;
} flow_times;

void flow_times_init(flow_times *self);
void flow_times_clear(flow_times *self);

/* How many jobs each schedule holds, after all arrivals and completions at `time`. */
typedef struct {
    mpq_srcptr time;
    size_t alg, opt;
} jobs_held;

/* All four lists are in rising order. The counts of jobs change only at `events`, which has all the times of
 * the other three. */
typedef struct {
    flow_times flow;
    number_list releases, alg_completions, opt_completions, events;
} schedule_pair;

void schedule_pair_init(schedule_pair *self);
void schedule_pair_clear(schedule_pair *self);

/* Fills a fresh pair. */
void schedule_pair_run(schedule_pair *self, const policy *alg, const sorted_jobs *jobs);

jobs_held schedule_pair_held_at(const schedule_pair *self, mpq_srcptr time);

/* The earliest time at which the local claim is broken, or NULL if it never is. */
mpq_srcptr schedule_pair_first_violation(const schedule_pair *self, const claim *claim);

/* The earliest moment, from the release `from` on, at which the local ratio is greatest. */
jobs_held schedule_pair_peak(const schedule_pair *self, mpq_srcptr from);

/* OPT must hold a job. */
void jobs_held_ratio(mpq_ptr ratio, jobs_held held);
