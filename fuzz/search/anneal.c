/* The schedule of temperatures, and the rule that accepts a step. */
#include "fuzz/search/anneal.h"

#include <math.h>

/* The temperature falls by e to this power, from the first step to the last. */
#define COOLING 6.0

static double score_of(annealer *self, const candidate *candidate) {
    estimate_run(self->mutator.estimate, candidate, candidate->jobs);
    return estimate_score(self->mutator.estimate, self->aim);
}

void anneal_start(annealer *self, size_t steps, double temperature) {
    candidate_refine(&self->current);
    candidate_fit(&self->current, self->mutator.estimate->claim);
    candidate_copy(&self->best, &self->current);
    self->score = score_of(self, &self->current);
    self->best_score = self->score;
    self->steps_left = steps;
    self->temperature = temperature;
    self->cooling = 1 / (1 + COOLING / (double)steps);
}

/* Roughly exponential, with a mean of 1.5, but with no call of libm: a geometric count plus a fraction. */
static double draw_exponential(rng *rng) {
    enum { MOST_ZEROS = 16 };
    uint32_t word = rng_word(rng);
    int trailing_zeros = __builtin_ctz(word | (1 << MOST_ZEROS));
    return trailing_zeros + word * 0x1p-32;
}

static bool accepts(annealer *self, double score) {
    double allowed_loss = fabs(self->score) * self->temperature * draw_exponential(self->mutator.rng);
    return score >= self->score - allowed_loss;
}

bool anneal_step(annealer *self) {
    self->steps_left--;
    self->temperature *= self->cooling;
    candidate_copy(&self->trial, &self->current);
    mutate(&self->mutator, &self->trial);
    bool lost_a_needed_job = self->trial.jobs < self->current.jobs && self->trial.jobs < self->aim.alg;
    if (lost_a_needed_job)
        return false;
    double score = score_of(self, &self->trial);
    if (!accepts(self, score))
        return false;
    candidate_copy(&self->current, &self->trial);
    self->score = score;
    if (score <= self->best_score)
        return false;
    candidate_copy(&self->best, &self->trial);
    self->best_score = score;
    return true;
}
