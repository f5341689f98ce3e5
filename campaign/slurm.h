/* A night as a job array, and a merge job that runs however the tasks end. The file `slurm-jobs` has their
 * numbers for as long as they may be queued. */
#pragma once
#include "campaign/night.h"

/* Whether this machine can submit a night. */
bool slurm_check(failure *failure);

/* It prints the numbers of the jobs. */
bool slurm_submit(const night *night, failure *failure);

typedef enum { SLURM_IDLE, SLURM_BUSY, SLURM_SILENT } slurm_state;

/* Whether jobs of this folder are in the queue. SLURM_SILENT comes with a failure. */
slurm_state slurm_ask(const char *dir, failure *failure);

/* Waits until the jobs have left the queue. False after a request to stop, or if Slurm stays silent. */
bool slurm_wait(const night *night, failure *failure);
