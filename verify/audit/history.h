/* What a policy and SRPT did in one busy period, by the reference engine, ready for questions about any time.
 * Times and work are whole ticks, so fine that gamma / (1 - eps) is whole too. */
#pragma once
#include "base/monitor.h"
#include "sim/instance.h"
#include "sim/policy.h"

enum { ALG, OPT, SCHEDULES };

/* An instant has three points. Jobs complete, become known and freeze between the first two, and arrive
 * between the last two. Points compare as times do. */
typedef size_t point;
typedef enum { LEFT_LIMIT, BEFORE_ARRIVALS, AFTER_ARRIVALS, PHASES } phase;

static inline point point_at(size_t instant, phase phase) { return instant * PHASES + phase; }
static inline size_t point_instant(point point) { return point / PHASES; }

/* A job's remaining volume at an instant. */
typedef struct {
    size_t instant;
    mpz_t remaining;
} volume_mark;

/* One job in one schedule: a mark at its release, and one at each instant up to which it was just served. */
typedef struct {
    volume_mark *marks;
    size_t count, capacity;
    point completes;
    size_t outlasted_by; /* 1 + the nearest earlier job that completes later, or 0 */
} job_track;

typedef struct {
    size_t row; /* in the whole instance */
    point arrives;
    point known; /* Definition 2.1: from here on ALG knows its size */
    job_track tracks[SCHEDULES];
} history_job;

typedef struct {
    mpz_t scale;   /* ticks in one unit of time */
    mpz_ptr ticks; /* of each instant, from the period's start to its end */
    size_t instants;
    history_job *jobs; /* by release */
    size_t count;
} history;

/* Runs the jobs from `first` to before `end`. The instants are the events of both schedules, and besides
 * `target`, which lies in the period; or, if that is NULL, the midpoints between the events. If `monitor`,
 * which may be NULL, has stopped, the history is fit only to clear. */
void history_init(history *self, const policy *rules, const instance *all, size_t first, size_t end,
                  mpq_srcptr target, monitor *monitor);
void history_clear(history *history);

/* `time` is one of the instants. */
size_t history_instant(const history *history, mpq_srcptr time);

/* Turns ticks into time or work. */
static inline void history_from_ticks(mpq_ptr value, const history *history, mpz_srcptr ticks) {
    time_from_ticks(value, ticks, history->scale);
}

/* How many jobs have arrived by `at`. */
size_t history_arrived(const history *history, point at);

/* Lists the jobs that are active in one schedule, latest first, and returns their number. */
size_t history_active(size_t *jobs, const history *history, int schedule, point at);

/* The last mark up to `instant`, by which the job is released. */
const volume_mark *history_mark(const history *history, int schedule, size_t job, size_t instant);

/* The paper's r_j in ALG, and r*_j in OPT. */
static inline mpz_srcptr history_remaining(const history *history, int schedule, size_t job, point at) {
    return history_mark(history, schedule, job, point_instant(at))->remaining;
}

/* The paper's p_j. */
static inline mpz_srcptr history_size(const history *history, size_t job) {
    return history->jobs[job].tracks[ALG].marks[0].remaining;
}

/* The paper's e_j, in ALG. */
static inline void history_elapsed(mpz_ptr elapsed, const history *history, size_t job, point at) {
    mpz_sub(elapsed, history_size(history, job), history_remaining(history, ALG, job, at));
}

static inline void history_time(mpq_ptr time, const history *history, point at) {
    history_from_ticks(time, history, history->ticks + point_instant(at));
}
