/* Drives the reference engine for a watcher, from any time on. */
#include "sim/watch.h"
#include "base/exact.h"
#include "sim/elapsed.h"

void watch_load(engine *engine, const policy *policy, const instance *instance, mpq_srcptr pause) {
    engine_init(engine, policy, instance->jobs + 1, NULL);
    for (size_t j = 0; j < instance->jobs; j++) {
        instance_release(&engine->jobs[j].release, instance, j);
        instance_size(&engine->jobs[j].size, instance, j);
        if (policy->predicts)
            instance_prediction(&engine->jobs[j].prediction, instance, j);
        assert(j == 0 || mpq_cmp(&engine->jobs[j - 1].release, &engine->jobs[j].release) <= 0);
    }
    size_t count = instance->jobs;
    if (pause != NULL)
        mpq_set(&engine->jobs[count++].release, pause);
    engine_start(engine, count);
}

/* A job is known once at most eps times its size remains. */
static bool is_known(const engine_job *job, const policy *policy) {
    SCOPED(mpq_t, remaining, most);
    mpq_sub(remaining, &job->size, &job->elapsed);
    mpq_mul(most, &job->size, policy->eps);
    return mpq_cmp(remaining, most) <= 0;
}

/* Puts an engine that has just started into its state at `time`, without its steps. It does not learn when
 * the jobs that are done by then completed. */
static void skip_to(engine *engine, const instance *instance, mpq_srcptr time) {
    size_t released = instance_released_by(instance, time);
    if (released == 0)
        return;
    mpq_ptr elapsed = exact_array_new(released);
    elapsed_work_at(elapsed, engine->policy, instance, released, time);
    for (size_t j = 0; j < released; j++) {
        engine_job *job = &engine->jobs[j];
        mpq_swap(&job->elapsed, elapsed + j);
        job->known = is_known(job, engine->policy);
        if (mpq_equal(&job->elapsed, &job->size))
            continue;
        engine_rank(engine, job);
        engine->active[engine->active_count++] = j;
    }
    engine->released = released;
    mpq_set(&engine->now, time);
    exact_array_free(elapsed, released);
}

/* An idle engine waits for the next job, however late that comes. */
static bool next_job_is_due(const engine *engine) {
    if (engine->released == engine->count)
        return false;
    return engine->active_count == 0 || mpq_cmp(&engine->jobs[engine->released].release, &engine->now) <= 0;
}

static bool show_steps(engine *engine, mpq_srcptr to, watcher *see, void *context) {
    SCOPED(mpq_t, end);
    while (!engine_is_done(engine)) {
        while (next_job_is_due(engine))
            engine_admit_next(engine);
        if (to != NULL && mpq_cmp(&engine->now, to) > 0)
            break;
        engine_choose(engine);
        engine_find_length(engine);
        mpq_add(end, &engine->now, &engine->length);
        if (!see(context, engine, end))
            return false;
        engine_serve(engine);
    }
    return true;
}

bool watch_steps(const policy *policy, const instance *instance, mpq_srcptr from, mpq_srcptr to, watcher *see,
                 void *context) {
    engine engine;
    watch_load(&engine, policy, instance, NULL);
    if (from != NULL)
        skip_to(&engine, instance, from);
    bool finished = show_steps(&engine, to, see, context);
    engine_clear(&engine);
    return finished;
}
