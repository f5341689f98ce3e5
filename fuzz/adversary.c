/* Plays the adversary's game on the reference engine. A round releases `width` jobs of size x, lets the
 * policy work until one has almost completed, and then shrinks each to its elapsed work plus a little. */
#include "fuzz/adversary.h"
#include "referee/engine.h"

struct adversary {
    engine engine;
    size_t width, rounds, played;
    mpq_t x;      /* no job of this round is larger */
    mpq_t spared; /* the part of x that each is left with: eps, or 1 / width if that is more */
    mpz_t scale;  /* a common denominator of all times and sizes so far */
    mpq_ptr ends; /* by round */
};

adversary *adversary_new(const policy *policy, size_t width, size_t rounds) {
    assert(!policy->predicts && width > 0 && rounds > 0);
    adversary *self = memory_new(1, sizeof *self);
    *self = (adversary){.width = width, .rounds = rounds, .ends = exact_array_new(rounds)};
    engine_init(&self->engine, policy, width * rounds, NULL);
    mpq_inits(self->x, self->spared, NULL);
    mpz_init_set_ui(self->scale, 1);
    mpq_set_ui(self->x, 1, 1);
    mpq_set_ui(self->spared, 1, width);
    if (mpq_cmp(self->spared, policy->eps) < 0)
        mpq_set(self->spared, policy->eps);
    return self;
}

void adversary_free(adversary *self) {
    engine_clear(&self->engine);
    mpq_clears(self->x, self->spared, NULL);
    mpz_clear(self->scale);
    exact_array_free(self->ends, self->rounds);
    free(self);
}

static engine_job *current_round(const adversary *self) {
    return self->engine.jobs + self->engine.count - self->width;
}

/* Ends the step no later than when a job of this round has had `enough` work. True if one then has. */
static bool shorten_step_to_work(adversary *self, mpq_srcptr enough) {
    engine *engine = &self->engine;
    bool reached = false;
    for (size_t i = 0; i < engine->served_count; i++) {
        const engine_job *job = &engine->jobs[engine->served[i]];
        if (job < current_round(self))
            continue;
        mpq_sub(&engine->scratch, enough, &job->elapsed);
        mpq_div(&engine->scratch, &engine->scratch, &job->rate);
        if (mpq_cmp(&engine->scratch, &engine->length) <= 0)
            reached = true;
        engine_shorten_step(engine);
    }
    return reached;
}

/* Runs until `deadline` or, unless `enough` is NULL, until a job of this round has had that much work. */
static void run_policy(adversary *self, mpq_srcptr deadline, mpq_srcptr enough) {
    engine *engine = &self->engine;
    bool reached = enough != NULL && mpq_sgn(enough) == 0;
    while (!reached && engine->active_count > 0 && mpq_cmp(&engine->now, deadline) < 0) {
        engine_choose(engine);
        engine_find_length(engine);
        mpq_sub(&engine->scratch, deadline, &engine->now);
        engine_shorten_step(engine);
        if (enough != NULL)
            reached = shorten_step_to_work(self, enough);
        engine_serve(engine);
    }
}

/* A round lasts at most width * x, and the next must be too short for any job that is left to complete. */
static void choose_x(adversary *self) {
    const engine *engine = &self->engine;
    SCOPED(mpq_t, most);
    for (size_t i = 0; i < engine->active_count; i++) {
        const engine_job *job = &engine->jobs[engine->active[i]];
        mpq_sub(most, &job->size, &job->elapsed);
        mpz_mul_ui(mpq_denref(most), mpq_denref(most), 2 * self->width);
        mpq_canonicalize(most);
        while (mpq_cmp(self->x, most) > 0)
            mpq_div_2exp(self->x, self->x, 1);
    }
}

static void release_round(adversary *self) {
    engine *engine = &self->engine;
    engine->count += self->width;
    engine_job *round = current_round(self);
    for (engine_job *job = round; job < round + self->width; job++) {
        mpq_set(&job->release, &engine->now);
        mpq_set(&job->size, self->x);
        engine_admit_next(engine);
    }
}

/* Runs until some job of the round has only `left` to go, or for as long as OPT would need for all of them.
 */
static void run_until_one_is_nearly_done(adversary *self, mpq_srcptr left) {
    SCOPED(mpq_t, enough, deadline);
    mpq_sub(enough, self->x, left);
    mpq_set_ui(deadline, self->width, 1);
    mpq_mul(deadline, deadline, self->x);
    mpq_add(deadline, deadline, &current_round(self)->release);
    run_policy(self, deadline, enough);
}

/* Leaves each job of the round with `left` to go. A job that has become known keeps the size x, and the
 * policy has not seen the size of any other, so it would have done the same. */
static void fix_sizes(adversary *self, mpq_srcptr left) {
    engine_job *round = current_round(self);
    for (engine_job *job = round; job < round + self->width; job++) {
        mpq_add(&job->size, &job->elapsed, left);
        mpz_lcm(self->scale, self->scale, mpq_denref(&job->size));
    }
}

/* Runs until OPT could have completed all jobs of the round but the largest. */
static void run_to_end_of_round(adversary *self) {
    const engine_job *round = current_round(self);
    const engine_job *largest = round;
    SCOPED(mpq_t, end);
    mpq_set(end, &round->release);
    for (const engine_job *job = round; job < round + self->width; job++) {
        mpq_add(end, end, &job->size);
        if (mpq_cmp(&job->size, &largest->size) > 0)
            largest = job;
    }
    mpq_sub(end, end, &largest->size);
    run_policy(self, end, NULL);
}

/* The game lasts less than 2 * width, so no number of a proposal is above that many units. */
static bool numbers_are_too_long(const adversary *self) {
    SCOPED(mpz_t, largest);
    mpz_mul_ui(largest, self->scale, 2 * self->width);
    return mpz_sizeinbase(largest, 2) > ADVERSARY_MOST_BITS;
}

size_t adversary_play(adversary *self) {
    const engine *engine = &self->engine;
    if (self->played == self->rounds)
        return 0;
    if (self->played > 0 && engine->active_count == 0)
        return 0;
    choose_x(self);
    release_round(self);
    SCOPED(mpq_t, left);
    mpq_mul(left, self->spared, self->x);
    run_until_one_is_nearly_done(self, left);
    fix_sizes(self, left);
    run_to_end_of_round(self);
    mpq_set(self->ends + self->played, &engine->now);
    self->played++;
    mpz_lcm(self->scale, self->scale, mpq_denref(&engine->now));
    return numbers_are_too_long(self) ? 0 : engine->active_count;
}

void adversary_propose(instance *jobs, mpq_ptr end, const adversary *self, size_t rounds) {
    assert(rounds > 0 && rounds <= self->played);
    const engine_job *played = self->engine.jobs;
    size_t count = rounds * self->width;
    mpq_srcptr last_end = self->ends + rounds - 1;
    SCOPED(mpz_t, scale, release, size);
    mpz_set(scale, mpq_denref(last_end));
    for (size_t j = 0; j < count; j++) {
        mpz_lcm(scale, scale, mpq_denref(&played[j].release));
        mpz_lcm(scale, scale, mpq_denref(&played[j].size));
    }
    instance_reset(jobs);
    for (size_t j = 0; j < count; j++) {
        time_to_ticks(release, &played[j].release, scale);
        time_to_ticks(size, &played[j].size, scale);
        instance_add_wide_ticks(jobs, release, size);
    }
    mpq_set_z(end, scale);
    mpq_mul(end, end, last_end);
}
