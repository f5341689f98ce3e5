/* Holds what a fast engine found against the slow ones: the reference engine, and GLPK. */
#pragma once
#include "verify/tail.h"

/* An instance that breaks a claim. None is shown before the reference engine has confirmed it. */
typedef struct {
    measure violated; /* It is NEITHER while there is no counterexample. */
    instance instance;
    tail tail;       /* If it exists, it follows `instance`. Only the flow claim is broken so. */
    outcome outcome; /* That of `instance`, by the reference engine. With a tail, the flows are its bounds. */
    instance unthinned; /* What `instance` was before it lost jobs. It is empty if it lost none. */
    monitor *monitor;   /* The caller may set one. It hears of confirming and shrinking, and may stop them. */
} counterexample;

void counterexample_init(counterexample *counterexample);
void counterexample_clear(counterexample *counterexample);

/* Copies all but the monitor. */
void counterexample_copy(counterexample *to, const counterexample *from);

/* Judges the outcome that some engine gave for `instance`: holds, violated, mismatch or interrupted.
 * A local violation is cut to OPT's busy period, up to the first violation; no time is shifted.
 * If it still has over 1,000 jobs then, the checker takes more of them away first. */
verdict counterexample_confirm(counterexample *found, const claim *claim, const instance *instance,
                               const outcome *claimed, failure *mismatch);

/* Tries the best tail on `head` against the flow bound, and holds if no tail breaks it. A head that breaks
 * the claim alone is confirmed as above, and gets none. */
verdict counterexample_confirm_tail(counterexample *found, const claim *claim, const instance *head,
                                    failure *mismatch);

/* The same with a given tail, which `tail_bound` accepts. `claimed` is the outcome of the head alone. */
verdict counterexample_confirm_with(counterexample *found, const claim *claim, const instance *head,
                                    const outcome *claimed, const tail *tail, failure *mismatch);

/* The same for jobs from a file, by the reference engine alone. `tail` may be NULL. VERDICT_NONE, with the
 * cause, if the jobs or the tail do not suit the claim's model. */
verdict counterexample_confirm_stored(counterexample *found, const claim *claim, const instance *jobs,
                                      const tail *tail, failure *failure);

/* By the checker: whether some tail takes `head` past the flow bound. `start`, which is initialised, becomes
 * the moment for it. */
bool tail_can_break(moment *start, checker *checker, const claim *claim, const instance *head);

/* The reference engine may take time quadratic in the jobs, and cubic where they share and numbers grow. So
 * sweeps and searches cross-check no larger instance. */
static inline size_t cross_check_most_jobs(const claim *claim) {
    enum { MOST_JOBS = 1000, MOST_SHARING_JOBS = 200 };
    return policy_shares(&claim->policy) ? MOST_SHARING_JOBS : MOST_JOBS;
}

/* Holds a fast engine's outcome against the reference engine, and SRPT against GLPK. Returns false on a
 * mismatch. The calling thread ends with `optimum_leave_thread`. */
bool cross_check(const outcome *fast, const claim *claim, const instance *instance, failure *mismatch);
