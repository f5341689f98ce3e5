/* One instance as an SVG picture, of bounded size whatever the number of jobs. docs/pictures.md explains it. */
#pragma once
#include "report/report.h"

typedef struct picture_subject {
    const claim *claim;
    const instance *jobs; /* sorted, and at least one */

    /* The rest may be NULL. A witness may have a tail. If that was simulated, this is the flow ratio with it;
     * otherwise the picture gives the tail's bound. */
    const tail *tail;
    const rational *simulated_ratio;

    /* An audit adds its target, the steps with their frozen jobs, as in the paper's Figure 1, and what broke. */
    const rational *target;
    const audit_steps *steps;
    const reported_lemma *failed_lemma;
} picture_subject;

typedef struct {
    const char *title;   /* users' text, or NULL */
    bool bare;           /* no title and no prose */
    mpq_srcptr from, to; /* a window, with from < to; or NULL */
} picture_view;

/* The policy's schedule above SRPT's; beneath them its ranks, both sides of the local claim, and the work
 * left at the marked moment. Many jobs get the counts throughout, and the rest in a close-up. False, with
 * nothing written, if no job is active in the window. */
bool picture_draw(FILE *stream, const picture_subject *subject, const picture_view *view, failure *failure);
