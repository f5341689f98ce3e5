/* One worker process, as its search sees it. It dies with the search's process. */
#pragma once
#include "fuzz/search/channel.h"
#include "fuzz/search/worker_settings.h"

#include <sys/types.h>

typedef struct {
    const char *program; /* the libFuzzer target */
    worker_settings settings;
    bool keep_going;
    uint32_t seed; /* not 0 */
    uint64_t runs; /* 0 for no limit */
} worker_orders;

typedef struct {
    pid_t pid;          /* 0 once it has ended */
    int socket;         /* -1 once all its messages are read */
    int status;         /* as from waitpid */
    bool killed;        /* on the search's orders */
    bool hung;          /* and was killed for that */
    double busy;        /* seconds of processor time, when last looked at */
    double busy_before; /* the same when it last counted an instance */
    uint64_t counted;   /* its instances at that time */
    channel *channel;
} worker;

/* The libFuzzer target, or NULL. The caller frees the path. */
char *worker_find_program(failure *failure);

/* After a successful start, end with `worker_clear`. */
bool worker_start(worker *self, const worker_orders *orders, const candidate *const *corpus, size_t entries,
                  failure *failure);

/* Takes one candidate, if one is there; it never waits. After the last, it collects the process. */
bool worker_receive(worker *self, candidate *found);

/* Updates `busy`, and kills a worker that hangs. The wall clock would count a suspended job's time too. */
void worker_update(worker *self);

void worker_kill(worker *self);

/* Whether a worker that has ended did so against its orders, and if so, how. */
bool worker_crashed(const worker *self, failure *how);

/* Whether it ended by SIGINT or SIGTERM. */
bool worker_was_stopped(const worker *self);

void worker_clear(worker *self);
