/* Runs ALG and then OPT on linear forms, and goes back to take each step in every way that it can go. */
#include "verify/prove/walk.h"
#include "verify/prove/forms.h"

#include <string.h>

enum { ALG, OPT, MACHINES };

typedef struct {
    engine engine;
    /* By a number of jobs: the first time, from the last arrival on, at which it holds at most so many. */
    linear_form falls_to[PROVE_MOST_JOBS + 1];
    linear_form flow;
} machine;

typedef struct {
    walk_plan plan;
    path path;
    machine machines[MACHINES];
    int allowed[PROVE_MOST_JOBS + 1]; /* by the jobs that OPT holds: how many ALG may, up to all */
    size_t alg_questions;
    bool stopped;

    /* Either it visits the cones of one part; or `visit` is NULL, and it lists the parts. */
    void (*visit)(void *context, const leaf *leaf);
    void *context;
    route *parts;
    size_t part_count, part_capacity;
    int part_depth;
} walk;

/* An engine as it was before a step. */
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

static bool has_all_arrived(const engine *engine) { return engine->released == engine->count; }

static size_t unfinished_jobs(const engine *engine) {
    return engine->active_count + engine->count - engine->released;
}

static const linear_form *last_release(const engine *engine) {
    return &engine->jobs[engine->count - 1].release;
}

/* Takes one step, and notes to how few jobs the machine has fallen by its end. */
static void take_step(machine *machine, bool batch) {
    engine *engine = &machine->engine;
    bool had_all = has_all_arrived(engine);
    size_t unfinished = unfinished_jobs(engine);
    engine_step(engine, !batch);
    if (!has_all_arrived(engine))
        return;
    if (!had_all)
        for (size_t held = unfinished; held <= engine->count; held++)
            machine->falls_to[held] = *last_release(engine);
    for (size_t held = engine->active_count; held < unfinished; held++)
        machine->falls_to[held] = engine->now;
}

static void sum_flow(machine *machine) {
    machine->flow = (linear_form){.bottom = 1};
    for (size_t j = 0; j < machine->engine.count; j++) {
        const engine_job *job = &machine->engine.jobs[j];
        number_add(&machine->flow, &machine->flow, &job->completion);
        number_sub(&machine->flow, &machine->flow, &job->release);
    }
}

/* Whether ALG could hold too many jobs at all, while OPT holds so many. */
static bool can_exceed(const walk *walk, int held) {
    return held <= walk->plan.jobs && walk->allowed[held] < walk->plan.jobs;
}

/* When ALG first meets the local claim against an OPT that holds so many jobs. */
static const linear_form *time_to_comply(const walk *walk, int held) {
    return &walk->machines[ALG].falls_to[walk->allowed[held]];
}

/* Every prefix of an instance is an instance, so only the time after the last arrival needs a look. */
static bool breaks_local_claim(walk *walk) {
    for (int held = 0; can_exceed(walk, held); held++)
        if (number_less(&walk->path, &walk->machines[OPT].falls_to[held], time_to_comply(walk, held)))
            return true;
    return false;
}

/* This splits nothing: it is enough that in some instance of the cone ALG still holds `many` jobs when OPT
 * has fallen to `few`. */
static void find_peak(leaf *leaf, const walk *walk) {
    const machine *alg = &walk->machines[ALG];
    const machine *opt = &walk->machines[OPT];
    leaf->peak.opt = 1;
    for (int few = 1; few <= walk->plan.jobs; few++) {
        for (int many = walk->plan.jobs; many * leaf->peak.opt > leaf->peak.alg * few; many--) {
            vector where = form_excess(&opt->falls_to[few], &alg->falls_to[many - 1]);
            const ray *ray = cone_find_positive(path_cone(&walk->path), &where);
            if (ray == NULL)
                continue;
            leaf->peak.alg = many;
            leaf->peak.opt = few;
            leaf->peak.where = where;
            leaf->peak.ray = ray;
        }
    }
}

static bool goes_on(walk *walk) {
    if (walk->path.too_deep || monitor_stopped(walk->plan.monitor))
        walk->stopped = true;
    return !walk->stopped;
}

/* Both schedules are complete. The local claim may split the cone further. */
static void judge_both_claims(walk *walk) {
    const linear_form *alg = &walk->machines[ALG].flow;
    const linear_form *opt = &walk->machines[OPT].flow;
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

/* Cuts the cone down to where all the forms are positive. If there is no such part, it stays as it was. */
static bool restrict_to_positive(path *path, const vector *forms, int count) {
    size_t first = path->length;
    for (int i = count - 1; i >= 0; i--) {
        if (!path_ask(path, &forms[i])) {
            path_retract(path, first);
            return false;
        }
    }
    return true;
}

/* Whether, somewhere on the cone, some schedule completes all but `spared` of the jobs up to `job` before the
 * deadline. A set is completed in time just if each of its jobs, and those after it, fit between its release
 * and the deadline. `slacks` has that room for each later job that was taken. Nearly always one of them is
 * positive nowhere, so the cone is cut only at the end. It then stays cut, if the answer is yes. */
static bool can_complete(walk *walk, int job, int spared, const linear_form *deadline, vector *slacks,
                         int taken) {
    assert(taken <= PROVE_MOST_JOBS); /* some job is spared */
    if (cone_find_positive(path_cone(&walk->path), &slacks[taken - 1]) == NULL)
        return false;
    bool may_spare_the_rest = job < spared;
    if (may_spare_the_rest)
        return restrict_to_positive(&walk->path, slacks, taken);
    /* It tries each choice of how many jobs to spare before the next that it takes. */
    for (int passed = 0; passed <= spared; passed++) {
        const engine_job *next = &walk->machines[ALG].engine.jobs[job - passed];
        linear_form earlier;
        number_sub(&earlier, deadline, &next->size);
        slacks[taken] = form_excess(&next->release, &earlier);
        if (can_complete(walk, job - passed - 1, spared - passed, &earlier, slacks, taken + 1))
            return true;
    }
    return false;
}

/* SRPT holds the fewest jobs that any schedule can, so the local claim needs none of its decisions. */
static bool some_schedule_breaks_local_claim(walk *walk) {
    const engine *alg = &walk->machines[ALG].engine;
    if (!has_all_arrived(alg))
        return false;
    for (int held = 1; can_exceed(walk, held); held++) {
        const linear_form *deadline = time_to_comply(walk, held);
        vector slacks[PROVE_MOST_JOBS + 1];
        slacks[0] = form_excess(last_release(alg), deadline);
        if (can_complete(walk, walk->plan.jobs - 1, held, deadline, slacks, 1))
            return true;
    }
    return false;
}

static void judge_local_claim(walk *walk) {
    size_t first = walk->path.length;
    leaf leaf = {.path = &walk->path};
    leaf.violated = some_schedule_breaks_local_claim(walk);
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
    size_t first = walk->path.length;
    for (;;) {
        walk->path.ties_are_harmless = machine->engine.policy->continuous;
        take_step(machine, walk->plan.claim->batch);
        walk->path.ties_are_harmless = false;
        explore(walk, stage);
        if (walk->stopped || !path_turn(&walk->path, first))
            return;
        restore(&machine->engine, &before);
    }
}

/* Once ALG has so few jobs left, OPT would have to hold none, and then ALG is idle too. */
static bool cannot_break_later(const walk *walk) {
    return unfinished_jobs(&walk->machines[ALG].engine) <= (size_t)walk->allowed[1];
}

static void list_part(walk *walk) {
    walk->parts = memory_reserve(walk->parts, &walk->part_capacity, walk->part_count + 1, sizeof(route));
    walk->parts[walk->part_count++] = path_route(&walk->path);
}

static void finish_stage(walk *walk, int stage) {
    sum_flow(&walk->machines[stage]);
    if (stage == ALG) {
        engine_start(&walk->machines[OPT].engine, walk->plan.jobs);
        walk->alg_questions = walk->path.length;
    }
}

/* The stages are ALG's run, OPT's run, and the verdict. */
static void explore(walk *walk, int stage) {
    if (!goes_on(walk))
        return;
    bool local_only = walk->plan.local_only;
    bool at_leaf = local_only ? cannot_break_later(walk) : stage == MACHINES;
    if (walk->visit == NULL && (at_leaf || walk->path.depth >= walk->part_depth)) {
        list_part(walk);
    } else if (at_leaf && local_only) {
        judge_local_claim(walk);
    } else if (at_leaf) {
        judge_both_claims(walk);
    } else if (engine_is_done(&walk->machines[stage].engine)) {
        finish_stage(walk, stage);
        explore(walk, stage + 1);
    } else {
        explore_step(walk, stage);
    }
}

static void assume_less(walk *walk, const linear_form *a, const linear_form *b) {
    vector excess = form_excess(a, b);
    path_assume(&walk->path, &excess, true);
}

static void assume_at_least(walk *walk, const linear_form *a, const linear_form *b) {
    vector excess = form_excess(a, b);
    path_assume(&walk->path, &excess, false);
}

static linear_form form_of_entry(int entry) { return (linear_form){vector_unit(entry), 1}; }

/* Each job arrives before OPT has done the earlier work. A faster ALG may be idle by then, but it is never
 * busy while OPT is idle, so OPT's busy periods still do not affect each other. */
static void pose_jobs(walk *walk, int fixed) {
    linear_form release = {.bottom = 1};
    linear_form period_end;
    for (int job = 0; job < walk->plan.jobs; job++) {
        linear_form gap = form_of_entry(vector_gap(job));
        linear_form size = form_of_entry(vector_size(job));
        if (job >= fixed)
            number_add(&release, &release, &gap);
        if (job == 0)
            period_end = release;
        else
            assume_less(walk, &release, &period_end);
        number_add(&period_end, &period_end, &size);
        for (int which = ALG; which < MACHINES; which++) {
            walk->machines[which].engine.jobs[job].release = release;
            walk->machines[which].engine.jobs[job].size = size;
        }
    }
}

/* Each prediction is within the claim's error of its size. */
static void pose_predictions(walk *walk) {
    assert(walk->plan.claim->has_error);
    quotient least, most;
    factor_set(&least, walk->plan.claim->least_error);
    factor_set(&most, walk->plan.claim->most_error);
    for (int j = 0; j < walk->plan.jobs; j++) {
        engine_job *job = &walk->machines[ALG].engine.jobs[j];
        job->prediction = form_of_entry(vector_prediction(walk->plan.jobs, j));
        linear_form limit;
        number_times(&limit, &job->size, &least);
        assume_at_least(walk, &job->prediction, &limit);
        number_times(&limit, &job->size, &most);
        assume_at_least(walk, &limit, &job->prediction);
    }
}

static void find_allowed(walk *walk) {
    int jobs = walk->plan.jobs;
    for (int held = 0; held <= jobs; held++) {
        uint32_t allowed = claim_allowed_jobs(walk->plan.claim, held);
        walk->allowed[held] = allowed < (uint32_t)jobs ? (int)allowed : jobs;
    }
}

/* How many of the first jobs are released at 0. One can be, unless the policy looks at the clock. */
static int count_fixed_releases(const walk_plan *plan) {
    if (plan->claim->batch)
        return plan->jobs;
    return policy_is_shiftable(&plan->claim->policy) ? 1 : 0;
}

static bool run(walk *walk, route route) {
    const policy *alg = &walk->plan.claim->policy;
    SCOPED(policy, srpt);
    policy_set_srpt(&srpt);
    int jobs = walk->plan.jobs;
    int fixed = count_fixed_releases(&walk->plan);
    find_allowed(walk);
    path_init(&walk->path, jobs, fixed, alg->predicts, route);
    engine_init(&walk->machines[OPT].engine, &srpt, jobs, &walk->path);
    engine_init(&walk->machines[ALG].engine, alg, jobs, &walk->path);
    pose_jobs(walk, fixed);
    if (alg->predicts)
        pose_predictions(walk);
    walk->part_depth += walk->path.depth;

    engine_start(&walk->machines[ALG].engine, jobs);
    explore(walk, ALG);

    engine_clear(&walk->machines[OPT].engine);
    engine_clear(&walk->machines[ALG].engine);
    path_clear(&walk->path);
    vector_pool_free();
    return !walk->stopped;
}

/* Each part costs the splits on the way to it again, so a part should have many cones. */
route *walk_list_parts(size_t *count, const walk_plan *plan) {
    static const int splits_by_jobs[PROVE_MOST_JOBS + 1] = {0, 0, 5, 8, 10, 10, 12, 15, 17};
    owned walk *walk = memory_new(1, sizeof *walk);
    walk->plan = *plan;
    walk->part_depth = splits_by_jobs[plan->jobs];
    bool listed = run(walk, (route){0});
    *count = walk->part_count;
    if (!listed) {
        free(walk->parts);
        return NULL;
    }
    return walk->parts;
}

bool walk_part(const walk_plan *plan, route part, void (*visit)(void *context, const leaf *leaf),
               void *context) {
    owned walk *walk = memory_new(1, sizeof *walk);
    walk->plan = *plan;
    walk->visit = visit;
    walk->context = context;
    return run(walk, part);
}
