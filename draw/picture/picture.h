/* One instance as an SVG picture, of bounded size whatever the number of jobs. docs/pictures.md explains it.
 * `instance` is sorted, and has at least one job. `title` is users' text, or NULL. */
#pragma once
#include "report/values.h"

typedef struct {
    const char *title;
    bool bare;           /* no title and no prose */
    mpq_srcptr from, to; /* a window, with from < to; or NULL */
} picture_view;

/* The policy's schedule above SRPT's; beneath them its ranks, both sides of the local claim, and the work
 * left at the marked moment. Many jobs get the counts throughout, and the rest in a close-up. `marks` may be
 * NULL. Of an audit's report, it adds the target `at`, the `steps` with their frozen jobs, as in the paper's
 * Figure 1, and the `failed_lemma`. Of a witness, it adds the `tail`. False, with nothing written, if no job
 * is active in the window. */
bool picture_draw(FILE *stream, const claim *claim, const instance *instance, const json_t *marks,
                  const picture_view *view, failure *failure);

/* The whole of it. */
void picture_audit(FILE *stream, const claim *claim, const instance *instance, const json_t *marks,
                   const char *title);
