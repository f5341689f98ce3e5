/* Stacks the panels that show an interval of time in detail, and marks the focus and the tail on each. */
#include "draw/picture/panels.h"
#include "draw/picture/axis.h"
#include "draw/picture/counts.h"
#include "draw/picture/gantt.h"
#include "draw/picture/ranks.h"
#include "draw/picture/steps.h"
#include "draw/picture/work.h"

#include <math.h>

enum { ABOVE_THE_KEYS = 22, ABOVE_BARE_KEYS = 8, BELOW_THE_KEYS = 26, PANEL_GAP = 4, ABOVE_THE_COUNTS = 10 };

/* So much of the top of a panel is its heading, which is left unmarked. */
enum { GANTT_UNMARKED = 24, RANKS_UNMARKED = 32, COUNTS_UNMARKED = 26 };

typedef struct {
    canvas *canvas;
    const scene *scene;
    const focus *focus;
    frame frame;
    trace trace;
} panels;

static bool shows_induction(const picture_subject *subject) {
    if (subject->failed_lemma)
        return true;
    return subject->steps && subject->steps->steps.count > 0;
}

static bool reaches_tail(const panels *self) {
    const tail *tail = self->scene->tail;
    return tail && mpq_cmp(tail->start, self->frame.to) < 0;
}

/* Marks the panel that was just drawn, from `top` down. A band shows where a tail would change what is drawn,
 * and a line shows the focus. */
static void mark_panel(const panels *self, double top) {
    FILE *stream = self->canvas->stream;
    double bottom = self->canvas->y;
    if (bottom <= top)
        return;
    if (reaches_tail(self)) {
        double x = frame_x(&self->frame, self->scene->tail->start);
        svg_rectangle(stream, x, top, FRAME_RIGHT - x, bottom - top, FILL(ORANGE) " fill-opacity='.16'");
    }
    if (frame_holds(&self->frame, self->focus->time)) {
        double x = frame_x(&self->frame, self->focus->time);
        svg_line(stream, x, top, x, bottom, STROKE(RED, 1));
    }
}

static void name_focus(const panels *self, double y) {
    const focus *focus = self->focus;
    if (!frame_holds(&self->frame, focus->time))
        return;
    label text = label_format("%s, %s", focus->name, label_number("t", focus->time).text);
    double half_width = svg_text_width(text.text) / 2;
    double x = frame_x(&self->frame, focus->time);
    x = fmax(x, self->frame.left + half_width);
    x = fmin(x, PICTURE_WIDTH - MARGIN - half_width);
    svg_text(self->canvas->stream, x, y, MIDDLE FILL(RED), text.text);
}

static void draw_keys(const panels *self) {
    canvas *canvas = self->canvas;
    legend legend = {.left = MARGIN, .right = PICTURE_WIDTH - MARGIN, .x = MARGIN, .y = canvas->y};
    legend.y += canvas->bare ? ABOVE_BARE_KEYS : ABOVE_THE_KEYS;
    gantt_draw_keys(canvas->stream, &self->trace, &legend);
    if (reaches_tail(self))
        svg_key(canvas->stream, &legend, BLOCK, FILL(ORANGE) " fill-opacity='.25'", "tail, not drawn");
    if (shows_induction(self->scene->subject))
        steps_draw_keys(canvas->stream, &legend);
    canvas->y = legend.y + BELOW_THE_KEYS;
}

static void draw_alg_schedule(const panels *self) {
    canvas *canvas = self->canvas;
    const picture_subject *subject = self->scene->subject;
    double top = canvas->y;
    canvas->y = gantt_draw(canvas->stream, &self->trace, SIDE_ALG, top);
    name_focus(self, top + 2);
    if (shows_induction(subject))
        canvas->y =
            steps_draw(canvas->stream, &self->trace, subject->steps, subject->failed_lemma, top, canvas->y);
    mark_panel(self, top + GANTT_UNMARKED);
}

static void draw_opt_schedule(const panels *self) {
    canvas *canvas = self->canvas;
    double top = canvas->y + PANEL_GAP;
    canvas->y = gantt_draw(canvas->stream, &self->trace, SIDE_OPT, top);
    mark_panel(self, top + GANTT_UNMARKED);
}

static void draw_ranks(const panels *self) {
    canvas *canvas = self->canvas;
    double top = canvas->y + PANEL_GAP;
    canvas->y = ranks_draw(canvas->stream, &self->trace, top);
    mark_panel(self, top + RANKS_UNMARKED);
}

static void draw_counts(const panels *self) {
    canvas *canvas = self->canvas;
    double top = canvas->y + ABOVE_THE_COUNTS;
    canvas->y = counts_draw(canvas->stream, &self->frame, top);
    mark_panel(self, top + COUNTS_UNMARKED);
}

void panels_draw(canvas *canvas, const scene *scene, const focus *focus, event_span span) {
    panels self = {.canvas = canvas, .scene = scene, .focus = focus};
    frame_init(&self.frame, &scene->timeline, span);
    frame_spread(&self.frame);
    trace_init(&self.trace, &self.frame, focus->time);

    if (!self.trace.complete)
        prose_write_line(canvas, FILL(GREY),
                         "It would take too long to show who runs when in this busy period.");
    draw_keys(&self);
    draw_alg_schedule(&self);
    draw_opt_schedule(&self);
    if (self.trace.complete)
        draw_ranks(&self);
    draw_counts(&self);
    canvas->y = axis_draw(canvas->stream, &self.frame, canvas->y);
    if (self.trace.complete && frame_holds(&self.frame, focus->time))
        canvas->y = work_draw(canvas->stream, &self.trace, canvas->y);

    trace_clear(&self.trace);
    frame_clear(&self.frame);
}
