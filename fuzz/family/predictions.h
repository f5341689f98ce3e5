/* Random predictions for the jobs of a family. Each is at either end of its range one time in four, and
 * otherwise uniform between them. */
#pragma once
#include "fuzz/family/family.h"

/* Sets the sampler's `ticks`, `least` and `most` from its errors, if they fit in 63 bits. */
void predictions_prepare(sampler *sampler);

/* Gives predictions to the instance that was just drawn at `index`, and refines its ticks for them. */
void predictions_draw(const sampler *sampler, instance *instance, uint64_t index);
