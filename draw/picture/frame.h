/* A frame is an interval of time, laid across the picture. Times stay exact until they are placed, so that a
 * close-up of a late moment loses nothing to rounding. */
#pragma once
#include "draw/picture/timeline.h"

/* Places across the picture. The jobs' sizes and predictions stand in columns to the left of the frame. */
enum { PICTURE_WIDTH = 760, MARGIN = 14, SIZES_END = 90, PREDICTIONS_END = 146, FRAME_RIGHT = 736 };

typedef struct {
    const timeline *timeline;
    event_span span;
    mpq_srcptr from, to;
    int left;        /* `from` stands here, and `to` at FRAME_RIGHT. */
    double *event_x; /* Where the axis is not to scale, it has each event's place. Otherwise it is NULL. */
} frame;

/* It starts to scale. */
void frame_init(frame *self, const timeline *timeline, event_span span);
void frame_clear(frame *self);

/* Gives up the scale if most events, or the first violation, would otherwise be too narrow to see. */
void frame_spread(frame *self);

static inline bool frame_is_to_scale(const frame *self) { return self->event_x == NULL; }

static inline double frame_width(const frame *self) { return FRAME_RIGHT - self->left; }

/* Both ends count. */
bool frame_holds(const frame *self, mpq_srcptr time);

/* A time outside the frame goes to its edge. */
double frame_x(const frame *self, mpq_srcptr time);
