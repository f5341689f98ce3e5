/* One instance as an SVG picture, of bounded size whatever the number of jobs. docs/pictures.md explains it.
 */
#pragma once
#include "draw/picture/subject.h"

typedef struct {
    const char *title;   /* It is users' text, or NULL. */
    bool bare;           /* A bare picture has no title and no prose. */
    mpq_srcptr from, to; /* These are the ends of a window, with from < to, or both NULL. */
} picture_view;

/* Draws the policy's schedule above SRPT's, and beneath them its ranks, both sides of the local claim, and
 * the work left at the marked moment. Many jobs get the counts throughout, and the rest in a close-up.
 * Returns false, with nothing written, if no job is active in the window. */
bool picture_draw(FILE *stream, const picture_subject *subject, const picture_view *view, failure *failure);
