/* An instance that breaks a claim. None is shown before the reference engine has confirmed it. */
#pragma once
#include "verify/outcome.h"
#include "verify/verdict.h"

typedef struct {
    breach breach; /* BROKE_NOTHING while there is none */
    instance instance;
    outcome outcome; /* of `instance`, by the reference engine */
} counterexample;

void counterexample_init(counterexample *counterexample);
void counterexample_clear(counterexample *counterexample);

/* Judges the outcome that some engine gave for `instance`: holds, violated or mismatch.
 * A local violation is cut to its busy period, up to the first violation; no time is shifted.
 * If SLF still has over 1,000 jobs then, it loses more of them first. */
verdict counterexample_confirm(counterexample *found, const claim *claim, const instance *instance,
                               const outcome *claimed, failure *mismatch);
