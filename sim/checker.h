/* The way in to the fast engines. A checker runs a claim's policy and SRPT on instances, exactly, with the
 * fastest engine that suits the policy. It keeps its memory between instances, so use one in each thread. */
#pragma once
#include "sim/simulator.h"

typedef struct checker checker;

/* `claim` must outlive the checker. */
checker *checker_new(const claim *claim);
void checker_free(checker *checker);

/* Later runs heed the monitor, and with `tells` they report their progress. Once the monitor has stopped,
 * their outcomes are not to be used. */
void checker_watch(checker *checker, monitor *monitor, bool tells);

/* `instance` is sorted, and has at least one job. */
void checker_run(checker *checker, outcome *outcome, const instance *instance);

/* This also fills the completions of two freshly initialised schedules. */
void checker_run_schedules(checker *checker, outcome *outcome, const instance *instance, schedule *alg,
                           schedule *opt);

/* Whether some engine runs this policy on batches, on this processor. */
bool checker_takes_batches(const checker *checker);

/* The checker must take batches, and this one has at most BATCH_MOST_JOBS jobs in each instance. An instance
 * that is not finished is for `checker_run`. */
void checker_run_batch(checker *checker, batch_outcomes *outcomes, const instance_batch *batch);

/* Tests and benchmarks leave out the widths before `narrowest`, and count the jobs that each width took. */
void checker_set_narrowest(checker *checker, int narrowest);
uint64_t checker_jobs_at(const checker *checker, int width);
