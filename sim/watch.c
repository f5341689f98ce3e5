#include "sim/watch.h"
#include "base/exact.h"

void watch_load(engine *engine, const policy *policy, const instance *instance, mpq_srcptr pause) {
    engine_init(engine, policy, instance->jobs + 1, NULL);
    for (size_t j = 0; j < instance->jobs; j++) {
        instance_release(&engine->jobs[j].release, instance, j);
        instance_size(&engine->jobs[j].size, instance, j);
        if (policy->predicts)
            instance_prediction(&engine->jobs[j].prediction, instance, j);
        assert(!j || mpq_cmp(&engine->jobs[j - 1].release, &engine->jobs[j].release) <= 0);
    }
    if (pause)
        mpq_set(&engine->jobs[instance->jobs].release, pause);
    engine_start(engine, instance->jobs + (pause != NULL));
}

/* A leap brings the engine to a later time without its steps. As in sim/ranker.h, jobs that rise together are
 * served as one group, which is in the QUEUE under the first of its MEMBERS. A group's level is its rank or,
 * where jobs share, the work that one of them would have had. */
enum { QUEUE, MEMBERS, HEAPS };

typedef struct leap_node {
    engine_job *job;
    struct leap_node *left[HEAPS], *right[HEAPS];
    mpq_t key[HEAPS]; /* the level of its group, and the level at which it next changes */
    mpq_t weight;     /* the work that its group takes for a unit of level */
    mpq_t goal;       /* its elapsed work at that change */
} leap_node;

typedef struct {
    engine *engine;
    leap_node *queue;
    mpq_t shared_level[2]; /* by rule */
} leap;

static const rule *rule_of(const leap *self, const leap_node *node) {
    return &self->engine->policy->rules[node->job->known];
}

static mpq_ptr shared_level(leap *self, const leap_node *node) {
    return self->shared_level[rule_of(self, node)->tier != self->engine->policy->rules[UNKNOWN].tier];
}

static bool precedes(const leap *self, int heap, const leap_node *a, const leap_node *b) {
    if (rule_of(self, a)->tier != rule_of(self, b)->tier)
        return rule_of(self, a)->tier < rule_of(self, b)->tier;
    int order = mpq_cmp(a->key[heap], b->key[heap]);
    order = order ?: engine_would_rise(self->engine, a->job) - engine_would_rise(self->engine, b->job);
    order = order ?: b->job->known - a->job->known;
    return order ? order < 0 : a < b;
}

/* Of two skew heaps. */
static leap_node *meld(const leap *self, int heap, leap_node *a, leap_node *b) {
    leap_node *root, **slot = &root;
    while (a && b) {
        leap_node *first = precedes(self, heap, b, a) ? b : a;
        b = first == a ? b : a, a = first->right[heap];
        first->right[heap] = first->left[heap];
        *slot = first, slot = &first->left[heap];
    }
    *slot = a ?: b;
    return root;
}

static leap_node *pop(const leap *self, int heap, leap_node **root) {
    leap_node *first = *root;
    *root = meld(self, heap, first->left[heap], first->right[heap]);
    first->left[heap] = first->right[heap] = NULL;
    return first;
}

static void weigh(mpq_ptr weight, const engine_job *job) {
    mpq_set_ui(weight, 1, 1);
    if (mpq_sgn(job->slope) > 0)
        mpq_inv(weight, job->slope);
}

/* As a group of one. */
static void enter(leap *self, leap_node *node) {
    engine *engine = self->engine;
    engine_job *job = node->job;
    mpq_ptr due = node->key[MEMBERS];
    mpq_mul(node->goal, &job->size, job->known ? &engine->one : &engine->hidden);
    if (mpq_equal(&job->elapsed, &job->size))
        return;
    if (mpq_equal(&job->elapsed, node->goal))
        job->known = true, mpq_set(node->goal, &job->size);
    engine_rank(engine, job);
    mpq_add(due, &job->elapsed, &job->to_kink);
    if (job->has_kink && mpq_cmp(due, node->goal) < 0)
        mpq_set(node->goal, due);
    mpq_set(node->key[QUEUE], rule_of(self, node)->shares ? shared_level(self, node) : &job->rank);
    weigh(node->weight, job);
    mpq_sub(due, node->goal, &job->elapsed), mpq_div(due, due, node->weight);
    mpq_add(due, due, node->key[QUEUE]);
    self->queue = meld(self, QUEUE, self->queue, node);
}

/* Takes the first member out of a group at `level`, and brings its elapsed work up to date. */
static leap_node *leave(const leap *self, leap_node **group, mpq_srcptr level) {
    leap_node *node = pop(self, MEMBERS, group);
    mpq_ptr elapsed = &node->job->elapsed;
    weigh(node->weight, node->job);
    mpq_sub(elapsed, level, node->key[MEMBERS]), mpq_mul(elapsed, elapsed, node->weight);
    mpq_add(elapsed, elapsed, node->goal);
    return node;
}

/* The first group, until it changes or meets the next. A job that does not rise is a group alone, whose level
 * only counts its work. */
static void serve(leap *self, mpq_srcptr until) {
    engine *engine = self->engine;
    SCOPED(mpq_t, level, weight, rise);
    leap_node *group = pop(self, QUEUE, &self->queue);
    const rule *rule = rule_of(self, group);
    bool rises = engine_would_rise(engine, group->job), meets;
    mpq_set(level, group->key[QUEUE]), mpq_set(weight, group->weight);
    while ((meets = rises && self->queue && rule_of(self, self->queue)->tier == rule->tier) &&
           mpq_equal(self->queue->key[QUEUE], level)) {
        mpq_add(weight, weight, self->queue->weight);
        group = meld(self, MEMBERS, group, pop(self, QUEUE, &self->queue));
    }
    mpq_sub(rise, until, &engine->now), mpq_mul(rise, rise, &engine->speed), mpq_div(rise, rise, weight);
    mpq_add(rise, rise, level);
    mpq_srcptr stop = mpq_cmp(rise, group->key[MEMBERS]) < 0 ? rise : group->key[MEMBERS];
    if (meets && mpq_cmp(self->queue->key[QUEUE], stop) < 0)
        stop = self->queue->key[QUEUE];
    mpq_sub(rise, stop, level), mpq_add(level, level, rise);
    mpq_mul(rise, rise, weight), mpq_div(rise, rise, &engine->speed);
    mpq_add(&engine->now, &engine->now, rise);
    if (rule->shares)
        mpq_set(shared_level(self, group), level);
    while (group && (!rises || mpq_equal(group->key[MEMBERS], level))) {
        leap_node *node = leave(self, &group, level);
        mpq_sub(weight, weight, node->weight);
        enter(self, node);
    }
    if (group) {
        mpq_swap(group->key[QUEUE], level), mpq_swap(group->weight, weight);
        self->queue = meld(self, QUEUE, self->queue, group);
    }
}

/* The engine has just started. It gets no completion times of the jobs that are done by then. */
static void leap_to(engine *engine, mpq_srcptr time) {
    leap self = {.engine = engine};
    leap_node *nodes = memory_new(engine->count, sizeof *nodes);
    mpq_inits(self.shared_level[UNKNOWN], self.shared_level[KNOWN], NULL);
    for (bool arrives = true; arrives;) {
        engine_job *next = &engine->jobs[engine->released];
        arrives = engine->released < engine->count && mpq_cmp(&next->release, time) <= 0;
        mpq_srcptr until = arrives ? &next->release : time;
        while (self.queue && mpq_cmp(&engine->now, until) < 0)
            serve(&self, until);
        if (arrives) {
            leap_node *node = &nodes[engine->released];
            node->job = next;
            mpq_inits(node->key[QUEUE], node->key[MEMBERS], node->weight, node->goal, NULL);
            engine_admit_next(engine), engine->active_count = 0;
            enter(&self, node);
        }
    }
    while (self.queue)
        for (leap_node *first = pop(&self, QUEUE, &self.queue), *group = first; group;)
            engine_rank(engine, leave(&self, &group, first->key[QUEUE])->job);
    for (size_t j = 0; j < engine->released; j++) {
        if (!mpq_equal(&engine->jobs[j].elapsed, &engine->jobs[j].size))
            engine->active[engine->active_count++] = j;
        mpq_clears(nodes[j].key[QUEUE], nodes[j].key[MEMBERS], nodes[j].weight, nodes[j].goal, NULL);
    }
    mpq_clears(self.shared_level[UNKNOWN], self.shared_level[KNOWN], NULL);
    free(nodes);
}

bool watch_steps(const policy *policy, const instance *instance, mpq_srcptr from, mpq_srcptr to, watcher *see,
                 void *context) {
    engine engine;
    watch_load(&engine, policy, instance, NULL);
    if (from)
        leap_to(&engine, from);
    SCOPED(mpq_t, end);
    bool going = true;
    while (going && !engine_is_done(&engine)) {
        while (!engine.active_count || (engine.released < engine.count &&
                                        mpq_cmp(&engine.jobs[engine.released].release, &engine.now) <= 0))
            engine_admit_next(&engine);
        if (to && mpq_cmp(&engine.now, to) > 0)
            break;
        engine_choose(&engine), engine_find_length(&engine);
        mpq_add(end, &engine.now, &engine.length);
        if ((going = see(context, &engine, end)))
            engine_serve(&engine);
    }
    engine_clear(&engine);
    return going;
}
