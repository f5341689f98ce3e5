/* How shrinking shows its progress, and learns that it should stop. */
#pragma once
#include "base/monitor.h"

#include <stdio.h>

typedef struct {
    monitor *monitor; /* may be NULL */
    progress stage;
} shrink_progress;

/* Counts some more trials, and shows how many jobs are left. False if the work should stop. */
static inline bool shrink_progress_advance(shrink_progress *self, size_t trials, size_t jobs) {
    if (self->monitor != NULL)
        snprintf(self->stage.detail, sizeof self->stage.detail, "shrinking: %zu jobs", jobs);
    return monitor_advance(self->monitor, &self->stage, self->stage.done + (double)trials);
}
