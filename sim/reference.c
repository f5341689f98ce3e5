/* Runs the reference engine over a whole instance, and keeps what it did. */
#include "sim/reference.h"
#include "sim/watch.h"

void schedule_init(schedule *self, size_t jobs) {
    *self = (schedule){.jobs = jobs, .completion = exact_array_new(jobs)};
}

void schedule_clear(schedule *schedule) {
    exact_array_free(schedule->completion, schedule->jobs);
    if (schedule->known_at != NULL)
        exact_array_free(schedule->known_at, schedule->jobs);
    for (size_t i = 0; i < schedule->service_count; i++)
        mpq_clears(schedule->services[i].from, schedule->services[i].to, schedule->services[i].rate, NULL);
    free(schedule->services);
}

static void schedule_add_service(schedule *schedule, size_t job, mpq_srcptr from, mpq_srcptr to,
                                 mpq_srcptr rate) {
    schedule->services = memory_reserve(schedule->services, &schedule->service_capacity,
                                        schedule->service_count + 1, sizeof(service));
    service *added = &schedule->services[schedule->service_count++];
    added->job = job;
    mpq_inits(added->from, added->to, added->rate, NULL);
    mpq_set(added->from, from);
    mpq_set(added->to, to);
    mpq_set(added->rate, rate);
}

/* A job's last step as an unknown one ends when it becomes known, or completes. */
static void trace_step(schedule *schedule, const engine *engine, bool *known) {
    bool starts_unknown = policy_has_kind(engine->policy, UNKNOWN);
    SCOPED(mpq_t, start);
    mpq_sub(start, &engine->now, &engine->length);
    for (size_t i = 0; i < engine->served_count; i++) {
        size_t j = engine->served[i];
        schedule_add_service(schedule, j, start, &engine->now, &engine->jobs[j].rate);
        if (!known[j])
            mpq_set(schedule->known_at + j, starts_unknown ? &engine->now : &engine->jobs[j].release);
        known[j] = engine->jobs[j].known;
    }
}

/* A job counts half when it arrives, and half when it completes. */
static double jobs_done(const engine *engine) {
    return (double)engine->released - (double)engine->active_count / 2;
}

static bool run(schedule *schedule, const policy *policy, const instance *instance, bool traced,
                monitor *monitor) {
    assert(schedule->jobs == instance->jobs && schedule->service_count == 0);
    engine engine;
    watch_load(&engine, policy, instance, NULL);
    bool *known = memory_new(instance->jobs, sizeof *known);
    progress stage = {.total = (double)instance->jobs, .unit = "jobs", .detail = "in the reference engine"};
    while (monitor_advance(monitor, &stage, jobs_done(&engine)) && !engine_is_done(&engine)) {
        engine_step(&engine, false);
        if (traced)
            trace_step(schedule, &engine, known);
    }
    free(known);
    for (size_t j = 0; j < instance->jobs; j++)
        mpq_swap(schedule->completion + j, &engine.jobs[j].completion);
    engine_clear(&engine);
    return !monitor_stopped(monitor);
}

bool reference_run(schedule *schedule, const policy *policy, const instance *instance, monitor *monitor) {
    return run(schedule, policy, instance, false, monitor);
}

bool reference_trace(schedule *alg, schedule *opt, const policy *rules, const instance *instance,
                     monitor *monitor) {
    SCOPED(policy, srpt);
    policy_set_srpt(&srpt);
    schedule_init(alg, instance->jobs);
    schedule_init(opt, instance->jobs);
    alg->known_at = exact_array_new(instance->jobs);
    opt->known_at = exact_array_new(instance->jobs);
    if (!run(alg, rules, instance, true, monitor))
        return false;
    return run(opt, &srpt, instance, true, monitor);
}

/* An idle engine's next step starts at the next release. */
static mpq_srcptr next_step_start(const engine *engine) {
    return engine->active_count > 0 ? &engine->now : &engine->jobs[engine->released].release;
}

void reference_run_until(mpq_ptr left, mpq_ptr flow, const policy *policy, const instance *instance,
                         mpq_srcptr time) {
    engine engine;
    watch_load(&engine, policy, instance, time);
    while (mpq_cmp(next_step_start(&engine), time) < 0)
        engine_step(&engine, false);
    mpq_set_ui(flow, 0, 1);
    for (size_t j = 0; j < instance->jobs; j++) {
        const engine_job *job = &engine.jobs[j];
        assert(mpq_cmp(&job->release, time) <= 0);
        mpq_sub(left + j, &job->size, &job->elapsed);
        mpq_add(flow, flow, mpq_sgn(left + j) > 0 ? time : &job->completion);
        mpq_sub(flow, flow, &job->release);
    }
    engine_clear(&engine);
}
