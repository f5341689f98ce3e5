/* What a picture is of. */
#pragma once
#include "report/results/audit.h"
#include "verify/tail.h"

typedef struct {
    const claim *claim;
    const instance *jobs; /* They are sorted, and there is at least one. */

    /* The rest may be NULL. A witness may have a tail. If that was simulated, this is the flow ratio with it;
     * otherwise the picture gives the tail's bound. */
    const tail *tail;
    const rational *simulated_ratio;

    /* An audit adds its target, the steps with their frozen jobs, as in the paper's Figure 1, and what broke.
     */
    const rational *target;
    const audit_steps *steps;
    const reported_lemma *failed_lemma;
} picture_subject;
