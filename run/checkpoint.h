/* A checkpoint is work that is saved as it goes, as an interrupted report, and taken up again with --resume.
 */
#pragma once
#include "run/request.h"

/* Starts the failure where the saved work is of no use. */
#define CANNOT_RESUME "cannot --resume, so leave that out to start again: "

typedef struct {
    /* The command sets these, and leaves the rest empty. */
    request *request;
    const char *noun; /* for its work, such as "proof" */
    void *work;
    bool (*resume)(void *work, const report *saved); /* which is sound, and has the request's settings */
    report *(*report_so_far)(void *work);            /* it is called with the monitor's lock */
    report *(*final_report)(void *work, bool finished);

    char *path;  /* NULL if there is nowhere to save */
    double due;  /* the time of the next save */
    bool failed; /* some save did */
    failure failure;
} checkpoint;

/* With --resume, takes up the saved work, or else the report at --out, if there is either. The request's
 * clock is moved back by the time that the earlier runs took. Always end with `clear`. */
bool checkpoint_open(checkpoint *self);
void checkpoint_clear(checkpoint *self);

/* For a `resume` that finds the work of another shard. It is always false. */
bool checkpoint_refuse_other_work(const checkpoint *self);

/* These take the monitor's lock. */
void checkpoint_save(checkpoint *self);
void checkpoint_save_if_due(checkpoint *self);

/* Saves the checkpoint `context`, for a caller that has the lock. */
void checkpoint_write(void *context);

/* Saves unfinished work, makes and delivers the report, and removes the checkpoint only once the report of
 * finished work is safe. */
report *checkpoint_finish(checkpoint *self, bool finished);
