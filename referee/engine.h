/* The reference engine. It runs a policy on an instance, just as model.h defines it, one step at a time.
 *
 * In a step, a fixed set of jobs is served at fixed rates. A step ends as soon as anything could change that:
 * a job arrives; a served job becomes known, completes, or reaches a kink, which is a corner of its rank; or
 * the rank of the served jobs rises to that of a waiting one.
 *
 * The engine is written over two abstract types, so that it can run on more than plain numbers.
 *
 *   A NUMBER is a time, an amount of work or a rank: something that grows with the instance.
 *   A FACTOR is a rate or a coefficient, by which a NUMBER is multiplied or divided.
 *
 * Both are GMP's rationals, unless the file that includes this one first defines them and their operations.
 * cone.c makes a NUMBER a linear form, and so runs many instances at once. An operation takes pointers, with
 * the result first, and a value starts as 0. There are no constants, so x - x is used for 0, and x / x for 1.
 *
 * The engine learns about NUMBERs only by its questions, which are its calls of `number_less`. A stored
 * certificate has answers to just the questions that are asked here, so neither they nor their order may
 * change. */
#pragma once
#include "referee/model.h"

#include <assert.h>

#ifndef NUMBER
#define NUMBER __mpq_struct
#define number_init(context, to) mpq_init(to)
#define number_clear mpq_clear
#define number_set mpq_set
#define number_add mpq_add
#define number_sub mpq_sub
#define number_times mpq_mul /* It multiplies a NUMBER by a FACTOR. */
#define number_over mpq_div  /* It divides a NUMBER by a FACTOR. */
#define number_less(context, a, b) (mpq_cmp(a, b) < 0)
#endif

#ifndef FACTOR
#define FACTOR __mpq_struct
#define factor_init mpq_init
#define factor_clear mpq_clear
#define factor_set mpq_set /* It sets a FACTOR from a GMP rational. */
#define factor_add mpq_add
#define factor_sub mpq_sub
#define factor_div mpq_div
#endif

typedef struct {
    NUMBER release, size, prediction; /* The caller sets these. The engine sets all the rest. */
    NUMBER elapsed, rank, completion;
    NUMBER to_kink;   /* With `has_kink`, its rank may take another slope after this much more work. */
    mpq_srcptr slope; /* Its rank now rises by this much for a unit of work. */
    FACTOR rate;      /* It got this much work in a unit of time, in the last step that served it. */
    bool known, has_kink;
} engine_job;

typedef struct {
    void *context; /* It is passed to `number_init` and `number_less`. */
    const policy *policy;
    FACTOR one, speed;
    FACTOR hidden; /* It is 1 - eps, the part of a job that is done while the job is unknown. */

    /* The jobs are in order of release, and at equal releases in the order in which they were listed. There
     * is room for `capacity`, the instance has `count`, and the first `released` have arrived. */
    engine_job *jobs;
    size_t capacity, count, released;
    size_t *active, active_count; /* These are indices into `jobs`, in rising order. */
    NUMBER now;

    /* These describe the latest step. */
    size_t *served, served_count; /* These are indices into `jobs`, in rising order. */
    NUMBER length;
    bool shared;          /* It served all the jobs of least rank together, and not one chosen job alone. */
    FACTOR time_per_rank; /* If so, their common rank took this much time to rise by 1. */
    bool cut_by_arrival;  /* It ended at the next release, strictly before anything else was due. */

    /* This is room for intermediate results. `values` is the stack on which a rank is worked out. */
    FACTOR factor, other;
    NUMBER scratch, *values;
} engine;

/* Setting up. */

/* This is more than enough: a rule puts each of its nodes on the stack at most once. */
static inline size_t engine_stack_size(const engine *self) {
    return self->policy->rules[UNKNOWN].count + self->policy->rules[KNOWN].count;
}

static inline void engine_init_job(engine *self, engine_job *job) {
    (void)self; /* Not every kind of NUMBER needs the context. */
    number_init(self->context, &job->release);
    number_init(self->context, &job->size);
    number_init(self->context, &job->prediction);
    number_init(self->context, &job->elapsed);
    number_init(self->context, &job->rank);
    number_init(self->context, &job->completion);
    number_init(self->context, &job->to_kink);
    factor_init(&job->rate);
}

static inline void engine_clear_job(engine_job *job) {
    number_clear(&job->release);
    number_clear(&job->size);
    number_clear(&job->prediction);
    number_clear(&job->elapsed);
    number_clear(&job->rank);
    number_clear(&job->completion);
    number_clear(&job->to_kink);
    factor_clear(&job->rate);
}

/* Makes room for `capacity` jobs. The policy must outlive the engine. */
static inline void engine_init(engine *self, const policy *policy, size_t capacity, void *context) {
    *self = (engine){.context = context, .policy = policy, .capacity = capacity};
    self->jobs = memory_new(capacity, sizeof(engine_job));
    self->active = memory_new(capacity, sizeof(size_t));
    self->served = memory_new(capacity, sizeof(size_t));
    self->values = memory_new(engine_stack_size(self), sizeof(NUMBER));
    for (size_t j = 0; j < capacity; j++)
        engine_init_job(self, &self->jobs[j]);
    for (size_t i = 0; i < engine_stack_size(self); i++)
        number_init(context, &self->values[i]);
    number_init(context, &self->now);
    number_init(context, &self->length);
    number_init(context, &self->scratch);
    factor_init(&self->one);
    factor_init(&self->speed);
    factor_init(&self->hidden);
    factor_init(&self->time_per_rank);
    factor_init(&self->factor);
    factor_init(&self->other);

    factor_set(&self->speed, policy->speed);
    factor_div(&self->one, &self->speed, &self->speed);
    factor_set(&self->hidden, policy->eps);
    factor_sub(&self->hidden, &self->one, &self->hidden);
}

static inline void engine_clear(engine *self) {
    for (size_t j = 0; j < self->capacity; j++)
        engine_clear_job(&self->jobs[j]);
    for (size_t i = 0; i < engine_stack_size(self); i++)
        number_clear(&self->values[i]);
    number_clear(&self->now);
    number_clear(&self->length);
    number_clear(&self->scratch);
    factor_clear(&self->one);
    factor_clear(&self->speed);
    factor_clear(&self->hidden);
    factor_clear(&self->time_per_rank);
    factor_clear(&self->factor);
    factor_clear(&self->other);
    free(self->jobs);
    free(self->active);
    free(self->served);
    free(self->values);
}

/* Begins a run on the first `count` jobs. */
static inline void engine_start(engine *self, size_t count) {
    assert(count <= self->capacity);
    self->count = count;
    self->released = 0;
    self->active_count = 0;
    self->served_count = 0;
}

static inline bool engine_is_done(const engine *self) {
    return self->active_count == 0 && self->released == self->count;
}

/* A job's rank. */

static inline const rule *engine_rule_of(const engine *self, const engine_job *job) {
    return &self->policy->rules[job->known];
}

/* Sets `value` to that of one linear piece, for this job. */
static inline void engine_evaluate_piece(engine *self, NUMBER *value, const rule_node *piece,
                                         const engine_job *job) {
    const NUMBER *variables[VARIABLES] = {&job->elapsed, &job->release, &job->size, &job->prediction};
    factor_set(&self->factor, piece->by[BY_ELAPSED]);
    number_times(value, &job->elapsed, &self->factor);
    for (int variable = BY_ELAPSED + 1; variable < VARIABLES; variable++) {
        if (mpq_sgn(piece->by[variable]) == 0)
            continue;
        factor_set(&self->factor, piece->by[variable]);
        number_times(&self->scratch, variables[variable], &self->factor);
        number_add(value, value, &self->scratch);
    }
}

/* Two lines have these values now, and these slopes, and will cross as the job is served. That is a kink,
 * and the job keeps the nearest one. It may turn out to change nothing, which only costs a step. */
static inline void engine_note_crossing(engine *self, engine_job *job, const NUMBER values[2],
                                        mpq_srcptr slopes[2]) {
    /* `work` solves values[0] + slopes[0] * work = values[1] + slopes[1] * work. */
    NUMBER *work = &self->scratch;
    factor_set(&self->factor, slopes[0]);
    factor_set(&self->other, slopes[1]);
    factor_sub(&self->factor, &self->factor, &self->other);
    number_sub(work, &values[1], &values[0]);
    number_over(work, work, &self->factor);
    if (!job->has_kink || number_less(self->context, work, &job->to_kink))
        number_set(&job->to_kink, work);
    job->has_kink = true;
}

/* Returns which of two lines, 0 or 1, is the lower just after now. At equal values that is the flatter. */
static inline int engine_find_lower_line(engine *self, engine_job *job, const NUMBER values[2],
                                         mpq_srcptr slopes[2]) {
    int steeper = mpq_cmp(slopes[0], slopes[1]) < 0 ? 1 : 0;
    int flatter = 1 - steeper;
    if (!number_less(self->context, &values[steeper], &values[flatter]))
        return flatter;
    if (!mpq_equal(slopes[0], slopes[1]))
        engine_note_crossing(self, job, values, slopes);
    return steeper;
}

/* Replaces the first of two lines with their min or their max, as `node` says. */
static inline void engine_join_lines(engine *self, engine_job *job, const rule_node *node, NUMBER values[2],
                                     mpq_srcptr slopes[2]) {
    int lower = engine_find_lower_line(self, job, values, slopes);
    int chosen = node->kind == RULE_MIN ? lower : 1 - lower;
    if (chosen == 1) {
        number_set(&values[0], &values[1]);
        slopes[0] = slopes[1];
    }
}

/* Sets the job's rank, its slope and its next kink. The rule is in postfix order, so it is worked out on a
 * stack. Each entry is a line: a value, and the slope with which that changes as the job is served. */
static inline void engine_rank(engine *self, engine_job *job) {
    const rule *rule = engine_rule_of(self, job);
    mpq_srcptr slopes[RULE_MOST_PIECES];
    size_t depth = 0;
    job->has_kink = false;
    for (size_t i = 0; i < rule->count; i++) {
        const rule_node *node = &rule->nodes[i];
        if (node->kind == RULE_PIECE) {
            engine_evaluate_piece(self, &self->values[depth], node, job);
            slopes[depth] = node->by[BY_ELAPSED];
            depth++;
        } else {
            assert(depth >= 2);
            engine_join_lines(self, job, node, &self->values[depth - 2], &slopes[depth - 2]);
            depth--;
        }
    }
    assert(depth == 1);
    number_set(&job->rank, &self->values[0]);
    job->slope = slopes[0];
}

/* Arrivals. */

/* Makes the next job active. If the machine was idle, time moves on to that job's release. */
static inline void engine_admit_next(engine *self) {
    assert(self->released < self->count);
    engine_job *job = &self->jobs[self->released];
    if (self->active_count == 0)
        number_set(&self->now, &job->release);
    number_sub(&job->elapsed, &job->size, &job->size);
    job->known = !policy_has_kind(self->policy, UNKNOWN);
    engine_rank(self, job);
    self->active[self->active_count] = self->released;
    self->active_count++;
    self->released++;
}

static inline bool engine_next_job_is_due(engine *self) {
    if (self->released == self->count)
        return false;
    return !number_less(self->context, &self->now, &self->jobs[self->released].release);
}

/* Whom a step serves. */

/* Whether `a` has a lower tier than `b`, or the same tier and a strictly lower rank. */
static inline bool engine_ranks_below(engine *self, const engine_job *a, const engine_job *b) {
    long tier_of_a = engine_rule_of(self, a)->tier;
    long tier_of_b = engine_rule_of(self, b)->tier;
    if (tier_of_a != tier_of_b)
        return tier_of_a < tier_of_b;
    return number_less(self->context, &a->rank, &b->rank);
}

/* Whether serving the job would raise its rank. Jobs under "share" all keep the rank 0, but count as rising,
 * since that makes the tie rule serve them together. */
static inline bool engine_would_rise(const engine *self, const engine_job *job) {
    return engine_rule_of(self, job)->shares || mpq_sgn(job->slope) > 0;
}

/* Whether, at equal ranks, the tie rule of model.h puts a job before one that has a lower index. */
static inline bool engine_wins_tie(const engine *self, const engine_job *later, const engine_job *earlier) {
    if (engine_would_rise(self, later))
        return false;
    if (engine_would_rise(self, earlier))
        return true;
    return later->known && !earlier->known;
}

static inline bool engine_goes_before(engine *self, const engine_job *later, const engine_job *earlier) {
    if (engine_wins_tie(self, later, earlier))
        return !engine_ranks_below(self, earlier, later);
    return engine_ranks_below(self, later, earlier);
}

/* Returns the index of the active job that is first by tier, by rank, and then by the tie rule. */
static inline size_t engine_find_first(engine *self) {
    size_t first = self->active[0];
    for (size_t i = 1; i < self->active_count; i++) {
        size_t j = self->active[i];
        if (engine_goes_before(self, &self->jobs[j], &self->jobs[first]))
            first = j;
    }
    return first;
}

static inline void engine_add_served(engine *self, size_t job) {
    self->served[self->served_count] = job;
    self->served_count++;
}

/* Adds the jobs that have the same tier and rank as `first`, which would rise. They would all rise too, or
 * one of them would have won the tie. And `first` has the lowest index of them, so only later jobs need a
 * look. */
static inline void engine_add_ties(engine *self, size_t first) {
    for (size_t i = 0; i < self->active_count; i++) {
        size_t j = self->active[i];
        if (j > first && !engine_ranks_below(self, &self->jobs[first], &self->jobs[j]))
            engine_add_served(self, j);
    }
}

/* Sets `work` to what the job needs for its rank to rise by 1. A job whose rank does not rise runs alone or
 * is under "share". It is given 1, which leads to the full speed, or to an equal part of it. */
static inline void engine_find_work_per_rank(engine *self, FACTOR *work, const engine_job *job) {
    if (mpq_sgn(job->slope) > 0) {
        factor_set(&self->factor, job->slope);
        factor_div(work, &self->one, &self->factor);
    } else {
        factor_div(work, &self->one, &self->one);
    }
}

/* Sets the rates that keep the ranks of the served jobs equal. For all of them to rise by 1, the machine
 * must do the sum of their work per rank. That takes `time_per_rank`, in which each gets its own part. */
static inline void engine_set_rates(engine *self) {
    FACTOR *total_work = &self->other;
    factor_sub(total_work, &self->one, &self->one);
    for (size_t i = 0; i < self->served_count; i++) {
        engine_job *job = &self->jobs[self->served[i]];
        engine_find_work_per_rank(self, &job->rate, job);
        factor_add(total_work, total_work, &job->rate);
    }
    factor_div(&self->time_per_rank, total_work, &self->speed);
    for (size_t i = 0; i < self->served_count; i++) {
        engine_job *job = &self->jobs[self->served[i]];
        factor_div(&job->rate, &job->rate, &self->time_per_rank);
    }
}

/* Decides which jobs the next step serves, and at what rates. Some job must be active. */
static inline void engine_choose(engine *self) {
    size_t first = engine_find_first(self);
    self->served_count = 0;
    engine_add_served(self, first);
    self->shared = engine_would_rise(self, &self->jobs[first]);
    if (self->shared)
        engine_add_ties(self, first);
    engine_set_rates(self);
}

/* How long a step lasts. */

/* Cuts the step down to the length that is in `scratch`, if that is strictly less. Says whether it did. */
static inline bool engine_shorten_step(engine *self) {
    if (!number_less(self->context, &self->scratch, &self->length))
        return false;
    number_set(&self->length, &self->scratch);
    return true;
}

/* A job's next milestone is the elapsed work at which it becomes known or, if it is known, completes. */
static inline void engine_find_milestone(engine *self, NUMBER *milestone, const engine_job *job) {
    const FACTOR *part = job->known ? &self->one : &self->hidden;
    number_times(milestone, &job->size, part);
}

static inline void engine_find_time_to_milestone(engine *self, NUMBER *time, const engine_job *job) {
    engine_find_milestone(self, time, job);
    number_sub(time, time, &job->elapsed);
    number_over(time, time, &job->rate);
}

/* Sets the length to the time until the first milestone or kink of any served job. */
static inline void engine_stop_at_served_jobs(engine *self) {
    for (size_t i = 0; i < self->served_count; i++) {
        const engine_job *job = &self->jobs[self->served[i]];
        if (i == 0) {
            engine_find_time_to_milestone(self, &self->length, job);
        } else {
            engine_find_time_to_milestone(self, &self->scratch, job);
            engine_shorten_step(self);
        }
        if (job->has_kink) {
            number_over(&self->scratch, &job->to_kink, &job->rate);
            engine_shorten_step(self);
        }
    }
}

/* Returns a job of least tier and rank among those that are active and not served, or NULL if there is none.
 * Both lists are in rising order, so one pass over them finds the jobs that wait. */
static inline const engine_job *engine_find_least_waiting(engine *self) {
    const engine_job *least = NULL;
    size_t served_seen = 0;
    for (size_t i = 0; i < self->active_count; i++) {
        size_t j = self->active[i];
        if (served_seen < self->served_count && self->served[served_seen] == j)
            served_seen++;
        else if (least == NULL || engine_ranks_below(self, &self->jobs[j], least))
            least = &self->jobs[j];
    }
    return least;
}

/* Ends the step no later than when the rising rank reaches that of a waiting job of the same tier. */
static inline void engine_stop_at_waiting_job(engine *self) {
    const engine_job *served = &self->jobs[self->served[0]];
    const engine_job *waiting = engine_find_least_waiting(self);
    if (waiting == NULL || engine_rule_of(self, waiting)->tier != engine_rule_of(self, served)->tier)
        return;
    number_sub(&self->scratch, &waiting->rank, &served->rank);
    number_times(&self->scratch, &self->scratch, &self->time_per_rank);
    engine_shorten_step(self);
}

static inline void engine_stop_at_arrival(engine *self) {
    self->cut_by_arrival = false;
    if (self->released == self->count)
        return;
    number_sub(&self->scratch, &self->jobs[self->released].release, &self->now);
    self->cut_by_arrival = engine_shorten_step(self);
}

/* Decides how long the chosen jobs are served. A job that runs alone does not rise, so it meets no other. */
static inline void engine_find_length(engine *self) {
    engine_stop_at_served_jobs(self);
    if (self->shared)
        engine_stop_at_waiting_job(self);
    engine_stop_at_arrival(self);
}

/* Taking a step. */

static inline void engine_remove_active(engine *self, size_t job) {
    size_t position = 0;
    while (self->active[position] != job)
        position++;
    self->active_count--;
    for (size_t i = position; i < self->active_count; i++)
        self->active[i] = self->active[i + 1];
}

/* Gives job `j` its work of this step. */
static inline void engine_serve_job(engine *self, size_t j) {
    engine_job *job = &self->jobs[j];
    number_times(&self->scratch, &self->length, &job->rate);
    number_add(&job->elapsed, &job->elapsed, &self->scratch);

    engine_find_milestone(self, &self->scratch, job);
    bool is_at_milestone = !number_less(self->context, &job->elapsed, &self->scratch);
    if (is_at_milestone) {
        /* At eps = 0, the work that would make a job known is all of its work. */
        if (job->known || !policy_has_kind(self->policy, KNOWN)) {
            number_set(&job->completion, &self->now);
            engine_remove_active(self, j);
            return;
        }
        job->known = true;
    }
    engine_rank(self, job);
}

/* Serves the chosen jobs for the length that was found. */
static inline void engine_serve(engine *self) {
    number_add(&self->now, &self->now, &self->length);
    for (size_t i = 0; i < self->served_count; i++)
        engine_serve_job(self, self->served[i]);
}

/* Admits the jobs that are due, and takes one step. The run must not be done.
 *
 * `lazily` gives the same schedule with fewer questions. It does not ask whether the next job is due, and
 * admits it only when the machine is idle, or the last step was cut short by its release. A job that is due
 * and was passed over cuts the next step down to no length, which changes nothing, and is admitted then. */
static inline void engine_step(engine *self, bool lazily) {
    if (self->active_count == 0 || (lazily && self->cut_by_arrival))
        engine_admit_next(self);
    if (!lazily) {
        while (engine_next_job_is_due(self))
            engine_admit_next(self);
    }
    engine_choose(self);
    engine_find_length(self);
    engine_serve(self);
}
