/* The steps of the paper's induction, over the Gantt chart of the policy, as in the paper's Figure 1. */
#pragma once
#include "draw/picture/gantt.h"
#include "report/results/audit.h"

void steps_draw_keys(FILE *stream, legend *legend);

/* The chart runs from `top` to `bottom`. This hatches its frozen jobs, puts an arrow for each step beneath
 * it, boxes the place where a lemma failed, and returns where all that ends. `steps` and `failed` may be
 * NULL. */
double steps_draw(FILE *stream, const trace *trace, const audit_steps *steps, const reported_lemma *failed,
                  double top, double bottom);
