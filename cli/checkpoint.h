/* Keeps a running sweep's totals on disk, so that a later run can resume it. */
#pragma once
#include "report/sweep/sweep.h"

typedef struct {
    char *path; /* NULL if there is nowhere to save */
    sweep *sweep;
    const json_t *config, *shards;
    int threads;
    double started; /* moved back by the time that resumed runs took */
    double due;
    bool failed; /* some save did */
} checkpoint;

/* With `resume`, takes up the saved work, or else the report at `out`, if there is either; without, moves an
 * old checkpoint aside. Ends the process with status 2 if the work is of another sweep. */
void checkpoint_open(checkpoint *checkpoint, const char *out, bool resume);

/* Both take a checkpoint. The first is safe in any thread. */
void checkpoint_save(void *context);
void checkpoint_save_if_due(void *context);

void checkpoint_add_run(const checkpoint *checkpoint, json_t *report);
