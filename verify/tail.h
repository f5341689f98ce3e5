/* Tails: a stream of small jobs that makes a moment last, and so turns a count into a flow ratio. The bound
 * holds for any online policy at speed 1, and needs no simulation of the tail. docs/ratio.md derives it. */
#pragma once
#include "sim/checker.h"
#include "verify/claim.h"

/* `count` jobs of one size, back to back from `start`. With a count of 0 there is none. */
typedef struct {
    mpq_t start, size;
    mpz_t count;
} tail;

void tail_init(tail *self);
void tail_clear(tail *tail);
void tail_copy(tail *to, const tail *from);
static inline bool tail_exists(const tail *tail) { return mpz_sgn(tail->count) > 0; }

/* A batch has no tail, and nor has a faster machine. */
static inline bool tail_suits(const claim *claim) { return !claim->batch && !policy_is_fast(&claim->policy); }

/* By the reference engine: `alg` becomes at most ALG's flow time on the head and its tail, and `opt` at least
 * OPT's. False, with the cause, if the model has no tails, the tail starts before the last release, or its
 * jobs are larger than the least work that ALG has left. */
bool tail_bound(mpq_ptr alg, mpq_ptr opt, const claim *claim, const instance *head, const tail *tail,
                failure *failure);

/* A tail in round numbers from `start`, which is at or after the last release. Its ratio tends to
 * (ALG's jobs + 1) / (OPT's jobs + 1) at that time, and it is long enough to come within 0.1% of that and, if
 * that is above `goal`, to pass `goal`, which may be NULL. False if that limit is not above 1. */
bool tail_choose(tail *tail, const claim *claim, const instance *head, mpq_srcptr start, mpq_srcptr goal);

/* By the checker, so cheap: the instant from the last release on at which that limit is greatest, and the
 * earliest such. `best` is initialised. */
void tail_best_start(moment *best, checker *checker, const instance *head);
