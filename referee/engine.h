/* The reference engine: the definition of a rank policy, word for word, on any ordered kind of number.
 * It shares no code with the fast engines. An includer may define NUMBER, for times and amounts of work, and
 * FACTOR, for plain coefficients, with their operations. These take pointers, the result first, and a value
 * starts as zero; x - x gives that again, and x / x gives 1. The engine's only question is `number_less`; a
 * certificate has a fact for each. */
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
#define number_times mpq_mul
#define number_over mpq_div
#define number_less(context, a, b) (mpq_cmp(a, b) < 0)
#endif

#ifndef FACTOR
#define FACTOR __mpq_struct
#define factor_init mpq_init
#define factor_clear mpq_clear
#define factor_set mpq_set /* from a GMP rational */
#define factor_add mpq_add
#define factor_sub mpq_sub
#define factor_div mpq_div
#endif

typedef struct {
    NUMBER release, size, prediction; /* set by the caller, in order of release, then row */
    NUMBER elapsed, rank, completion;
    NUMBER to_kink;   /* with `has_kink`, work after which its rank may take another slope */
    mpq_srcptr slope; /* by how much its rank rises with the next unit of work */
    FACTOR rate;      /* in the last step that served it */
    bool known, has_kink;
} engine_job;

typedef struct {
    void *context; /* for number_init and number_less */
    const policy *policy;
    FACTOR one, speed, hidden; /* hidden = 1 - eps, the part of a job that runs unknown */
    FACTOR time_per_rank, factor, other;
    engine_job *jobs;
    size_t capacity, count, released;
    size_t *active, active_count; /* in order of index */
    size_t *served, served_count; /* in the last step, which took `length` up to `now` */
    bool shared;                  /* the ranks of those jobs rose together */
    bool cut_by_arrival;          /* that step ended at the next release, with nothing else due */
    NUMBER now, length, scratch, *values;
} engine;

/* Initialises each number and factor or, unless they are to be `alive`, clears it. */
static inline void engine_keep_values(engine *self, bool alive) {
#define KEEP(value) (alive ? (void)number_init(self->context, &(value)) : number_clear(&(value)))
#define KEEP_FACTOR(value) (alive ? factor_init(&(value)) : factor_clear(&(value)))
    for (size_t i = 0; i < self->policy->rules[UNKNOWN].count + self->policy->rules[KNOWN].count; i++)
        KEEP(self->values[i]);
    for (engine_job *job = self->jobs; job < self->jobs + self->capacity; job++) {
        KEEP(job->release), KEEP(job->size), KEEP(job->prediction), KEEP_FACTOR(job->rate);
        KEEP(job->elapsed), KEEP(job->rank), KEEP(job->completion), KEEP(job->to_kink);
    }
    KEEP_FACTOR(self->one), KEEP_FACTOR(self->speed), KEEP_FACTOR(self->hidden);
    KEEP_FACTOR(self->time_per_rank), KEEP_FACTOR(self->factor), KEEP_FACTOR(self->other);
    KEEP(self->now), KEEP(self->length), KEEP(self->scratch);
}

/* `policy` must outlive the engine. */
static inline void engine_init(engine *self, const policy *policy, size_t capacity, void *context) {
    *self = (engine){.context = context, .policy = policy, .capacity = capacity};
    self->values = memory_new(policy->rules[UNKNOWN].count + policy->rules[KNOWN].count, sizeof(NUMBER));
    self->jobs = memory_new(capacity, sizeof(engine_job));
    self->active = memory_new(capacity, sizeof(size_t)), self->served = memory_new(capacity, sizeof(size_t));
    engine_keep_values(self, true);
    factor_set(&self->speed, policy->speed), factor_div(&self->one, &self->speed, &self->speed);
    factor_set(&self->hidden, policy->eps), factor_sub(&self->hidden, &self->one, &self->hidden);
}

static inline void engine_clear(engine *self) {
    engine_keep_values(self, false);
    free(self->values), free(self->jobs), free(self->active), free(self->served);
}

/* Starts over, on the first `count` jobs. */
static inline void engine_start(engine *self, size_t count) {
    assert(count <= self->capacity);
    self->count = count, self->released = self->active_count = self->served_count = 0;
}

/* Which of two pieces, 0 or 1, is the lesser just after now. If it is the steeper, they will cross. */
static inline int engine_lesser(engine *self, engine_job *job, const NUMBER *values, mpq_srcptr *slopes) {
    int steep = mpq_cmp(slopes[0], slopes[1]) < 0;
    if (!number_less(self->context, &values[steep], &values[!steep]))
        return !steep;
    if (!mpq_equal(slopes[0], slopes[1])) {
        factor_set(&self->factor, slopes[0]), factor_set(&self->other, slopes[1]);
        factor_sub(&self->factor, &self->factor, &self->other);
        number_sub(&self->scratch, &values[1], &values[0]);
        number_over(&self->scratch, &self->scratch, &self->factor);
        if (!job->has_kink || number_less(self->context, &self->scratch, &job->to_kink))
            number_set(&job->to_kink, &self->scratch);
        job->has_kink = true;
    }
    return steep;
}

/* Works out the rule's nodes, on a stack of values and their slopes. */
static inline void engine_rank(engine *self, engine_job *job) {
    const rule *rule = &self->policy->rules[job->known];
    const NUMBER *variables[VARIABLES] = {&job->elapsed, &job->release, &job->size, &job->prediction};
    mpq_srcptr slopes[RULE_MOST_PIECES];
    job->has_kink = false;
    for (size_t i = 0, depth = 0; i < rule->count; i++) {
        const rule_node *node = &rule->nodes[i];
        assert(node->kind == RULE_PIECE || depth >= 2);
        size_t top = node->kind == RULE_PIECE ? depth++ : --depth - 1;
        NUMBER *value = &self->values[top];
        if (node->kind == RULE_PIECE)
            slopes[top] = node->by[BY_ELAPSED];
        else if (engine_lesser(self, job, value, &slopes[top]) == (node->kind == RULE_MIN))
            number_set(value, value + 1), slopes[top] = slopes[top + 1];
        for (int v = BY_ELAPSED; node->kind == RULE_PIECE && v < VARIABLES; v++) {
            if (v == BY_ELAPSED || mpq_sgn(node->by[v])) {
                factor_set(&self->factor, node->by[v]);
                number_times(v == BY_ELAPSED ? value : &self->scratch, variables[v], &self->factor);
                if (v != BY_ELAPSED)
                    number_add(value, value, &self->scratch);
            }
        }
        job->slope = slopes[top];
    }
    number_set(&job->rank, self->values);
}

static inline void engine_admit_next(engine *self) {
    assert(self->released < self->count);
    engine_job *job = &self->jobs[self->released];
    if (!self->active_count)
        number_set(&self->now, &job->release);
    number_sub(&job->elapsed, &job->size, &job->size);
    job->known = !policy_has_kind(self->policy, UNKNOWN);
    engine_rank(self, job);
    self->active[self->active_count++] = self->released++;
}

static inline bool engine_ranks_below(engine *self, const engine_job *a, const engine_job *b) {
    long tier_a = self->policy->rules[a->known].tier, tier_b = self->policy->rules[b->known].tier;
    return tier_a != tier_b ? tier_a < tier_b : number_less(self->context, &a->rank, &b->rank);
}

/* Jobs that share have one rank, and go on as jobs do whose ranks rise alike. */
static inline bool engine_would_rise(const engine *self, const engine_job *job) {
    return self->policy->rules[job->known].shares || mpq_sgn(job->slope) > 0;
}

/* Takes a job of least rank: among those, one that would not rise, then a known one, then the earliest. If it
 * would not rise, it runs alone. Otherwise all of its rank share, at rates that keep their ranks equal:
 * a unit of rank takes a job 1/slope of work, and all of them the time `time_per_rank`. */
static inline void engine_choose(engine *self) {
    engine_job *least = &self->jobs[self->active[0]];
    for (size_t i = 1; i < self->active_count; i++) {
        engine_job *job = &self->jobs[self->active[i]];
        bool wins_tie =
            !engine_would_rise(self, job) && (engine_would_rise(self, least) || job->known > least->known);
        if (wins_tie ? !engine_ranks_below(self, least, job) : engine_ranks_below(self, job, least))
            least = job;
    }
    self->shared = engine_would_rise(self, least), self->served_count = 0;
    factor_sub(&self->time_per_rank, &self->one, &self->one);
    for (size_t i = 0; i < self->active_count; i++) {
        engine_job *job = &self->jobs[self->active[i]];
        if (job == least || (self->shared && job > least && !engine_ranks_below(self, least, job))) {
            self->served[self->served_count++] = self->active[i];
            factor_set(&self->factor, job->slope);
            factor_div(&job->rate, &self->one, mpq_sgn(job->slope) > 0 ? &self->factor : &self->one);
            factor_add(&self->time_per_rank, &self->time_per_rank, &job->rate);
        }
    }
    factor_div(&self->time_per_rank, &self->time_per_rank, &self->speed);
    for (size_t i = 0; i < self->served_count; i++)
        factor_div(&self->jobs[self->served[i]].rate, &self->jobs[self->served[i]].rate,
                   &self->time_per_rank);
}

static inline bool engine_shorten_step(engine *self) {
    bool shorter = number_less(self->context, &self->scratch, &self->length);
    if (shorter)
        number_set(&self->length, &self->scratch);
    return shorter;
}

/* A step lasts until a served job becomes known, completes or passes a kink, the shared rank reaches a
 * waiting job's, or a job arrives. */
static inline void engine_find_length(engine *self) {
    const engine_job *least = &self->jobs[self->served[0]], *next = NULL;
    for (size_t i = 0; i < self->served_count; i++) {
        const engine_job *job = &self->jobs[self->served[i]];
        number_times(&self->scratch, &job->size, job->known ? &self->one : &self->hidden);
        number_sub(&self->scratch, &self->scratch, &job->elapsed);
        number_over(i ? &self->scratch : &self->length, &self->scratch, &job->rate);
        if (i)
            engine_shorten_step(self);
        if (job->has_kink)
            number_over(&self->scratch, &job->to_kink, &job->rate), engine_shorten_step(self);
    }
    for (size_t i = 0, served = 0; i < self->active_count && self->shared; i++) {
        const engine_job *job = &self->jobs[self->active[i]];
        if (served < self->served_count && self->served[served] == self->active[i])
            served++;
        else if (!next || engine_ranks_below(self, job, next))
            next = job;
    }
    if (next && self->policy->rules[next->known].tier == self->policy->rules[least->known].tier) {
        number_sub(&self->scratch, &next->rank, &least->rank);
        number_times(&self->scratch, &self->scratch, &self->time_per_rank), engine_shorten_step(self);
    }
    if (self->released < self->count)
        number_sub(&self->scratch, &self->jobs[self->released].release, &self->now);
    self->cut_by_arrival = self->released < self->count && engine_shorten_step(self);
}

/* At eps = 0, the work that would make a job known is all of it. */
static inline void engine_serve(engine *self) {
    number_add(&self->now, &self->now, &self->length);
    for (size_t i = 0; i < self->served_count; i++) {
        engine_job *job = &self->jobs[self->served[i]];
        number_times(&self->scratch, &self->length, &job->rate);
        number_add(&job->elapsed, &job->elapsed, &self->scratch);
        number_times(&self->scratch, &job->size, job->known ? &self->one : &self->hidden);
        bool changes = !number_less(self->context, &job->elapsed, &self->scratch);
        if (changes && (job->known || !mpq_sgn(self->policy->eps))) {
            number_set(&job->completion, &self->now);
            for (size_t at = 0; at + 1 < self->active_count; at++) /* takes it out of the list */
                self->active[at] = self->active[at + (self->active[at] >= self->served[i])];
            self->active_count--;
        } else {
            job->known |= changes;
            engine_rank(self, job);
        }
    }
}

static inline bool engine_is_done(const engine *self) {
    return !self->active_count && self->released == self->count;
}

/* Runs to the next change; it must not be done. `lazily`, it does not ask whether an arrival coincides with
 * another event. If one does, it comes after a step of no length, which changes nothing. */
static inline void engine_step(engine *self, bool lazily) {
    if (!self->active_count || (lazily && self->cut_by_arrival))
        engine_admit_next(self);
    while (!lazily && self->released < self->count &&
           !number_less(self->context, &self->now, &self->jobs[self->released].release))
        engine_admit_next(self);
    engine_choose(self), engine_find_length(self), engine_serve(self);
}
