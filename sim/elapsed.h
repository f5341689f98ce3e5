/* How far each job has come at a given time, by the ranker, and so in O(n log n) steps. */
#pragma once
#include "sim/instance.h"
#include "sim/policy.h"

/* Gives the elapsed work at `time` of the first `released` jobs of a sorted instance. They must be just those
 * that are released by then, and there must be one. A job that has completed has had its whole size. */
void elapsed_work_at(mpq_ptr elapsed, const policy *policy, const instance *instance, size_t released,
                     mpq_srcptr time);
