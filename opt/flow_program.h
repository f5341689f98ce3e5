/* The flow program: the least sum, over a period's jobs, of twice the mean time at which the job is served.
 * Both functions take a period that has just been served in order of size. */
#pragma once
#include "opt/period.h"

/* That schedule attains the least sum. */
void flow_closed_form(mpq_ptr value, const period *period);

/* By GLPK, for a period that fits doubles. False if its solution and duals fail in exact arithmetic. */
bool flow_program_solve(mpq_ptr value, const period *period);

/* Adds up `count` terms into the first, in pairs, since denominators multiply. */
void flow_sum(mpq_ptr terms, size_t count);
