/* Shrinking by local search, for where no single step leaves a counterexample standing. */
#pragma once
#include "verify/outcome.h"

/* `instance` has the given breach of `claim`, and has it afterwards, perhaps with fewer jobs or smaller whole
 * numbers. Takes a fraction of a second, and the same course everywhere. Leaves a large instance alone. */
void leap(instance *instance, const claim *claim, breach breach);
