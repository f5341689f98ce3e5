/* The count program: the fewest of a period's jobs that any schedule can leave active at a time t.
 * `released` is the number of its jobs with a release of at most t. */
#pragma once
#include "opt/period.h"

/* By Moore and Hodgson's rule, in reversed time. */
size_t count_by_moore_hodgson(period *period, mpz_srcptr t, size_t released);

/* One GLPK problem for all the moments of a period that fits doubles. Ask in order of time. */
typedef struct count_program count_program;
count_program *count_program_new(const period *period);
void count_program_free(count_program *program);

/* Whether the program's optimum is `count`, with a solution that is feasible in exact arithmetic. */
bool count_program_gives(count_program *program, mpz_srcptr t, size_t released, size_t count);
