/* How finely sim/ranker.h must cut a tick to run a policy in integers, and how large those can get.
 *
 * A tick is cut into parts, so that each job changes course after a whole number of parts of its work. The
 * ranker's clock is finer still. Its scale is the number of its units in one tick. */
#pragma once
#include "sim/policy.h"

typedef struct {
    const policy *policy;
    mpz_t denominator; /* Of all coefficients. The fields below take each coefficient times this. */
    mpz_t slope_lcm;   /* The least common multiple of the slopes that rise. */
    mpz_t parts_per_tick;
    mpz_t base_scale; /* Every scale is a multiple of this. */
    mpz_t divisor;    /* What a group may divide by, when it stops at the rank of a job that was falling. */
    int coefficient_bits; /* The length of the greatest sum of one piece's absolute coefficients. */
    bool one_rule;        /* Becoming known changes nothing but the order of ties. */
    bool shares;          /* Some jobs share the machine equally. */
    bool uses[VARIABLES];
} resolution;

/* `policy` must outlive it. */
void resolution_init(resolution *self, const policy *policy);
void resolution_clear(resolution *self);

/* One coefficient of a piece, times the common denominator. */
void resolution_coefficient(mpz_ptr coefficient, const resolution *self, const rule_node *piece,
                            int variable);

/* The scales to try on GMP, one after another, until a run is exact. Each gets past the division that stopped
 * the one before, and a run has only so many divisions. */
typedef struct {
    mpz_t scale;
    mpz_t growth;  /* A power of the resolution's divisor. */
    mpz_t lacking; /* The ranker multiplies this by each count of jobs that it failed to divide by. */
} growing_scale;

void growing_scale_init(growing_scale *self, const resolution *resolution);
void growing_scale_clear(growing_scale *self);
void growing_scale_advance(growing_scale *self);
