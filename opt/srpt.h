/* SRPT, the optimum. */
#pragma once
#include "sim/instance.h"
#include "sim/schedule.h"

/* Fills the completions. `opt` is freshly initialised for as many jobs as `instance` has. */
void srpt_run(schedule *opt, const instance *instance);
