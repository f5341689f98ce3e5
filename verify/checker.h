/* Checks instances against one claim, on the fastest exact engine: the kernel for SLF, and the reference
 * engine for any other policy. A checker keeps its memory between instances; use one in each thread. */
#pragma once
#include "verify/outcome.h"

typedef struct checker checker;

/* `claim` must outlive the checker. */
checker *checker_new(const claim *claim);
void checker_free(checker *checker);

/* `instance` is sorted, and has at least one job. */
void checker_run(checker *checker, outcome *outcome, const instance *instance);

/* Also fills the completions of two freshly initialised schedules. */
void checker_run_schedules(checker *checker, outcome *outcome, const instance *instance, schedule *alg,
                           schedule *opt);
