/* Runs the reference engine on linear forms. Each comparison that it makes adds a wall to the cone. */
#include "fuzz/search/polish.h"
#include "fuzz/search/linear.h"

#define NUMBER form
#define number_init form_init
#define number_clear form_clear
#define number_set form_set
#define number_add form_add
#define number_sub form_sub
#define number_times form_times
#define number_over form_over
#define number_less form_less
#include "referee/engine.h"

/* The jobs from `first` on may move. Each has a variable for its size and, unless in a batch, one for its
 * release. Variables count from 1. */
typedef struct {
    mpq_ptr releases, sizes;
    size_t jobs, first;
    bool batch;
} movable_jobs;

static size_t size_variable(const movable_jobs *self, size_t job) {
    size_t variables_a_job = self->batch ? 1 : 2;
    return 1 + variables_a_job * (job - self->first);
}

static size_t release_variable(const movable_jobs *self, size_t job) { return size_variable(self, job) + 1; }

/* The constant term, and one for each variable. */
static size_t count_terms(const movable_jobs *self) { return size_variable(self, self->jobs); }

/* Gives the engine its jobs, and keeps their sizes at 0 or above and their releases in order. */
static void load_jobs(engine *engine, region *cone, const movable_jobs *self) {
    const form *zero = &engine->now; /* The engine has not started. */
    for (size_t j = 0; j < self->jobs; j++) {
        engine_job *job = &engine->jobs[j];
        mpq_set(job->release.by, self->releases + j);
        mpq_set(job->size.by, self->sizes + j);
        if (j >= self->first) {
            mpq_set_ui(job->size.by + size_variable(self, j), 1, 1);
            if (!self->batch)
                mpq_set_ui(job->release.by + release_variable(self, j), 1, 1);
        }
        region_add(cone, zero, &job->size);
        if (j > 0)
            region_add(cone, &engine->jobs[j - 1].release, &job->release);
    }
}

/* `time` is the last release. A job that has not completed has a completion of 0. */
static size_t count_held_at(const engine *engine, size_t jobs, const form *time) {
    size_t held = 0;
    for (size_t j = 0; j < jobs; j++) {
        mpq_srcptr completion = engine->jobs[j].completion.by;
        if (mpq_sgn(completion) == 0 || mpq_cmp(completion, time->by) > 0)
            held++;
    }
    return held;
}

/* `time` becomes when the policy first holds at most `held` jobs, from the last release on. False if that is
 * the last release itself. */
static bool find_fall(form *time, region *cone, const movable_jobs *self, const policy *policy, size_t held) {
    engine engine;
    engine_init(&engine, policy, self->jobs, cone);
    load_jobs(&engine, cone, self);
    engine_start(&engine, self->jobs);
    while (engine.released < self->jobs || engine.active_count > held)
        engine_step(&engine, false);
    const form *last_release = &engine.jobs[self->jobs - 1].release;
    bool falls_later = count_held_at(&engine, self->jobs, last_release) > held;
    form_set(time, falls_later ? &engine.now : last_release);
    engine_clear(&engine);
    return falls_later;
}

/* The margin is the time from when OPT falls to the aim's count until ALG falls below its own. False if ALG
 * has too few jobs by the last release. */
static bool find_margin(form *margin, region *cone, const movable_jobs *self, const policy *alg, aim aim) {
    if (!find_fall(margin, cone, self, alg, aim.alg - 1))
        return false;
    SCOPED(policy, srpt);
    policy_set_srpt(&srpt);
    form opt_falls;
    form_init(cone, &opt_falls);
    find_fall(&opt_falls, cone, self, &srpt, aim.opt);
    form_sub(margin, margin, &opt_falls);
    form_clear(&opt_falls);
    return true;
}

/* The forms that the simplex method follows: first the margin, and then the move of each variable. */
enum { MARGIN = 0 };

static form *followed_forms_new(const region *cone) {
    form *forms = memory_new(cone->terms, sizeof *forms);
    form_init(cone, &forms[MARGIN]);
    for (size_t variable = 1; variable < cone->terms; variable++) {
        form_init(cone, &forms[variable]);
        mpq_set_ui(forms[variable].by + variable, 1, 1);
    }
    return forms;
}

static void followed_forms_free(form *forms, const region *cone) {
    for (size_t i = 0; i < cone->terms; i++)
        form_clear(&forms[i]);
    free(forms);
}

/* A corner may lie on a wall that the cone does not include. So each move is cut short, by a power of two
 * that leaves most of the margin. The margin at the corner is above 0. */
static void step_inside(form *forms, size_t terms, mpq_srcptr margin_before) {
    mpq_srcptr margin = forms[MARGIN].by;
    SCOPED(mpq_t, gain, cut);
    mpq_sub(gain, margin, margin_before);
    mp_bitcnt_t halvings = 1;
    while (mpq_cmp(gain, margin) >= 0) {
        mpq_div_2exp(gain, gain, 1);
        halvings++;
    }
    for (size_t variable = 1; variable < terms; variable++) {
        mpq_ptr move = forms[variable].by;
        mpq_div_2exp(cut, move, halvings);
        mpq_sub(move, move, cut);
    }
}

static void apply_moves(const movable_jobs *self, const form *forms) {
    for (size_t j = self->first; j < self->jobs; j++) {
        mpq_add(self->sizes + j, self->sizes + j, forms[size_variable(self, j)].by);
        if (!self->batch)
            mpq_add(self->releases + j, self->releases + j, forms[release_variable(self, j)].by);
    }
}

/* Returns whether the margin is then above 0. */
static bool move_to_widest_margin(const movable_jobs *self, region *cone, form *forms) {
    SCOPED(mpq_t, margin_before);
    mpq_set(margin_before, forms[MARGIN].by);
    region_maximise(cone, forms);
    bool reached = mpq_sgn(forms[MARGIN].by) > 0;
    if (reached)
        step_inside(forms, cone->terms, margin_before);
    apply_moves(self, forms);
    return reached;
}

bool polish(mpq_ptr releases, mpq_ptr sizes, size_t jobs, size_t first, const claim *claim, aim aim) {
    assert(!claim->policy.predicts && first > 0 && first < jobs && aim.alg > 0);
    movable_jobs movable = {releases, sizes, jobs, first, claim->batch};
    region cone = {.terms = count_terms(&movable)};
    form *forms = followed_forms_new(&cone);
    bool reached = false;
    if (find_margin(&forms[MARGIN], &cone, &movable, &claim->policy, aim))
        reached = move_to_widest_margin(&movable, &cone, forms);
    followed_forms_free(forms, &cone);
    region_clear(&cone);
    return reached;
}
