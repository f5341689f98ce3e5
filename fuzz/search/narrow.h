/* The reference engine (sim/engine.h) on checked machine rationals: exact, and quick for any policy. */
#pragma once
#include "fuzz/search/candidate.h"
#include "verify/outcome.h"

typedef struct narrow narrow;

narrow *narrow_new(const claim *claim);
void narrow_free(narrow *self);

/* Gives what `outcome_of_reference` would. False where a number does not fit. */
bool narrow_run(narrow *self, outcome *outcome, const candidate *candidate);
