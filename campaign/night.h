/* One night of a campaign: its plan, which is the options that it was begun with, and its folder. */
#pragma once
#include "run/request.h"

/* It must not move once it has a plan. */
typedef struct {
    request *caller;
    const char *dir; /* the campaign's folder, as an absolute path */
    char *name, *path;
    bool is_of_first_release;

    bool has_plan; /* it may be lost; the members below are then empty */
    arguments given;
    request plan; /* `given`, parsed */
    size_t tasks; /* among which its work is shared: 1, or the size of Slurm's array */
} night;

void night_init(night *self);
void night_clear(night *self);

/* Opens a night that is in the folder, and reads its plan in either of its forms. */
void night_open(night *self, request *caller, const char *dir, const char *name);

/* Copies and parses the options, in place of any plan that it had. */
bool night_set_plan(night *self, const arguments *given, failure *failure);

/* Names a new night, and makes its folder with the plan in it. */
bool night_create(night *self, failure *failure);

/* The path of one of its files, which the caller frees. */
char *night_file(const night *self, const char *name);

static inline bool night_is_stopped(const night *self) { return monitor_stopped(self->caller->monitor); }

/* The exit status that it was reported with, if it was. */
optional_count night_status(const night *self);
bool night_set_status(const night *self, verdict status, failure *failure);

/* Puts a failure on record, for the summary that another process may write. The first one stays, unless a
 * mismatch follows. */
void night_note_failure(const night *self, const failure *cause);

/* Runs `part`, a new request for another command, saves its report, and clears the request. The night's
 * --threads is added to `given`. NULL after a failure, and where the report could not be saved. */
report *night_run(const night *self, request *part, arguments *given, failure *failure);
