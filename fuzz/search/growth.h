/* How a lower bound on the competitive ratio grows with the jobs, from what a search found. */
#pragma once
#include "fuzz/search/search.h"

/* A head, and its tail if it has one. */
typedef struct {
    instance instance;
    tail tail;
    mpq_t ratio; /* by the reference engine; with a tail, the true ratio is at least this */
} growth_row;

void growth_row_init(growth_row *self);
void growth_row_clear(growth_row *self);

/* Fills in the ratio. False, with the cause, if the jobs or the tail do not suit the model. */
bool growth_row_measure(growth_row *self, const claim *model, failure *failure);

/* Hands over confirmed rows, each with more jobs and a greater ratio than the last. Up to 8 jobs these are
 * all that the search has, and after that a few to each doubling, up to its best. The search's plan must have
 * `by_jobs`. False on a mismatch. */
bool growth_list(search *search, void (*take)(void *context, const growth_row *row), void *context,
                 failure *mismatch);
