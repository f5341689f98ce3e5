/* The objects of the paper's section 3, for one target time t in one busy period. A step goes from t0 to t1.
 * ALG stands where the paper has SLF, and the claim's bound where it has the ceiling of 1/eps. */
#pragma once
#include "verify/audit/history.h"
#include "verify/claim.h"

#define NO_JOB SIZE_MAX

/* ALG's queue at a time t', with both sides of Lemma 3.2. OPT(t, t') is the set of jobs that OPT holds at
 * both t' and t. B(t') is ALG's jobs of most remaining volume, as many as the claim allows for those. */
typedef struct {
    point at;
    size_t *jobs, count; /* by falling remaining volume, then rising row */
    size_t delta;        /* |OPT(t, t')| */
    size_t b;            /* |B(t')|: B is the head of `jobs` */
    mpz_t vol_b;         /* what ALG has left of B(t') */
    mpz_t vol_opt;       /* what OPT has left of OPT(t, t') */
} queue;

/* The cases of section 3.3. Case 1 is Suffix Carving (Lemma 3.14), and the others are Fast Forward
 * (Lemma 3.6): up to t, up to where a job freezes (2a), or up to where the last unfrozen jobs become known
 * (2b). CASE_TARGET is no step, but the look at t itself with which an audit ends. */
typedef enum { CASE_1, CASE_2, CASE_2A, CASE_2B, CASE_TARGET } step_case;
const char *step_case_name(step_case kind);

typedef struct {
    step_case kind;
    queue from, to; /* at t0 and at t1 */

    /* The rest belongs to Fast Forward steps, and is defined in section 3.1. */
    size_t first_new, end_new; /* J_new, the jobs that arrive during the step */
    size_t leader;             /* L(t1); of the earliest row, if several lead */
    mpz_t gamma;               /* its elapsed time at t1 */
    size_t d;                  /* |D|: how many jobs of B(t0) ALG completes during the step */
    size_t o_kept,
        o_done;        /* O+ is the new jobs of OPT(t). ALG holds so many at t1, and has completed so many. */
    size_t *s, s1, s2; /* the jobs of S1, then those of S2, and the two sizes */
    mpz_t vol_s1, vol_s2;
} step;

typedef struct {
    const claim *claim;
    history history;
    point target;           /* t */
    point *unfrozen_until;  /* by job: where it becomes known or freezes; past t if it does neither by then */
    size_t *opt, opt_count; /* OPT(t), latest first */
    uint32_t *allowed;      /* by delta: how many jobs B may hold */
    step step;

    /* These are only room to work in. */
    bool *in_b;            /* by job */
    mpz_srcptr *remaining; /* by job, in the queue that was filled last */
    mpz_t scratch;
} induction;

/* The arguments are those of `history_init`. */
void induction_init(induction *self, const claim *claim, const instance *instance, size_t first, size_t end,
                    mpq_srcptr target, monitor *monitor);
void induction_clear(induction *induction);

/* Sets t: to any instant but the last at first, and then to each next one. Steps that end before the instant
 * returned are as they were for the previous t. */
size_t induction_set_target(induction *induction, size_t instant);

/* Sets the case and both points of the step that starts at `instant`, which is before t. */
void induction_cut(induction *induction, size_t instant);

/* Fills in the rest of the step. */
void induction_build(induction *induction);

static inline bool step_is_fast_forward(const step *step) {
    return step->kind != CASE_1 && step->kind != CASE_TARGET;
}

/* Whether the job is in U \ F: unknown (Definition 2.1), and not frozen. */
static inline bool is_unfrozen(const induction *induction, size_t job, point at) {
    return induction->history.jobs[job].arrives <= at && at < induction->unfrozen_until[job];
}

/* Definition 3.3 (Frozen jobs): whether the job is in F, unknown and not touched from here to t. */
static inline bool is_frozen(const induction *induction, size_t job, point at) {
    return induction->history.jobs[job].arrives <= at && induction->unfrozen_until[job] <= at &&
           at < induction->history.jobs[job].known;
}
