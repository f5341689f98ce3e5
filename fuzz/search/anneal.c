#include "fuzz/search/anneal.h"

#include <math.h>

/* The heat falls by e to this power, from the first step to the last. */
#define COOLING 6.0

static double score_of(annealer *self, const candidate *candidate) {
    estimate_run(self->mutator.estimate, candidate, candidate->jobs);
    return estimate_score(self->mutator.estimate, self->aim);
}

void anneal_start(annealer *self, size_t steps, double heat) {
    candidate_refine(&self->current);
    candidate_copy(&self->best, &self->current);
    self->best_score = self->score = score_of(self, &self->current);
    self->steps_left = steps;
    self->heat = heat;
    self->cooling = 1 / (1 + COOLING / (double)steps);
}

/* Roughly exponential, with a mean of 1.5. */
static double allowance(dice *dice) {
    uint32_t word = dice_word(dice);
    return __builtin_ctz(word | 1 << 16) + word * 0x1p-32;
}

bool anneal_step(annealer *self) {
    self->steps_left--;
    self->heat *= self->cooling;
    candidate_copy(&self->trial, &self->current);
    mutate(&self->mutator, &self->trial);
    if (self->trial.jobs < self->aim.alg && self->trial.jobs < self->current.jobs)
        return false;
    double score = score_of(self, &self->trial);
    if (!(score >= self->score - fabs(self->score) * self->heat * allowance(self->mutator.dice)))
        return false;
    candidate_copy(&self->current, &self->trial);
    self->score = score;
    if (score <= self->best_score)
        return false;
    candidate_copy(&self->best, &self->trial);
    self->best_score = score;
    return true;
}
