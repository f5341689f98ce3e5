#include "verify/prove/walk.h"
#include "verify/prove/forms.h"

#include <string.h>

enum { ALG, OPT, MACHINES };

typedef struct {
    engine engine;
    linear_form
        falls_to[PROVE_MOST_JOBS + 1]; /* from the last arrival on, when it first holds at most so many */
    linear_form flow;
} machine;

typedef struct {
    walk_plan plan;
    path path;
    machine machines[MACHINES];
    int allowed[PROVE_MOST_JOBS + 1];
    size_t alg_questions;
    bool stopped;

    /* Either it visits the cones of one part, or it lists the parts. */
    void (*visit)(void *context, const leaf *leaf);
    void *context;
    route *parts;
    size_t part_count, part_capacity;
    int part_depth;
} walk;

typedef struct {
    engine engine;
    engine_job jobs[PROVE_MOST_JOBS];
    size_t active[PROVE_MOST_JOBS];
} snapshot;

static void save(snapshot *saved, const engine *engine) {
    saved->engine = *engine;
    memcpy(saved->jobs, engine->jobs, engine->released * sizeof *engine->jobs);
    memcpy(saved->active, engine->active, engine->active_count * sizeof *engine->active);
}

static void restore(engine *engine, const snapshot *saved) {
    *engine = saved->engine;
    memcpy(engine->jobs, saved->jobs, engine->released * sizeof *engine->jobs);
    memcpy(engine->active, saved->active, engine->active_count * sizeof *engine->active);
}

static void step(machine *machine, bool batch) {
    engine *engine = &machine->engine;
    size_t unreleased = engine->count - engine->released, left = engine->active_count + unreleased;
    engine_step(engine, !batch);
    if (engine->released < engine->count)
        return;
    for (size_t held = left; unreleased && held <= engine->count; held++)
        machine->falls_to[held] = engine->jobs[engine->count - 1].release;
    for (size_t held = engine->active_count; held < left; held++)
        machine->falls_to[held] = engine->now;
}

static void sum_flow(machine *machine) {
    machine->flow = (linear_form){.bottom = 1};
    for (engine_job *job = machine->engine.jobs; job < machine->engine.jobs + machine->engine.count; job++) {
        number_add(&machine->flow, &machine->flow, &job->completion);
        number_sub(&machine->flow, &machine->flow, &job->release);
    }
}

/* Every prefix of an instance is an instance, so only the drain after the last arrival needs a look. */
static bool breaks_local_claim(walk *walk) {
    const machine *alg = &walk->machines[ALG], *opt = &walk->machines[OPT];
    for (int held = 0; held <= walk->plan.jobs && walk->allowed[held] < walk->plan.jobs; held++)
        if (number_less(&walk->path, &opt->falls_to[held], &alg->falls_to[walk->allowed[held]]))
            return true;
    return false;
}

/* Splits nothing: it is enough that some instance of the cone has ALG above `many` - 1 with OPT at `few`. */
static void find_peak(leaf *leaf, const walk *walk) {
    const machine *alg = &walk->machines[ALG], *opt = &walk->machines[OPT];
    leaf->peak.opt = 1;
    for (int few = 1; few <= walk->plan.jobs; few++) {
        for (int many = walk->plan.jobs; many * leaf->peak.opt > leaf->peak.alg * few; many--) {
            vector where = form_excess(&opt->falls_to[few], &alg->falls_to[many - 1]);
            const ray *ray = cone_find_positive(path_cone(&walk->path), &where);
            if (ray)
                leaf->peak.alg = many, leaf->peak.opt = few, leaf->peak.where = where, leaf->peak.ray = ray;
        }
    }
}

static bool goes_on(walk *walk) {
    walk->stopped |= walk->path.too_deep || monitor_stopped(walk->plan.monitor);
    return !walk->stopped;
}

static void judge(walk *walk) {
    const linear_form *alg = &walk->machines[ALG].flow, *opt = &walk->machines[OPT].flow;
    leaf leaf = {.path = &walk->path, .alg_questions = walk->alg_questions, .has_flows = true};
    vector_scale(&leaf.flow_alg, opt->bottom, &alg->top);
    vector_scale(&leaf.flow_opt, alg->bottom, &opt->top);
    if (!walk->plan.claim->has_bound)
        find_peak(&leaf, walk);
    size_t first = walk->path.length;
    do {
        leaf.violated = breaks_local_claim(walk);
        if (goes_on(walk))
            walk->visit(walk->context, &leaf);
    } while (path_turn(&walk->path, first));
}

/* Whether, somewhere on the cone, some schedule completes all but `spared` of the jobs up to `job` before the
 * deadline. A set is completed in time just if each of its jobs, and those after it, fit between its release
 * and the deadline. `slacks` has that room for each later job that was taken. Nearly always one of them is
 * positive nowhere, so the cone is cut only at the end. It then stays cut, if the answer is yes. */
static bool can_complete(walk *walk, int job, int spared, const linear_form *deadline, vector *slacks,
                         int taken) {
    path *path = &walk->path;
    assert(taken <= PROVE_MOST_JOBS); /* some job is spared */
    if (!cone_find_positive(path_cone(path), &slacks[taken - 1]))
        return false;
    for (; job >= spared && spared >= 0; job--, spared--) { /* it takes `job`, or else spares it */
        const engine_job *own = &walk->machines[ALG].engine.jobs[job];
        linear_form earlier;
        number_sub(&earlier, deadline, &own->size);
        slacks[taken] = form_excess(&own->release, &earlier);
        if (can_complete(walk, job - 1, spared, &earlier, slacks, taken + 1))
            return true;
    }
    if (spared < 0)
        return false;
    size_t first = path->length;
    while (taken && path_ask(path, &slacks[taken - 1]))
        taken--;
    if (taken)
        path_retract(path, first);
    return !taken;
}

/* SRPT holds the fewest jobs that any schedule can, so the local claim needs none of its decisions. */
static void judge_local_claim(walk *walk) {
    const machine *alg = &walk->machines[ALG];
    int jobs = walk->plan.jobs;
    leaf leaf = {.path = &walk->path};
    size_t first = walk->path.length;
    for (int held = 1;
         alg->engine.released == (size_t)jobs && held <= jobs && walk->allowed[held] < jobs && !leaf.violated;
         held++) {
        const linear_form *deadline = &alg->falls_to[walk->allowed[held]];
        vector slacks[PROVE_MOST_JOBS + 1] = {form_excess(&alg->engine.jobs[jobs - 1].release, deadline)};
        leaf.violated = can_complete(walk, jobs - 1, held, deadline, slacks, 1);
    }
    if (goes_on(walk))
        walk->visit(walk->context, &leaf);
    path_retract(&walk->path, first);
}

static void explore(walk *walk, int stage);

/* Takes the engine's next step in each way that it can go. */
static void explore_step(walk *walk, int stage) {
    machine *machine = &walk->machines[stage];
    snapshot before;
    save(&before, &machine->engine);
    for (size_t first = walk->path.length;; restore(&machine->engine, &before)) {
        walk->path.ties_are_harmless = machine->engine.policy->continuous;
        step(machine, walk->plan.claim->batch);
        walk->path.ties_are_harmless = false;
        explore(walk, stage);
        if (walk->stopped || !path_turn(&walk->path, first))
            return;
    }
}

/* Once ALG has so few jobs left, OPT would have to hold none, and then ALG is idle too. */
static bool cannot_break_later(const walk *walk) {
    const engine *alg = &walk->machines[ALG].engine;
    return alg->active_count + alg->count - alg->released <= (size_t)walk->allowed[1];
}

/* The stages are ALG's run, OPT's run, and the verdict. */
static void explore(walk *walk, int stage) {
    if (!goes_on(walk))
        return;
    bool at_leaf = walk->plan.local_only ? cannot_break_later(walk) : stage == MACHINES;
    if (!walk->visit && (at_leaf || walk->path.depth >= walk->part_depth)) {
        walk->parts = memory_reserve(walk->parts, &walk->part_capacity, walk->part_count + 1, sizeof(route));
        walk->parts[walk->part_count++] = path_route(&walk->path);
    } else if (at_leaf) {
        (walk->plan.local_only ? judge_local_claim : judge)(walk);
    } else if (!engine_is_done(&walk->machines[stage].engine)) {
        explore_step(walk, stage);
    } else {
        sum_flow(&walk->machines[stage]);
        if (stage == ALG)
            engine_start(&walk->machines[OPT].engine, walk->plan.jobs),
                walk->alg_questions = walk->path.length;
        explore(walk, stage + 1);
    }
}

static void assume_less(walk *walk, const linear_form *a, const linear_form *b, bool less) {
    vector excess = form_excess(a, b);
    path_assume(&walk->path, &excess, less);
}

/* Each job arrives before OPT has done the earlier work. A faster ALG may be idle by then, but it is never
 * busy while OPT is idle, so OPT's busy periods still do not affect each other. */
static void pose_jobs(walk *walk, int fixed) {
    linear_form release = {.bottom = 1}, end = release;
    for (int job = 0; job < walk->plan.jobs; job++) {
        linear_form gap = {vector_unit(vector_gap(job)), 1}, size = {vector_unit(vector_size(job)), 1};
        if (job >= fixed)
            number_add(&release, &release, &gap);
        if (job)
            assume_less(walk, &release, &end, true);
        number_add(&end, job ? &end : &release, &size);
        for (machine *machine = walk->machines; machine < walk->machines + MACHINES; machine++) {
            machine->engine.jobs[job].release = release;
            machine->engine.jobs[job].size = size;
        }
    }
}

static void pose_predictions(walk *walk) {
    assert(walk->plan.claim->has_error);
    quotient least, most;
    factor_set(&least, walk->plan.claim->least_error);
    factor_set(&most, walk->plan.claim->most_error);
    for (int index = 0; index < walk->plan.jobs; index++) {
        engine_job *job = &walk->machines[ALG].engine.jobs[index];
        job->prediction = (linear_form){vector_unit(vector_prediction(walk->plan.jobs, index)), 1};
        linear_form limit;
        number_times(&limit, &job->size, &least);
        assume_less(walk, &job->prediction, &limit, false);
        number_times(&limit, &job->size, &most);
        assume_less(walk, &limit, &job->prediction, false);
    }
}

static bool run(walk *walk, route route) {
    const claim *claim = walk->plan.claim;
    int jobs = walk->plan.jobs;
    for (int held = 0; held <= jobs; held++) {
        uint32_t allowed = claim_allowed_jobs(claim, held);
        walk->allowed[held] = allowed < (uint32_t)jobs ? (int)allowed : jobs;
    }
    SCOPED(policy, srpt);
    policy_set_srpt(&srpt);
    int fixed = claim->batch ? jobs : policy_is_shiftable(&claim->policy);
    path_init(&walk->path, jobs, fixed, claim->policy.predicts, route);
    engine_init(&walk->machines[OPT].engine, &srpt, jobs, &walk->path);
    engine_init(&walk->machines[ALG].engine, &claim->policy, jobs, &walk->path);
    pose_jobs(walk, fixed);
    if (claim->policy.predicts)
        pose_predictions(walk);
    walk->part_depth += walk->path.depth;
    engine_start(&walk->machines[ALG].engine, jobs);
    explore(walk, ALG);
    engine_clear(&walk->machines[OPT].engine), engine_clear(&walk->machines[ALG].engine);
    path_clear(&walk->path);
    vector_pool_free();
    return !walk->stopped;
}

/* Each part costs the splits on the way to it again, so a part should have many cones. */
route *walk_list_parts(size_t *count, const walk_plan *plan) {
    static const int splits[PROVE_MOST_JOBS + 1] = {0, 0, 5, 8, 10, 10, 12, 15, 17};
    owned walk *walk = memory_new(1, sizeof *walk);
    walk->plan = *plan, walk->part_depth = splits[plan->jobs];
    bool listed = run(walk, (route){0});
    if (!listed)
        free(walk->parts);
    *count = walk->part_count;
    return listed ? walk->parts : NULL;
}

bool walk_part(const walk_plan *plan, route part, void (*visit)(void *context, const leaf *leaf),
               void *context) {
    owned walk *walk = memory_new(1, sizeof *walk);
    walk->plan = *plan, walk->visit = visit, walk->context = context;
    return run(walk, part);
}
