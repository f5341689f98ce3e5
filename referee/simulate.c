/* Runs one policy on one instance. */
#include "referee/simulate.h"
#include "referee/engine.h"

static void load_jobs(engine *engine, const sorted_jobs *jobs) {
    for (size_t j = 0; j < jobs->count; j++) {
        mpq_set(&engine->jobs[j].release, jobs->at[j].release);
        mpq_set(&engine->jobs[j].size, jobs->at[j].size);
        mpq_set(&engine->jobs[j].prediction, jobs->at[j].prediction);
    }
}

/* Adds the time from the job's release to `end`. */
static void add_flow_time(mpq_ptr flow, const engine_job *job, mpq_srcptr end) {
    mpq_add(flow, flow, end);
    mpq_sub(flow, flow, &job->release);
}

void simulate_to_end(mpq_ptr flow, number_list *completions, const policy *policy, const sorted_jobs *jobs) {
    engine engine;
    engine_init(&engine, policy, jobs->count, NULL);
    load_jobs(&engine, jobs);
    engine_start(&engine, jobs->count);
    while (!engine_is_done(&engine))
        engine_step(&engine, false);

    for (size_t j = 0; j < jobs->count; j++) {
        const engine_job *job = &engine.jobs[j];
        add_flow_time(flow, job, &job->completion);
        number_list_append(completions, &job->completion);
    }
    number_list_sort(completions);
    engine_clear(&engine);
}

/* If the machine is idle, some job must be still to come. */
static mpq_srcptr start_of_next_step(const engine *engine) {
    if (engine->active_count > 0)
        return &engine->now;
    return &engine->jobs[engine->released].release;
}

/* No step passes a release. So one more job, due at `time` and never admitted, stops the run there. */
void simulate_until(mpq_ptr flow, number_list *remaining, const policy *policy, const sorted_jobs *jobs,
                    mpq_srcptr time) {
    engine engine;
    engine_init(&engine, policy, jobs->count + 1, NULL);
    load_jobs(&engine, jobs);
    mpq_set(&engine.jobs[jobs->count].release, time);
    engine_start(&engine, jobs->count + 1);
    while (mpq_cmp(start_of_next_step(&engine), time) < 0)
        engine_step(&engine, false);

    SCOPED(mpq_t, work_left);
    for (size_t j = 0; j < jobs->count; j++) {
        const engine_job *job = &engine.jobs[j];
        mpq_sub(work_left, &job->size, &job->elapsed);
        if (mpq_sgn(work_left) > 0) {
            add_flow_time(flow, job, time);
            number_list_append(remaining, work_left);
        } else {
            add_flow_time(flow, job, &job->completion);
        }
    }
    number_list_sort(remaining);
    engine_clear(&engine);
}
