/* Proves a claim on one cone after another, for instances of one number of jobs. cone.c has the argument. */
#pragma once
#include "referee/facts.h"
#include "referee/model.h"

typedef struct cone_checker cone_checker;

/* Starts at the cone of the given facts. The claim must outlive the checker. If its policy uses predictions,
 * it must limit their error. */
cone_checker *cone_checker_new(const claim *claim, int jobs);
void cone_checker_free(cone_checker *self);

/* The facts of the cone at hand. The caller adds the certificate's splits and sums to them. */
cone_facts *cone_checker_facts(cone_checker *self);

/* Runs ALG on the cone, unless an earlier run still stands. Returns NULL, or an objection. */
const char *cone_checker_run_alg(cone_checker *self);

/* After ALG has been run: proves the local claim on the cone, and that no flow ratio in it is above `ratio`.
 * Returns NULL, or an objection. */
const char *cone_checker_prove(cone_checker *self, mpq_srcptr ratio);

/* Moves on to the next cone. Returns false if there is none, and so all instances have been covered. */
bool cone_checker_advance(cone_checker *self);
