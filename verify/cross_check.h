/* Holds a fast engine's result against the slow ones: the reference engine, and GLPK. */
#pragma once
#include "verify/outcome.h"

/* The reference engine may take time quadratic in the jobs, so campaigns cross-check no larger instance. */
enum { CROSS_CHECK_MOST_JOBS = 1000 };

/* False on a mismatch. The calling thread ends with `optimum_leave_thread`. */
bool cross_check(const outcome *fast, const claim *claim, const instance *instance, failure *mismatch);
