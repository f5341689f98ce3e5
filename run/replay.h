/* A replay: the request that a report stands for is run again, and the two reports are compared whole.
 * A command takes from the stored report only what it cannot or need not compute, and says what that is. */
#pragma once
#include "report/stored.h"
#include "run/request.h"

typedef enum {
    /* For loading a file: what follows from other fields, with the fast engines on its listed instances. */
    REPLAY_IMPLIED,
    REPLAY_WITNESSES, /* and the slow engines on those */
    REPLAY_ALL,
} replay_depth;

typedef struct replay {
    const char *path; /* of the report */
    replay_depth depth;
    const char *input, *cell; /* as the user named them, or NULL */
    bool rerun;

    text_list on_trust;                  /* the fields that were not checked */
    char scope[256];                     /* what was, such as "the 12 stored witnesses only" */
    reported_counterexample *refutation; /* see `loaded_report` */
} replay;

void replay_init(replay *self);
void replay_clear(replay *self);

/* False, with the failure and its verdict in `caller`, unless the report in the file is reproduced. */
bool replay_file(request *caller, replay *replay, const stored_file *file);

/* Loads a report that does not contradict itself. One whose verdict is a mismatch vouches for nothing, and
 * passes as it is. `loaded` is empty, and stays so after a failure, which names the file. */
bool replay_load(request *caller, const char *path, loaded_report *loaded);

/* The rest is for a command's `replay`. */

/* Lists fields, separated by spaces, as on trust. `[]` stands for each item of a list, and `.length` for
 * which items it has. */
void replay_trust(const request *request, const char *fields);

/* These two do nothing in a first run. The second says how long a full replay should take, for this share of
 * the original work. */
void replay_scope(const request *request, const char *format, ...) __attribute__((format(printf, 2, 3)));
void replay_announce(const request *request, double share);
