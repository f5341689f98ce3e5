/* Holds what a fast engine found against the slow ones: the reference engine, and GLPK. */
#pragma once
#include "verify/tail.h"

/* An instance that breaks a claim. None is shown before the reference engine has confirmed it. */
typedef struct {
    measure violated; /* NEITHER while there is none */
    instance instance;
    tail tail;          /* which follows `instance`, if it exists; only the flow claim is broken so */
    outcome outcome;    /* of `instance`, by the reference engine; with a tail, the flows are its bounds */
    instance unthinned; /* what `instance` was before it lost jobs; or no jobs */
    monitor *monitor; /* the caller may set one, which hears of confirming and shrinking, and may stop them */
} counterexample;

void counterexample_init(counterexample *counterexample);
void counterexample_clear(counterexample *counterexample);

/* All but the monitor. */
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

/* By the checker: whether some tail takes `head` past the flow bound. `start`, which is initialised, becomes
 * the moment for it. */
bool tail_can_break(moment *start, checker *checker, const claim *claim, const instance *head);

/* The reference engine may take time quadratic in the jobs, and cubic where they share and numbers grow. So
 * campaigns cross-check no larger instance. */
static inline size_t cross_check_most_jobs(const claim *claim) {
    return claim->policy.rules[UNKNOWN].shares || claim->policy.rules[KNOWN].shares ? 200 : 1000;
}

/* False on a mismatch. The calling thread ends with `optimum_leave_thread`. */
bool cross_check(const outcome *fast, const claim *claim, const instance *instance, failure *mismatch);
