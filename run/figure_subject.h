/* Chooses the instance that --svg draws for a report, with its title and what is marked on it. */
#pragma once
#include "draw/picture/markup.h"
#include "draw/picture/picture.h"
#include "report/overview/worst_witness.h"
#include "run/request.h"

typedef struct {
    picture_subject shown; /* there is nothing to draw while it has no jobs */
    label title;           /* may be empty */

    /* These hold what `shown` points to, where neither the request nor the report does. */
    worst_witness worst;
    rational *worst_moment;
    audit_steps steps;
} figure_subject;

void figure_subject_init(figure_subject *self);
void figure_subject_clear(figure_subject *self);

/* The jobs that `check` or `audit` examined; or else the report's counterexample, its failed lemma, the
 * witness of its lower bound, or its worst witness. The request and the report must outlive the subject. */
bool figure_subject_choose(figure_subject *self, request *request, const report *report);
