/* Long work: how it tells its progress, learns that it should stop, and spreads over threads. */
#pragma once
#include "base/file.h"

#include <pthread.h>
#include <stdatomic.h>

typedef struct {
    double done, total; /* in `unit`; the total is 0 where it is not known */
    const char *unit;
    double seconds_left; /* where a time budget decides; otherwise 0 */
    char detail[128];    /* such as the worst ratio so far */
    double started;      /* of this stage of the run; 0 for the run itself */
} progress;

/* One for each request. */
typedef struct {
    atomic_bool stop;
    slfcheck_listener *listener; /* may be NULL */
    void *context;
    pthread_t owner; /* the one thread in which the listener is called */
    double started;
    double told;  /* when the listener last heard of progress */
    double pause; /* the least seconds between two such reports */
    pthread_mutex_t lock;
    void (*salvage)(void *work); /* saves the work so far, in any thread that has the lock; may be NULL */
    void *work;
    file_locks files; /* here, so that they are released even if memory runs out */
} monitor;

static inline monitor monitor_new(void) {
    return (monitor){.owner = pthread_self(), .pause = 0.1, .lock = PTHREAD_ERRORCHECK_MUTEX_INITIALIZER_NP};
}

/* Seconds on a clock that never goes back. */
double monitor_seconds(void);

/* Such as "12.3M" and "4m05s". */
typedef struct {
    char text[24];
} figure;
figure figure_amount(double amount);
figure figure_duration(double seconds);

static inline bool monitor_stopped(const monitor *monitor) { return monitor != NULL && monitor->stop; }

/* Any thread may call these, as often as it likes. The listener hears its owner alone, and of progress a few
 * times a second. */
void monitor_tell(monitor *monitor, const progress *progress);
void monitor_note(monitor *monitor, const char *text);

/* For one stage of a run, which is told of once it has lasted a while, unless it has no unit. False if it
 * should stop. `monitor` may be NULL. */
bool monitor_advance(monitor *monitor, progress *stage, double done);

static inline void monitor_lock(monitor *monitor) { pthread_mutex_lock(&monitor->lock); }

/* Does nothing in a thread that does not have the lock. */
static inline void monitor_unlock(monitor *monitor) { pthread_mutex_unlock(&monitor->lock); }

void monitor_set_salvage(monitor *monitor, void (*salvage)(void *work), void *work);

/* Runs `work` in up to `threads` threads, numbered from 0. If memory runs out in one, the others are stopped,
 * and then it runs out for the caller. */
void monitor_share(monitor *monitor, int threads, void (*work)(void *context, int thread), void *context);
