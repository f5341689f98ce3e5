/* The focus is the moment that a line marks in each panel, and that a close-up shows. */
#pragma once
#include "draw/picture/scene.h"

typedef struct {
    mpq_srcptr time;
    const char *name; /* Such as "first violation". */
    bool starts_tail; /* What comes before it then tells more than what follows. */
} focus;

/* It is an audit's target. Without one, it is the first of these to lie within the window: the first
 * violation, the start of a tail, the worst moment, and the window's own worst moment. */
focus focus_choose(const scene *scene, event_span window);

/* The events around the step that failed, or else around the focus. They are within the window and one busy
 * period of OPT, and few enough for their jobs to have tracks. A faster ALG may be idle for part of them. */
event_span focus_choose_close_up(const focus *self, const scene *scene, event_span window);
