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
    assert(!policy->predicts && width && rounds);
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

/* Until `deadline` or, unless `enough` is NULL, until a job of this round has had that much work. */
static void run_policy(adversary *self, mpq_srcptr deadline, mpq_srcptr enough) {
    engine *engine = &self->engine;
    bool reached = enough && !mpq_sgn(enough);
    while (!reached && engine->active_count && mpq_cmp(&engine->now, deadline) < 0) {
        size_t first = engine->count - self->width;
        engine_choose(engine), engine_find_length(engine);
        mpq_sub(&engine->scratch, deadline, &engine->now);
        engine_shorten_step(engine);
        for (size_t i = 0; enough && i < engine->served_count; i++) {
            const engine_job *job = &engine->jobs[engine->served[i]];
            if (engine->served[i] < first)
                continue;
            mpq_sub(&engine->scratch, enough, &job->elapsed);
            mpq_div(&engine->scratch, &engine->scratch, &job->rate);
            reached |= mpq_cmp(&engine->scratch, &engine->length) <= 0;
            engine_shorten_step(engine);
        }
        engine_serve(engine);
    }
}

/* A job that has become known keeps the size x, and the policy has not seen the size of any other. So it
 * would have done the same. Adds to `time` the work on all jobs but the largest. */
static void fix_sizes(adversary *self, engine_job *round, mpq_srcptr left, mpq_ptr time) {
    const engine_job *largest = round;
    for (engine_job *job = round; job < round + self->width; job++) {
        mpq_add(&job->size, &job->elapsed, left);
        mpq_add(time, time, &job->size);
        mpz_lcm(self->scale, self->scale, mpq_denref(&job->size));
        if (mpq_cmp(&job->size, &largest->size) > 0)
            largest = job;
    }
    mpq_sub(time, time, &largest->size);
}

/* A round lasts at most width * x, and the next must be too short for any job that is left to complete. */
static void halve_x(adversary *self) {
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

size_t adversary_play(adversary *self) {
    engine *engine = &self->engine;
    if (self->played == self->rounds || (self->played && !engine->active_count))
        return 0;
    halve_x(self);
    engine_job *round = engine->jobs + engine->count;
    engine->count += self->width;
    for (engine_job *job = round; job < round + self->width; job++) {
        mpq_set(&job->release, &engine->now), mpq_set(&job->size, self->x);
        engine_admit_next(engine);
    }
    SCOPED(mpq_t, left, enough, time);
    mpq_mul(left, self->spared, self->x);
    mpq_sub(enough, self->x, left);
    mpq_set_ui(time, self->width, 1);
    mpq_mul(time, time, self->x);
    mpq_add(time, time, &round->release);
    run_policy(self, time, enough);
    mpq_set(time, &round->release);
    fix_sizes(self, round, left, time);
    run_policy(self, time, NULL);
    mpq_set(self->ends + self->played++, &engine->now);
    mpz_lcm(self->scale, self->scale, mpq_denref(&engine->now));
    /* The whole game lasts less than 2 * width. */
    mpz_mul_ui(mpq_numref(time), self->scale, 2 * self->width);
    return mpz_sizeinbase(mpq_numref(time), 2) <= ADVERSARY_MOST_BITS ? engine->active_count : 0;
}

void adversary_propose(instance *jobs, mpq_ptr end, const adversary *self, size_t rounds) {
    assert(rounds && rounds <= self->played);
    const engine_job *first = self->engine.jobs, *last = first + rounds * self->width;
    SCOPED(mpz_t, scale, release, size);
    mpz_set(scale, mpq_denref(self->ends + rounds - 1));
    for (const engine_job *job = first; job < last; job++)
        mpz_lcm(scale, scale, mpq_denref(&job->release)), mpz_lcm(scale, scale, mpq_denref(&job->size));
    instance_reset(jobs);
    for (const engine_job *job = first; job < last; job++) {
        time_to_ticks(release, &job->release, scale), time_to_ticks(size, &job->size, scale);
        instance_add_wide_ticks(jobs, release, size);
    }
    mpq_set_z(end, scale);
    mpq_mul(end, end, self->ends + rounds - 1);
}
