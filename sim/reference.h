/* The reference engine (sim/engine.h) in GMP rationals. A step costs time linear in the active jobs. */
#pragma once
#include "sim/instance.h"
#include "sim/policy.h"
#include "sim/schedule.h"

/* Fills the completions. `schedule` is freshly initialised for as many jobs as `instance` has. */
void reference_run(schedule *schedule, const policy *policy, const instance *instance);

/* Also records when each job became known, and every service. */
void reference_trace(schedule *schedule, const policy *policy, const instance *instance);
