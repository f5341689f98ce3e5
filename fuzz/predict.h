/* Predictions for given jobs, within the claim's --error, which it must have. */
#pragma once
#include "base/monitor.h"
#include "verify/claim.h"

/* The least integer that is within the error of `size`. */
void predict_least(mpz_ptr least, mpz_srcptr size, const claim *claim);

/* Moves `prediction` to the nearest integer within the error. False if there is none. */
bool predict_within(mpz_ptr prediction, mpz_srcptr size, const claim *claim);

/* Gives predictions to a sorted instance that has none, as an adversary would. False unless it finds some
 * that break the claim. The result depends on the arguments alone, and the work is bounded. */
bool predict_adversely(instance *jobs, const claim *claim, monitor *monitor);
