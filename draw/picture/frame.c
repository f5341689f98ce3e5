/* Says where each time stands across the picture. */
#include "draw/picture/frame.h"
#include "base/memory.h"

#include <assert.h>

enum { LEAST_VISIBLE_WIDTH = 3 };

/* Without the scale, an event stands between its true place and the one that even gaps would give it. */
static const double PART_TO_SCALE = 0.3;
static const double PART_EVEN = 0.7;

void frame_init(frame *self, const timeline *timeline, event_span span) {
    assert(span.first < span.last && span.last < timeline->event_count);
    int columns_end = timeline->instance->predicted ? PREDICTIONS_END : SIZES_END;
    *self = (frame){.timeline = timeline,
                    .span = span,
                    .from = timeline->events[span.first].time,
                    .to = timeline->events[span.last].time,
                    .left = columns_end + MARGIN};
}

void frame_clear(frame *self) { free(self->event_x); }

bool frame_holds(const frame *self, mpq_srcptr time) {
    return mpq_cmp(self->from, time) <= 0 && mpq_cmp(time, self->to) <= 0;
}

double frame_x(const frame *self, mpq_srcptr time) {
    if (mpq_cmp(time, self->from) <= 0)
        return self->left;
    if (mpq_cmp(time, self->to) >= 0)
        return FRAME_RIGHT;
    if (frame_is_to_scale(self))
        return self->left + frame_width(self) * part_of_the_way(time, self->from, self->to);

    const event *events = self->timeline->events;
    size_t before = timeline_find(self->timeline, time);
    double x_before = self->event_x[before - self->span.first];
    double x_after = self->event_x[before + 1 - self->span.first];
    double part = part_of_the_way(time, events[before].time, events[before + 1].time);
    return x_before + (x_after - x_before) * part;
}

/* A gap is the time from one event to the next. */
static bool is_too_crowded(const frame *self, const double *event_x, size_t gaps) {
    const event *events = self->timeline->events + self->span.first;
    mpq_srcptr violation = timeline_first_violation(self->timeline);
    size_t narrow = 0;
    for (size_t i = 0; i < gaps; i++) {
        if (event_x[i + 1] - event_x[i] >= LEAST_VISIBLE_WIDTH)
            continue;
        if (violation && mpq_equal(violation, events[i].time))
            return true;
        narrow++;
    }
    return 2 * narrow > gaps;
}

void frame_spread(frame *self) {
    size_t gaps = self->span.last - self->span.first;
    double *event_x = memory_new(gaps + 1, sizeof *event_x);
    for (size_t i = 0; i <= gaps; i++)
        event_x[i] = frame_x(self, self->timeline->events[self->span.first + i].time);
    if (!is_too_crowded(self, event_x, gaps)) {
        free(event_x);
        return;
    }
    for (size_t i = 0; i <= gaps; i++) {
        double even_x = self->left + frame_width(self) * (double)i / (double)gaps;
        event_x[i] = PART_TO_SCALE * event_x[i] + PART_EVEN * even_x;
    }
    self->event_x = event_x;
}
