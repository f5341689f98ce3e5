/* The model, the policies and the claims: what all evidence is about.
 *
 * There is one machine. A job has a release time of at least 0 and a size above 0, and an instance is a list
 * of jobs. The machine may stop a job and go on with it later, and may divide itself among several jobs. A
 * job's elapsed work is what it has been given so far, and the rest of its size remains.
 *
 * A job is active from its release until just before its completion. A schedule "holds" its active jobs.
 * A job's flow time is its completion less its release, and a schedule's flow time is the sum over all jobs.
 *
 * The number eps, from 0 to 1, says how early a policy learns sizes. A job is known once at most eps times
 * its size remains, and unknown until then. A policy may use the size of a known job only. For some policies
 * each job also comes with a prediction of its size, which is above 0, and may be used from its release on.
 *
 * ALG is the policy under test. OPT is SRPT (shortest remaining processing time first) at speed 1, with all
 * sizes known. No schedule at speed 1 has less flow time than SRPT (Schrage, 1968). The flow ratio of an
 * instance is ALG's flow time over OPT's, and ALG's competitive ratio is the supremum of that over all
 * instances. The local ratio at time t is |ALG(t)| / |OPT(t)|, the quotient of the numbers of jobs held. */
#pragma once
#include "referee/rule.h"

/* The two kinds of job. `false` and `true` index them too, as the answer to "is it known?". */
enum { UNKNOWN, KNOWN };

/* A policy has one rule for unknown jobs, and one for known jobs. A rule gives a job a tier, which is a fixed
 * integer, and a rank, which depends on the job and may change as it is served; see rule.h. The policy serves
 * the lowest tier that has an active job, and within that the least rank.
 *
 * Ties. Among the jobs of least rank, there may be some whose rank would not rise if they were served. Then
 * one of those runs alone: a known one before an unknown one, then the earlier release, then the one listed
 * first. Otherwise all of them share the machine, at the rates that keep their ranks equal. At a corner of a
 * rank, what counts is the slope just after it. In a tier whose rule `shares`, all jobs get equal rates.
 *
 * The paper's SLF is the policy "unknown = eps/(1-eps)*elapsed; known = remaining". */
typedef struct {
    char *text;      /* It is a name or rules, as policy_text.c describes. */
    mpq_t eps;       /* It is from 0, where no job becomes known, to 1, where all are known at once. */
    mpq_t speed;     /* The machine does this much work in a unit of time. It is at least 1. */
    rule rules[2];   /* They are indexed by kind. One that no job follows at this eps has the rank 0. */
    bool predicts;   /* Its jobs have predictions. */
    bool continuous; /* A certificate may leave its ties undecided; see "Ties" in cone.c. */
} policy;

/* A claim has a model and bounds. The model is the policy, with its eps and its speed, and the instances that
 * count. The claim says two things of each such instance:
 *
 *   the local claim:  |ALG(t)| <= bound * |OPT(t)| + additive, at every time t;
 *   the flow claim:   ALG's flow time <= flow_bound * OPT's flow time.
 *
 * Either may be absent. For SLF, with both bounds ceil(1/eps) and no additive term, they are the paper's
 * Lemma 3.1 and Theorem 1.1. */
typedef struct {
    policy policy;
    bool batch;                    /* Every job is released at 0. */
    mpq_t least_error, most_error; /* With `has_error`, these limit each job's prediction / size. */
    mpq_t bound, additive, flow_bound;
    bool has_error, has_bound, has_flow_bound;
} claim;

/* A policy starts with eps 0, speed 1 and ranks of 0. */
void policy_init(policy *self);
void policy_clear(policy *self);

/* Whether jobs of this kind exist. None is unknown at eps = 1, and none is known at eps = 0. */
static inline bool policy_has_kind(const policy *self, int kind) {
    if (kind == UNKNOWN)
        return mpq_cmp_ui(self->eps, 1, 1) != 0;
    return mpq_sgn(self->eps) != 0;
}

/* Whether it is certain that moving all releases by one amount changes none of the policy's decisions. */
bool policy_is_shiftable(const policy *self);

/* A claim starts with no bounds. */
void claim_init(claim *self);
void claim_clear(claim *self);

/* Whether the local claim, if there is one, lets ALG hold `alg` jobs while OPT holds `opt`. */
bool claim_allows(const claim *self, size_t alg, size_t opt);

/* Whether the flow claim, if there is one, allows this flow ratio. */
bool claim_allows_flow_ratio(const claim *self, mpq_srcptr ratio);

/* Policies that are written differently count as different, even if they do the same. */
bool claims_have_same_model(const claim *a, const claim *b);
bool claims_have_same_bounds(const claim *a, const claim *b);

/* The paper's bound, ceil(1/eps), for an eps above 0. */
void bound_of_paper(mpq_ptr bound, mpq_srcptr eps);

/* The rest is defined in policy_text.c, which reads policies and bounds from their text. */

/* The most characters in a policy's text. */
enum { RULE_MOST_LENGTH = 4096 };

/* What is wrong with a text. `reason` is NULL if nothing is. `place` points into `text`, or is NULL. */
typedef struct {
    const char *reason, *text, *place;
} text_fault;

/* The policies that have a name, each with the text that the name stands for. The last pair is two NULLs. */
extern const char *const named_policies[][2];

/* Sets all of a policy but its eps and its speed. The eps must be set first. */
text_fault policy_read(policy *self, const char *text);

/* Makes a fresh policy into OPT's. */
void policy_set_srpt(policy *self);

/* Reads a number that is written as arithmetic in the policy's eps and speed, such as "2-eps". */
text_fault formula_read(mpq_ptr value, const char *text, const policy *policy);
