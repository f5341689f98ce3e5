/* Ties proof/ to the C: the reference engine's steps are those of proof/Model.v, and keep the invariant of
 * proof/Bound.v. The words are those of proof/README.md. A job is falling when its rank has a slope below 0.
 */
#include "sim/watch.h"
#include "tests/support.h"

/* A model, and the constants that the formula gives for it. */
typedef struct {
    claim_text model;
    const char *theta, *K, *b;
} example;

/* What the runs so far have broken, and how many steps of each kind they had. */
typedef struct {
    bool broke_step, broke_hypotheses, broke_invariant;
    size_t rising_alone, rising_together, falling, turns, idle;
} findings;

typedef struct {
    mpq_t theta, K, b;
    claim claim;
    policy srpt;
    engine alg, opt;
    findings found;
} trial;

static const engine_job *active_job(const engine *engine, size_t i) {
    return &engine->jobs[engine->active[i]];
}

static const engine_job *served_job(const engine *engine, size_t i) {
    return &engine->jobs[engine->served[i]];
}

static bool is_listed(const size_t *list, size_t count, size_t job) {
    for (size_t i = 0; i < count; i++)
        if (list[i] == job)
            return true;
    return false;
}

static bool is_falling(const engine_job *job) { return mpq_sgn(job->slope) < 0; }

enum { MOST_JOBS = 9 };

/* The active jobs as the proof has them. It also has states that the engine passes over, after a job is
 * served and before it turns or completes. */
typedef struct {
    size_t index; /* It is the job's place in the engine. */
    mpq_srcptr size;
    mpq_t elapsed, rank;
    bool falling;
} proof_job;

typedef struct {
    proof_job jobs[MOST_JOBS];
    size_t count;
} proof_state;

static void proof_state_init(proof_state *self) {
    self->count = 0;
    for (size_t i = 0; i < MOST_JOBS; i++)
        mpq_inits(self->jobs[i].elapsed, self->jobs[i].rank, NULL);
}

static void proof_state_clear(proof_state *self) {
    for (size_t i = 0; i < MOST_JOBS; i++)
        mpq_clears(self->jobs[i].elapsed, self->jobs[i].rank, NULL);
}

static void proof_state_read(proof_state *self, const engine *engine) {
    self->count = engine->active_count;
    for (size_t i = 0; i < self->count; i++) {
        const engine_job *from = active_job(engine, i);
        proof_job *job = &self->jobs[i];
        job->index = engine->active[i];
        job->size = &from->size;
        mpq_set(job->elapsed, &from->elapsed);
        mpq_set(job->rank, &from->rank);
        job->falling = is_falling(from);
    }
}

static void keep_least(mpq_ptr least, mpq_srcptr other) {
    if (mpq_cmp(other, least) < 0)
        mpq_set(least, other);
}

/* The invariant. */

/* min(S work, K level) */
static void find_capped(mpq_ptr capped, const trial *self, mpq_srcptr work, mpq_srcptr level) {
    SCOPED(mpq_t, cap);
    mpq_mul(cap, self->K, level);
    mpq_mul(capped, self->claim.policy.speed, work);
    keep_least(capped, cap);
}

/* A weight may jump where the level reaches the job's height. `from_below` asks for its limit before that. */
static void find_weight(mpq_ptr weight, const trial *self, const proof_job *job, mpq_srcptr level,
                        bool from_below) {
    SCOPED(mpq_t, height);
    mpq_mul(height, self->theta, job->rank);
    int order = mpq_cmp(height, level);
    if (order > 0 || (order == 0 && from_below)) {
        mpq_set(weight, level);
    } else if (job->falling) {
        mpq_set(weight, height);
    } else {
        find_capped(weight, self, job->size, level);
        mpq_sub(weight, weight, job->elapsed);
    }
}

static bool holds_at(const trial *self, const proof_state *alg, mpq_srcptr level, bool from_below) {
    SCOPED(mpq_t, W, G);
    SCOPED(mpq_t, term, remaining);
    for (size_t i = 0; i < alg->count; i++) {
        find_weight(term, self, &alg->jobs[i], level, from_below);
        mpq_add(W, W, term);
    }
    for (size_t i = 0; i < self->opt.active_count; i++) {
        const engine_job *job = active_job(&self->opt, i);
        mpq_sub(remaining, &job->size, &job->elapsed);
        find_capped(term, self, remaining, level);
        mpq_add(G, G, term);
    }
    return mpq_cmp(W, G) <= 0;
}

static void check_level(trial *self, const proof_state *alg, mpq_srcptr level) {
    if (mpq_sgn(level) <= 0)
        return;
    if (!holds_at(self, alg, level, true) || !holds_at(self, alg, level, false))
        self->found.broke_invariant = true;
}

/* The level from which min(S work, K level) stays the same. */
static void check_level_of_cap(trial *self, const proof_state *alg, mpq_srcptr work) {
    SCOPED(mpq_t, level);
    mpq_mul(level, self->claim.policy.speed, work);
    mpq_div(level, level, self->K);
    check_level(self, alg, level);
}

/* W and G are linear between these levels and constant above them. At 0 they tend to 0, or W to less. So this
 * covers every level. */
static void check_invariant(trial *self, const proof_state *alg) {
    SCOPED(mpq_t, height, remaining);
    for (size_t i = 0; i < alg->count; i++) {
        const proof_job *job = &alg->jobs[i];
        mpq_mul(height, self->theta, job->rank);
        check_level(self, alg, height);
        check_level_of_cap(self, alg, job->size);
    }
    for (size_t i = 0; i < self->opt.active_count; i++) {
        const engine_job *job = active_job(&self->opt, i);
        mpq_sub(remaining, &job->size, &job->elapsed);
        check_level_of_cap(self, alg, remaining);
    }
}

static void check_present_state(trial *self) {
    SCOPED(proof_state, present);
    proof_state_read(&present, &self->alg);
    check_invariant(self, &present);
}

/* The hypotheses. */

/* H1 to H3, for a job that keeps its phase and its slope, and has this elapsed work and this rank. */
static bool meets_hypotheses(const trial *self, const engine_job *job, mpq_srcptr elapsed, mpq_srcptr rank) {
    SCOPED(mpq_t, height, left, right);
    mpq_mul(height, self->theta, rank);
    mpq_add(left, elapsed, height);
    mpq_mul(right, self->claim.policy.speed, &job->size);
    if (mpq_sgn(height) < 0 || mpq_cmp(left, right) > 0)
        return false;
    if (is_falling(job)) {
        mpq_mul(left, self->theta, job->slope);
        mpq_neg(right, self->b);
    } else {
        mpq_mul(right, self->K, height); /* e <= (K - 1) h is e + h <= K h. */
    }
    return mpq_cmp(left, right) <= 0;
}

/* The steps. */

/* Where a served job stands at the end of the step that the engine has chosen, before any turn. */
static void find_end(mpq_ptr elapsed, mpq_ptr rank, const engine *engine, const engine_job *job) {
    SCOPED(mpq_t, work);
    mpq_mul(work, &engine->length, &job->rate);
    mpq_add(elapsed, &job->elapsed, work);
    mpq_mul(rank, work, job->slope);
    mpq_add(rank, rank, &job->rank);
}

static bool works_at(const engine *engine, mpq_srcptr speed) {
    SCOPED(mpq_t, total);
    for (size_t i = 0; i < engine->served_count; i++) {
        if (mpq_sgn(&served_job(engine, i)->rate) < 0)
            return false;
        mpq_add(total, total, &served_job(engine, i)->rate);
    }
    return mpq_equal(total, speed);
}

static bool none_waits_below(const engine *alg, mpq_srcptr rank) {
    for (size_t i = 0; i < alg->active_count; i++) {
        bool waits = !is_listed(alg->served, alg->served_count, alg->active[i]);
        if (waits && mpq_cmp(&active_job(alg, i)->rank, rank) < 0)
            return false;
    }
    return true;
}

static bool serves_falling(const engine *alg) {
    const engine_job *job = served_job(alg, 0);
    return alg->served_count == 1 && is_falling(job) && none_waits_below(alg, &job->rank);
}

static bool serves_rising(const engine *alg) {
    SCOPED(mpq_t, elapsed, rank, common);
    find_end(elapsed, common, alg, served_job(alg, 0));
    for (size_t i = 0; i < alg->served_count; i++) {
        const engine_job *job = served_job(alg, i);
        find_end(elapsed, rank, alg, job);
        if (is_falling(job) || !mpq_equal(rank, common))
            return false;
    }
    return none_waits_below(alg, common);
}

static void check_choice(trial *self) {
    const engine *alg = &self->alg;
    if (!works_at(alg, self->claim.policy.speed))
        self->found.broke_step = true;
    if (serves_falling(alg))
        self->found.falling++;
    else if (!serves_rising(alg))
        self->found.broke_step = true;
    else if (alg->served_count == 1)
        self->found.rising_alone++;
    else
        self->found.rising_together++;
}

/* Whether the job has the expected work, and has left just if it is complete. */
static bool has_progressed(const engine *engine, const proof_job *expected) {
    const engine_job *job = &engine->jobs[expected->index];
    bool is_active = is_listed(engine->active, engine->active_count, expected->index);
    int progress = mpq_cmp(&job->elapsed, &job->size);
    return mpq_equal(&job->elapsed, expected->elapsed) && progress <= 0 && is_active == (progress < 0);
}

/* A job that waited is as it was. The rank of a served one may jump at its turn, or down after that. */
static void check_outcome(trial *self, const proof_job *expected) {
    const engine *alg = &self->alg;
    const engine_job *job = &alg->jobs[expected->index];
    if (!has_progressed(alg, expected))
        self->found.broke_step = true;
    if (!is_listed(alg->active, alg->active_count, expected->index))
        return;
    int jump = mpq_cmp(&job->rank, expected->rank);
    if (!is_listed(alg->served, alg->served_count, expected->index)) {
        if (jump != 0 || is_falling(job) != expected->falling)
            self->found.broke_step = true;
    } else if (expected->falling) {
        if (!is_falling(job) || jump > 0)
            self->found.broke_hypotheses = true;
    } else if (is_falling(job)) {
        self->found.turns++;
    } else if (jump != 0) {
        self->found.broke_hypotheses = true;
    }
}

static void advance_job(trial *self, proof_job *job) {
    const engine_job *served = &self->alg.jobs[job->index];
    if (!meets_hypotheses(self, served, job->elapsed, job->rank))
        self->found.broke_hypotheses = true;
    find_end(job->elapsed, job->rank, &self->alg, served);
    if (!meets_hypotheses(self, served, job->elapsed, job->rank))
        self->found.broke_hypotheses = true;
}

/* Takes the proof's step and then the engine's, and compares them. OPT has taken its own. */
static void serve_alg(trial *self) {
    engine *alg = &self->alg;
    check_choice(self);
    SCOPED(proof_state, expected);
    proof_state_read(&expected, alg);
    for (size_t i = 0; i < expected.count; i++)
        if (is_listed(alg->served, alg->served_count, expected.jobs[i].index))
            advance_job(self, &expected.jobs[i]);
    check_invariant(self, &expected);

    engine_serve(alg);
    for (size_t i = 0; i < expected.count; i++)
        check_outcome(self, &expected.jobs[i]);
}

/* Both schedules, side by side. */

static bool is_busy(const engine *engine) { return engine->active_count > 0; }

static void admit_due_jobs(engine *engine, mpq_srcptr now) {
    mpq_set(&engine->now, now);
    while (engine_next_job_is_due(engine)) {
        const engine_job *job = &engine->jobs[engine->released];
        engine_admit_next(engine);
        assert_true(mpq_equal(&job->release, now));
        assert_int_equal(mpq_sgn(&job->elapsed), 0);
    }
}

/* OPT does the work that its rates say, and a job leaves just when it is complete. */
static void serve_opt(engine *opt) {
    SCOPED(proof_state, expected);
    proof_state_read(&expected, opt);
    for (size_t i = 0; i < expected.count; i++) {
        proof_job *job = &expected.jobs[i];
        if (is_listed(opt->served, opt->served_count, job->index))
            find_end(job->elapsed, job->rank, opt, &opt->jobs[job->index]);
    }
    engine_serve(opt);
    for (size_t i = 0; i < expected.count; i++)
        assert_true(has_progressed(opt, &expected.jobs[i]));
}

static void plan_step(engine *engine) {
    engine_choose(engine);
    engine_find_length(engine);
}

/* A step of the proof ends where either schedule's does. OPT is no faster than ALG, so it is busy whenever
 * ALG is. */
static void take_step(trial *self, mpq_ptr now) {
    engine *alg = &self->alg;
    engine *opt = &self->opt;
    assert_true(is_busy(opt));
    plan_step(opt);
    assert_true(works_at(opt, &opt->one));
    if (is_busy(alg)) {
        plan_step(alg);
        keep_least(&opt->length, &alg->length);
        mpq_set(&alg->length, &opt->length);
    }
    assert_true(mpq_sgn(&opt->length) > 0);
    serve_opt(opt);
    if (is_busy(alg))
        serve_alg(self);
    else
        self->found.idle++;
    mpq_set(now, &opt->now);
}

/* Each is the size times one of five errors, from the least to the most that the model allows. */
static void draw_predictions(instance *instance, const claim *claim, uint64_t *seed) {
    SCOPED(mpq_t, span, error, prediction);
    mpq_sub(span, claim->most_error, claim->least_error);
    for (size_t j = 0; j < instance->jobs; j++) {
        mpq_set_ui(error, test_random(seed, 5), 4);
        mpq_canonicalize(error);
        mpq_mul(error, error, span);
        mpq_add(error, error, claim->least_error);
        instance_size(prediction, instance, j);
        mpq_mul(prediction, prediction, error);
        instance_predict(instance, j, prediction);
    }
}

static void run_instance(trial *self, const instance *instance) {
    watch_load(&self->alg, &self->claim.policy, instance, NULL);
    watch_load(&self->opt, &self->srpt, instance, NULL);
    SCOPED(mpq_t, now);
    while (!engine_is_done(&self->opt)) {
        if (!is_busy(&self->opt))
            mpq_set(now, &self->opt.jobs[self->opt.released].release);
        admit_due_jobs(&self->alg, now);
        admit_due_jobs(&self->opt, now);
        check_present_state(self);
        take_step(self, now);
        check_present_state(self);
    }
    assert_true(engine_is_done(&self->alg));
    engine_clear(&self->alg);
    engine_clear(&self->opt);
}

static void read_constant(mpq_ptr constant, const char *text) {
    mpq_init(constant);
    assert_int_equal(mpq_set_str(constant, text, 10), 0);
}

static findings run_example(example example, size_t rounds) {
    trial trial = {0};
    example.model.bound = "none";
    test_claim(&trial.claim, example.model);
    policy_init(&trial.srpt);
    policy_set_srpt(&trial.srpt);
    read_constant(trial.theta, example.theta);
    read_constant(trial.K, example.K);
    read_constant(trial.b, example.b);
    assert_true(mpq_cmp_z(trial.b, mpq_denref(trial.K)) >= 0); /* H4 */

    SCOPED(instance, instance);
    uint64_t seed = 21;
    for (size_t round = 0; round < rounds; round++) {
        test_tie_heavy(&instance, &seed, MOST_JOBS);
        if (trial.claim.has_error)
            draw_predictions(&instance, &trial.claim, &seed);
        run_instance(&trial, &instance);
    }
    mpq_clears(trial.theta, trial.K, trial.b, NULL);
    policy_clear(&trial.srpt);
    claim_clear(&trial.claim);
    return trial.found;
}

static void runs_are_made_of_the_steps_of_the_proof(void **state) {
    (void)state;
    const char *guided = "unknown = max(elapsed, prediction/2); known = remaining";
    const char *dropping = "unknown = 2*prediction - elapsed; known = remaining";
    const example examples[] = {
        {{.eps = "1/2", .policy = "slf"}, "1", "2", "1"},
        {{.eps = "2/5", .policy = "slf"}, "1", "3", "1"},
        {{.eps = "1/10", .policy = "slf"}, "1", "10", "1"},
        {{.eps = "1", .policy = "slf"}, "1", "1", "1"},
        {{.eps = "1/2", .policy = "slf", .speed = "2"}, "3", "4/3", "3"},
        {{.eps = "1/2", .policy = "scaled:1/2"}, "1", "3", "1"},
        {{.eps = "1/2", .policy = "scaled:11/10", .speed = "21/20"}, "1", "2", "1"},
        {{.eps = "0", .policy = "setf", .speed = "5/4"}, "1/4", "5", "1"},
        {{.eps = "1", .policy = "psjf", .speed = "3/2"}, "1/2", "3", "1"},
        {{.eps = "1", .policy = "min(remaining, elapsed + size/4)"}, "1", "2", "1"},
        {{.eps = "0", .policy = "pspjf", .error = "1/2,1", .speed = "2"}, "1", "3", "1"},
        {{.eps = "0", .policy = "sprpt", .error = "1,2", .speed = "2"}, "1", "1", "1"},
        {{.eps = "1/2", .policy = dropping, .error = "1,1", .speed = "2"}, "1", "1", "1"},
        {{.eps = "1/2", .policy = guided, .error = "1/2,1"}, "1", "2", "1"},
    };
    findings all = {0};
    for (size_t i = 0; i < COUNT(examples); i++) {
        findings found = run_example(examples[i], test_rounds(40));
        if (found.broke_step || found.broke_hypotheses || found.broke_invariant)
            fail_msg("%s at eps = %s broke: step %d, hypotheses %d, invariant %d", examples[i].model.policy,
                     examples[i].model.eps, found.broke_step, found.broke_hypotheses, found.broke_invariant);
        all.rising_alone += found.rising_alone;
        all.rising_together += found.rising_together;
        all.falling += found.falling;
        all.turns += found.turns;
        all.idle += found.idle;
    }
    assert_true(all.rising_alone > 0 && all.rising_together > 0 && all.falling > 0);
    assert_true(all.turns > 0 && all.idle > 0);
}

static findings run_with_constants_of_slf(const char *policy) {
    return run_example((example){{.eps = "1/2", .policy = policy}, "1", "2", "1"}, 40);
}

static void each_check_fails_on_a_policy_outside_the_theorem(void **state) {
    (void)state;
    findings too_high = run_with_constants_of_slf("scaled:11/10");
    assert_false(too_high.broke_step);
    assert_true(too_high.broke_hypotheses);
    assert_true(too_high.broke_invariant);

    findings too_low = run_with_constants_of_slf("scaled:1/2");
    assert_false(too_low.broke_step);
    assert_true(too_low.broke_hypotheses);

    findings in_tiers = run_with_constants_of_slf("known-first");
    assert_true(in_tiers.broke_step);
    assert_false(in_tiers.broke_hypotheses);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(runs_are_made_of_the_steps_of_the_proof),
                                       cmocka_unit_test(each_check_fails_on_a_policy_outside_the_theorem)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
