/* A fact says of a linear form that it is above 0, or that it is at least 0. A list of facts describes a
 * cone: the set of all instances of which they are true. A fact gets into the list in one of three ways.
 *
 *   It is given: it is true of all instances that the proof must cover. cone.c lists these.
 *   It is a sum of earlier facts, each times a number of at least 0. That loses no instance.
 *   It is a split: "form > 0" is just assumed. That loses the instances with -form >= 0, so they are owed.
 *
 * When a cone is finished, the list goes back to the last split that is owed, and takes its other side. This
 * walks a binary tree depth first. So once nothing is owed, every instance has been in some cone. */
#pragma once
#include "referee/form.h"

typedef struct {
    job_form form; /* It is normalised. */
    bool strict;   /* It says form > 0, and not only form >= 0. */
    bool owed;     /* It is a split whose other side is still to be covered. */
} fact;

typedef struct {
    int jobs, width; /* Of the instances, and of all forms about them. */
    fact *list;
    size_t count;
    job_form difference; /* This is room for `facts_prove_less`. */
} cone_facts;

typedef enum { PROVED_NO, PROVED_YES, NOT_PROVED } proved_answer;

/* The list starts empty. */
void facts_init(cone_facts *self, int jobs, bool has_predictions);
void facts_clear(cone_facts *self);

/* Each adds a copy of the form. The caller vouches for a fact that is not a split. */
void facts_add_above_zero(cone_facts *self, const job_form *form);
void facts_add_at_least_zero(cone_facts *self, const job_form *form);
void facts_add_split(cone_facts *self, const job_form *form);

/* Moves on to the next cone. Returns false if nothing is owed, and the list is then empty. */
bool facts_take_other_side(cone_facts *self);

/* Answers whether a < b, if one answer is right for the whole cone and that takes no search. The certificate
 * must have derived each fact that is needed. With `ties_are_harmless`, a <= b is enough for a yes. */
proved_answer facts_prove_less(cone_facts *self, const job_form *a, const job_form *b,
                               bool ties_are_harmless);
