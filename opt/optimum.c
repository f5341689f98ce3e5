/* Holds a schedule against both programs and against a plain SRPT, one busy period at a time. */
#include "opt/optimum.h"
#include "base/memory.h"
#include "opt/programs.h"

#include <glpk.h>
#include <stdlib.h>

/* Moore and Hodgson's rule takes a pass over the period for each moment. A long period gets it at evenly
 * spaced moments: this many for each job that the count program may take, and this many job visits in all. */
enum { MOMENTS_PER_COUNT_JOB = 32, MOST_JOB_VISITS = 1 << 25 };

typedef struct {
    const instance *instance;
    optimum *optimum;
    optimum_limits limits;
    period period;
    bool agrees;
    failure *mismatch;
    progress stage;
} optimum_checker;

void optimum_init(optimum *self) {
    *self = (optimum){0};
    mpq_init(self->bound);
}

void optimum_clear(optimum *optimum) { mpq_clear(optimum->bound); }

void optimum_leave_thread(void) { glp_free_env(); }

static int swallow_text(void *context, const char *text) {
    (void)context;
    (void)text;
    return 1;
}

/* The programs are well formed, so GLPK fails only for want of memory. It would abort if this returned. */
static void abandon_glpk(void *context) {
    (void)context;
    glp_free_env();
    memory_exhausted();
}

/* GLPK's state is the thread's own, and `glp_free_env` forgets the hooks. */
static void prepare_glpk(void) {
    enum { ALREADY_INITIALISED = 1 };
    if (glp_init_env() > ALREADY_INITIALISED)
        memory_exhausted();
    glp_term_hook(swallow_text, NULL);
    glp_error_hook(abandon_glpk, NULL);
}

/* Keeps the first mismatch, and places it at `tick` of the period. It frees `what`. */
static void disagree(optimum_checker *self, mpz_srcptr tick, char *what) {
    if (self->agrees) {
        SCOPED(mpq_t, time);
        mpz_add(mpq_numref(time), self->period.start, tick);
        time_from_ticks(time, mpq_numref(time), self->instance->scale);
        owned char *text = exact_text(time);
        failure_format(self->mismatch, "the optimum is not confirmed at t = %.200s: %s", text, what);
    }
    self->agrees = false;
    free(what);
}

/* The job's row as users count them, from 1. */
static size_t row_shown(const optimum_checker *self, size_t job) {
    return instance_row(self->instance, self->period.first + job) + 1;
}

static void read_completions(optimum_checker *self, const schedule *opt) {
    period *period = &self->period;
    for (size_t j = 0; j < period->jobs; j++) {
        mpq_srcptr time = opt->completion + period->first + j;
        mpz_ptr tick = period->completion + j;
        bool is_whole = mpz_divisible_p(self->instance->scale, mpq_denref(time));
        mpz_tdiv_q(tick, self->instance->scale, mpq_denref(time));
        mpz_mul(tick, tick, mpq_numref(time));
        mpz_sub(tick, tick, period->start);
        if (!is_whole || mpz_cmp(tick, period->release + j) <= 0 || mpz_cmp(tick, period->length) > 0)
            disagree(self, period->release + j,
                     memory_format("job %zu arrives, and has a completion time that no optimum can give it",
                                   row_shown(self, j)));
    }
}

static void check_flow_program(optimum_checker *self, mpq_srcptr closed_form) {
    const period *period = &self->period;
    if (period->jobs > self->limits.flow_jobs || !period_fits_doubles(period))
        return;
    self->optimum->flow_periods++;
    SCOPED(mpq_t, value);
    bool solved = flow_program_solve(value, period);
    if (!solved || !mpq_equal(value, closed_form))
        disagree(self, period->length, memory_format("the flow program and its closed form differ"));
}

/* `bound` becomes twice the sum of M_j + p_j / 2 - r_j, in ticks, where M_j is the mean time at which job j
 * is served. The schedule's flow time must be at least half of that. */
static void check_flow(optimum_checker *self, mpq_ptr bound) {
    period *period = &self->period;
    period_serve(period, period->size);
    flow_closed_form(bound, period);
    check_flow_program(self, bound);

    SCOPED(mpz_t, sizes_less_releases, twice_flow);
    mpz_set(sizes_less_releases, period->length);
    for (size_t j = 0; j < period->jobs; j++) {
        mpz_submul_ui(sizes_less_releases, period->release + j, 2);
        mpz_addmul_ui(twice_flow, period->completion + j, 2);
        mpz_submul_ui(twice_flow, period->release + j, 2);
    }
    mpz_addmul(mpq_numref(bound), mpq_denref(bound), sizes_less_releases); /* It stays in lowest terms. */
    if (mpq_cmp_z(bound, twice_flow) > 0)
        disagree(self, period->length,
                 memory_format("a busy period ends, with a flow time below the bound of the flow program"));
}

static void check_count(optimum_checker *self, count_program *program, mpz_srcptr t, size_t released,
                        size_t active) {
    size_t fewest = count_by_moore_hodgson(&self->period, t, released);
    if (program != NULL && !count_program_gives(program, t, released, fewest))
        disagree(self, t, memory_format("the count program and Moore and Hodgson's rule differ"));
    if (active != fewest)
        disagree(self, t,
                 memory_format("its count of jobs is %zu, but the fewest possible is %zu", active, fewest));
}

/* Without the count program, the count is checked at only one moment in so many. */
static size_t moments_a_check(const optimum_checker *self) {
    size_t jobs = self->period.jobs;
    size_t checks = MOST_JOB_VISITS / jobs;
    if (self->limits.count_jobs < checks / MOMENTS_PER_COUNT_JOB)
        checks = self->limits.count_jobs * MOMENTS_PER_COUNT_JOB;
    return 1 + 2 * jobs / (checks + 1);
}

/* A walk through the releases and the completions of the schedule under test. */
typedef struct {
    uint32_t released;
    job_heap active; /* The next to complete is on top. */
} schedule_walk;

static mpz_srcptr next_completion(const schedule_walk *walk, const period *period) {
    return walk->active.count > 0 ? period->completion + walk->active.jobs[0] : period->length;
}

/* Passes all that happens at the next moment, and returns its time. */
static mpz_srcptr pass_moment(schedule_walk *walk, const period *period) {
    mpz_srcptr t = next_completion(walk, period);
    if (walk->released < period->jobs && mpz_cmp(period->release + walk->released, t) < 0)
        t = period->release + walk->released;
    while (walk->released < period->jobs && mpz_cmp(period->release + walk->released, t) == 0) {
        job_heap_push(&walk->active, walk->released);
        walk->released++;
    }
    while (walk->active.count > 0 && mpz_cmp(next_completion(walk, period), t) == 0)
        job_heap_pop(&walk->active);
    return t;
}

static void check_counts(optimum_checker *self) {
    period *period = &self->period;
    bool covered = period->jobs <= self->limits.count_jobs && period_fits_doubles(period);
    if (covered)
        self->optimum->count_periods++;
    if (!self->agrees)
        return;
    count_program *program = covered ? count_program_new(period) : NULL;
    size_t stride = covered ? 1 : moments_a_check(self);
    owned uint32_t *room = memory_new(period->jobs, sizeof *room);
    schedule_walk walk = {.active = {.jobs = room, .key = period->completion, .order = LEAST_ON_TOP}};
    for (size_t moment = 1; walk.released < period->jobs || walk.active.count > 0; moment++) {
        mpz_srcptr t = pass_moment(&walk, period);
        if (moment % stride != 0)
            continue;
        if (!monitor_advance(self->optimum->monitor, &self->stage, (double)(period->first + walk.released)))
            break;
        check_count(self, program, t, walk.released, walk.active.count);
    }
    count_program_free(program);
}

/* Counts do not say which job left, and a long period has moments without a count. So each job must also
 * complete when its last interval under SRPT ends. */
static void check_each_job(optimum_checker *self) {
    period *period = &self->period;
    period_serve(period, period->remaining);
    owned bool *seen = memory_new(period->jobs, sizeof *seen);
    for (size_t end = period->intervals; end > 0; end--) {
        uint32_t job = period->served[end - 1];
        if (!seen[job] && mpz_cmp(period->completion + job, period->cut + end) != 0)
            disagree(self, period->cut + end,
                     memory_format("job %zu should complete then", row_shown(self, job)));
        seen[job] = true;
    }
}

/* Checks the period that `first` opens, and returns the first job after it. */
static size_t check_period(optimum_checker *self, mpq_ptr bound, const schedule *opt, size_t first) {
    period_init(&self->period, self->instance, first);
    size_t end = first + self->period.jobs;
    read_completions(self, opt);
    check_flow(self, bound);
    check_counts(self);
    check_each_job(self);
    period_clear(&self->period);
    return end;
}

/* Each period's bound is doubled, and in ticks. */
static void add_up_bounds(optimum *optimum, mpq_ptr bounds, const instance *instance) {
    flow_sum(bounds, optimum->periods);
    mpq_set_z(optimum->bound, instance->scale);
    mpq_div(optimum->bound, bounds, optimum->bound);
    mpq_div_2exp(optimum->bound, optimum->bound, 1);
}

bool optimum_check(optimum *optimum, const instance *instance, const schedule *opt, optimum_limits limits,
                   failure *mismatch) {
    assert(opt->jobs == instance->jobs);
    optimum_checker self = {
        .instance = instance,
        .optimum = optimum,
        .limits = limits,
        .agrees = true,
        .mismatch = mismatch,
        .stage = {.total = (double)instance->jobs, .unit = "jobs", .detail = "checking the optimum"}};
    prepare_glpk();
    optimum->periods = 0;
    optimum->flow_periods = 0;
    optimum->count_periods = 0;
    mpq_ptr bounds = exact_array_new(instance->jobs + 1);
    size_t first = 0;
    while (first < instance->jobs && monitor_advance(optimum->monitor, &self.stage, (double)first)) {
        first = check_period(&self, bounds + optimum->periods, opt, first);
        optimum->periods++;
    }
    add_up_bounds(optimum, bounds, instance);
    exact_array_free(bounds, instance->jobs + 1);
    return self.agrees && !monitor_stopped(optimum->monitor);
}
