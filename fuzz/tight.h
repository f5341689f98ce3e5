/* Instances on which a policy's flow ratio comes as near to ceil(1/eps) as one asks. docs/ratio.md has the
 * families. Formulas only choose an instance; its flow times come from the reference engine. The code is
 * in fuzz/tight/. */
#pragma once
#include "verify/confirm.h"
#include "verify/tail.h"

typedef enum { TIGHT_STAIRCASE, TIGHT_NESTED, TIGHT_ADVERSARY, TIGHT_EITHER } tight_family;
const char *tight_family_name(tight_family family);

/* The head is a list of jobs. The tail is a stream of equal jobs after it, and may be empty. */
typedef struct {
    instance head;
    tail tail;
    outcome outcome; /* its flow times cover the whole tail; the rest only what was simulated */
    counterexample found;
} tight;

void tight_init(tight *self);
void tight_clear(tight *tight);

/* The goal is the flow ratio to reach: (1 - within) * ceil(1/eps). */
void tight_goal(mpq_ptr goal, mpq_srcptr eps, mpq_srcptr within);

/* For SLF: sets the head, the tail's start and size, and the family that it took. False, with the cure, where
 * no instance of the family reaches the goal within the limits. */
bool tight_build(tight *tight, tight_family *family, mpq_srcptr eps, mpq_srcptr within, failure *failure);

/* Finds the outcome for SLF's own claim, and demands a ratio of at least `goal`. With `lengthen`, a tail that
 * has a size first gets the least count that is enough. Holds, violated, or mismatch with the reason. */
verdict tight_verify(tight *tight, const claim *claim, mpq_srcptr goal, bool lengthen, failure *mismatch);

/* For any policy that reads no predictions: the adversary sets the head and the tail's start. False, with the
 * cure, past the limits. */
bool tight_play(tight *tight, const policy *policy, mpq_srcptr within, failure *failure);

/* Then chooses the tail, bounds the flow times with it, and demands a ratio of at least `goal`. Holds, or
 * mismatch with the reason. */
verdict tight_bound(tight *tight, const claim *claim, mpq_srcptr goal, failure *mismatch);
