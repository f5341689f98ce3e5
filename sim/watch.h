/* The reference engine's steps over a span of time, for those who show or list a schedule. */
#pragma once
#include "referee/engine.h"
#include "sim/instance.h"

/* Initialises the engine and starts it on a sorted instance. Unless `pause` is NULL, one more job is due at
 * that time, so that a step ends there. */
void watch_load(engine *engine, const policy *policy, const instance *instance, mpq_srcptr pause);

/* A watcher sees a step before it is taken: the served jobs are about to run from the engine's `now` to
 * `end`. It returns false to stop. */
typedef bool watcher(void *context, const engine *engine, mpq_srcptr end);

/* Shows each step that starts from `from` to `to`, where NULL is no limit. The ranker takes it to `from`, in
 * O(n log n) operations however many jobs wait. Returns false if the watcher stopped it. */
bool watch_steps(const policy *policy, const instance *instance, mpq_srcptr from, mpq_srcptr to, watcher *see,
                 void *context);
