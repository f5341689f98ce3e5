/* Both schedules of a candidate in doubles, and scores that change smoothly. They only steer the search. */
#pragma once
#include "fuzz/search/candidate.h"
#include "sim/approximate.h"

#define ESTIMATE_MOST_EVENTS (4 * CANDIDATE_MOST_JOBS)

typedef struct {
    const claim *claim;
    size_t jobs, events;
    double alg[CANDIDATE_MOST_JOBS];    /* ALG's completions, in order of time. */
    double opt[CANDIDATE_MOST_JOBS];    /* OPT's, which are exact. */
    double event[ESTIMATE_MOST_EVENTS]; /* The times after the last arrival at which ALG changes course. */
    double last_release, flow_ratio;
    double hidden; /* The time for which a job of size 1 runs unknown, which is (1 - eps)/speed. */
    bool shiftable;
    uint64_t runs, work; /* The runs so far, and the sum of their jobs. */
    double tolerance;    /* Times that differ by less than this are one. */
    instance instance;   /* The candidate, as the engines take it. */
    approximator *approximator;
} estimate;

/* What a search climbs: that ALG holds `alg` jobs while OPT holds `opt`; or, with both 0, the flow ratio. */
typedef struct {
    uint32_t alg, opt;
} aim;

/* `claim` must outlive the estimate. */
estimate *estimate_new(const claim *claim);
void estimate_free(estimate *self);

/* Runs the first `jobs` jobs. */
void estimate_run(estimate *self, const candidate *candidate, size_t jobs);

/* The instant at which OPT, draining after the last arrival, holds no more than `jobs`. */
double estimate_opt_falls(const estimate *self, size_t jobs);

/* The flow ratio, or else (work left when OPT falls to aim.opt jobs) / (work left when ALG falls below
 * aim.alg jobs), which is above 1 just where the aim is met after the last arrival. Negative where ALG holds
 * too few at that arrival. */
double estimate_score(const estimate *self, aim aim);

/* The most jobs that ALG holds after the last arrival while OPT holds at most `opt`. */
uint32_t estimate_most_held(const estimate *self, uint32_t opt);
