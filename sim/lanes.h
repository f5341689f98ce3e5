/* The lanes: SLF and SRPT on a batch of instances at once, one in each 32-bit lane of AVX2. A lane gives up
 * if it would overflow, leave the integers or hold too many jobs. These are the functions of a row; see
 * sim/simulator.h. */
#pragma once
#include "sim/batch.h"
#include "sim/policy.h"

/* Whether this processor and this policy allow `lanes_run`. */
bool lanes_suit(const policy *policy);
void lanes_run(batch_outcomes *outcomes, const instance_batch *batch, const policy *policy);
