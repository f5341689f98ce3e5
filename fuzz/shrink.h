/* Makes a counterexample small: fewest jobs first, then smallest integers. The code is in fuzz/shrink/. */
#pragma once
#include "verify/confirm.h"

/* `smallest` is initialised and is not `found`. It becomes an instance of integers that breaks the same
 * part of `claim`, confirmed by the reference engine; or none, if `found` is none, or its monitor stops the
 * work. It stays in the claim's model. A head gets a new tail in round numbers, unless it comes to need none.
 * The result depends on the arguments alone. The work is bounded: a few seconds, or a fixed multiple of one
 * run on `found`. */
void shrink(counterexample *smallest, const counterexample *found, const claim *claim);

/* Takes only the greedy steps, until about `effort` jobs have been run. By the checker, `jobs` violates that
 * measure of `claim` both before and after. Nothing is confirmed. */
void shrink_quickly(instance *jobs, const claim *claim, measure violated, uint64_t effort);
