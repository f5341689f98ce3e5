/* A task is the share of a night's parts that one process runs. Without Slurm a night has one. */
#pragma once
#include "campaign/journal.h"

typedef struct {
    journal *journal;
    failure first_failure;     /* its message is empty while there is none */
    bool shown_counterexample; /* the page has one of tonight */
} task_runner;

static inline bool task_has_failed(const task_runner *self) { return self->first_failure.message[0] != '\0'; }

/* Runs those parts of a task, or of LAST_STEP, that have not finished. After a failure, which goes on record,
 * the others still run. It returns the gravest status. */
verdict task_run(task_runner *self, size_t task);
