/* An adversary that fixes each size only once the policy has worked on the job. docs/ratio.md has the
 * argument. It only proposes instances: the checker and the reference engine judge them. */
#pragma once
#include "sim/instance.h"
#include "sim/policy.h"

/* No number of a proposal is longer than this, so that it can be read again as input. */
enum { ADVERSARY_MOST_BITS = 6000 };

typedef struct adversary adversary;

/* A game of up to `rounds` rounds, of `width` jobs each. `policy` reads no predictions, and outlives it. */
adversary *adversary_new(const policy *policy, size_t width, size_t rounds);
void adversary_free(adversary *self);

/* Plays a round, and returns how many jobs the policy holds at its end. Returns 0 once the game is over: the
 * policy holds none, the rounds are spent, or the numbers would be too long. */
size_t adversary_play(adversary *self);

/* Gives the jobs of the first `rounds` rounds played, scaled to integers, and the time when they end. */
void adversary_propose(instance *jobs, mpq_ptr end, const adversary *self, size_t rounds);
