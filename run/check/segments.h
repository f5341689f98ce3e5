/* `check --segments`: both schedules as data. */
#pragma once
#include "report/results/check.h"

/* From the reference engine. False if there are too many, or if the monitor stops it. */
bool segments_list(check_segments *segments, const claim *claim, const instance *jobs, monitor *monitor,
                   failure *failure);

/* A fast engine's schedules must agree on where each job's last segment ends. */
bool segments_end_at(const check_segments *segments, const instance *jobs, const schedule *alg,
                     const schedule *opt, failure *mismatch);
