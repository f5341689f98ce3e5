/* Tests what the paper asserts of one step. */
#pragma once
#include "verify/audit/induction.h"
#include "verify/audit/tally.h"

/* What `left` >= `right` compared, where it failed. */
typedef enum { SIDES_NONE, SIDES_TICKS, SIDES_JOBS } sides;

typedef struct {
    lemma_result results[LEMMA_COUNT];
    lemma failed; /* the first to fail, in the order of the proof; or LEMMA_COUNT */
    size_t job;   /* that it failed on, or NO_JOB */
    sides sides;
    mpz_t left, right;

    /* The lemmas work these out for themselves. */
    mpz_t leader_size;     /* gamma / (1 - eps): the size that the leader would have if it became known now */
    mpz_t leader_estimate; /* eps * gamma / (1 - eps): what it would then have left */
    mpz_t shortfall;       /* the volume that S1 may lack, and that S2 makes up */
    mpz_t scratch;
} lemma_findings;

void lemma_findings_init(lemma_findings *self);
void lemma_findings_clear(lemma_findings *findings);

/* For the step that `induction` has just built. */
void lemmas_check(lemma_findings *findings, const induction *induction);
