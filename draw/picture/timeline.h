/* All that happens on one instance, exactly, and where each time stands in a picture. */
#pragma once
#include "draw/picture/markup.h"
#include "verify/claim.h"

typedef struct {
    const claim *claim;
    const instance *instance;
    const char *name; /* "SLF", or "ALG" for any other policy */
    outcome outcome;
    mpq_ptr release;
    schedule alg, opt;
    event *events;
    size_t event_count;
    event worst; /* the fullest moment with the worst ratio */
} timeline;

/* `claim` and `instance` must outlive it. */
void timeline_init(timeline *self, const claim *claim, const instance *instance);
void timeline_clear(timeline *timeline);

/* The last event at or before `time`; the first if there is none. */
size_t timeline_find(const timeline *timeline, mpq_srcptr time);

/* Makes `time`, which must outlive the timeline, an event at which nothing changes, unless it is one. */
size_t timeline_insert(timeline *timeline, mpq_srcptr time);

/* Of the events from `first` to before `last`: the worst ratio, then the most jobs, then the earliest. */
event timeline_worst(const timeline *timeline, size_t first, size_t last);

/* The right side of the local claim, such as "2·|OPT(t)| + 1". */
label timeline_limit(const timeline *timeline);

/* `label_brief` of a number. */
label label_number(const char *name, mpq_srcptr value);

/* 0 at `from`, and 1 at `to`, which is another number. */
double part_of_the_way(mpq_srcptr value, mpq_srcptr from, mpq_srcptr to);

enum { PICTURE_WIDTH = 760, MARGIN = 14, SIZES_END = 90, PREDICTIONS_END = 146, FRAME_RIGHT = 736 };

/* A stretch of time laid across the picture. Times stay exact until they are placed, so that a close-up of a
 * late moment loses nothing to rounding. */
typedef struct {
    const timeline *timeline;
    size_t first, last; /* the events at its two ends */
    mpq_srcptr from, to;
    int left;      /* where `from` stands, after the columns that describe the jobs */
    double *knots; /* where each event stands, if the axis is not to scale; otherwise NULL */
} frame;

void frame_init(frame *self, const timeline *timeline, size_t first, size_t last);
void frame_clear(frame *frame);

/* Gives up the scale if most events, or the first violation, would otherwise be too narrow to see. */
void frame_spread(frame *frame);

bool frame_holds(const frame *frame, mpq_srcptr time);

/* A time outside the frame goes to its edge. */
double frame_x(const frame *frame, mpq_srcptr time);

/* Takes FRAME_AXIS_HEIGHT below `y`. */
enum { FRAME_AXIS_HEIGHT = 40 };
void frame_draw_axis(FILE *stream, const frame *frame, double y);
