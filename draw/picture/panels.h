/* The panels of a picture. A function that takes a `y` draws down from it, and returns where it ends. */
#pragma once
#include "draw/picture/excerpt.h"
#include "draw/picture/svg.h"

struct picture_subject;

/* A Gantt chart: the two schedules within a frame, one lane a job. */
void gantt_draw_keys(FILE *stream, const excerpt *excerpt, legend *legend);

/* The policy's schedule, or SRPT's. */
double gantt_draw(FILE *stream, const excerpt *excerpt, bool optimum, double y);

/* The steps of the paper's induction, from an audit report, over the policy's schedule. */
void gantt_draw_induction_keys(FILE *stream, legend *legend);

/* The schedule runs from `top` to `bottom`. Hatches its frozen jobs, puts an arrow for each of the `steps` in
 * `marks` beneath it, marks that of the `failed_lemma`, and returns where those end. */
double gantt_draw_induction(FILE *stream, const excerpt *excerpt, const struct picture_subject *marks, double top,
                            double bottom);

/* The rank of each job that has a lane, with a band for each tier. The excerpt is traced. */
double ranks_draw(FILE *stream, const excerpt *excerpt, double y);

/* The work that each side has left at the excerpt's moment, job by job. It is traced, and is sorted here. */
double work_draw(FILE *stream, excerpt *excerpt, double y);

enum { COUNTS_HEIGHT = 120 };

/* |ALG(t)| against K·|OPT(t)| + A, with the worst moment ringed and violations shaded. */
double counts_draw(FILE *stream, const frame *frame, double y);

/* |ALG(t)| / |OPT(t)| against K, which the counts of a long trace hide. */
double counts_draw_ratio(FILE *stream, const frame *frame, double y);
