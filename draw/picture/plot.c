/* Turns the events of a frame into staircases of bounded size, and draws those. */
#include "draw/picture/plot.h"
#include "base/memory.h"

#include <math.h>

enum { MOST_STAIRS = 300, COLUMN_WIDTH = 2, OVERSHOOT = 5, LEAST_TICK_GAP = 20 };

static bool breaks_claim(const timeline *timeline, const event *event) {
    if (!timeline_first_violation(timeline)) /* This saves exact arithmetic at each event. */
        return false;
    return !claim_allows(timeline->claim, event->alg, event->opt);
}

static stair stair_at(const frame *frame, size_t index) {
    const event *event = &frame->timeline->events[index];
    stair stair = {.x = frame_x(frame, event->time), .breaks_claim = breaks_claim(frame->timeline, event)};
    stair.values[CURVE_ALG] = event->alg;
    stair.values[CURVE_OPT] = event->opt;
    stair.values[CURVE_LIMIT] = claim_approximate_limit(frame->timeline->claim, event->opt);
    if (event->opt > 0)
        stair.values[CURVE_RATIO] = (double)event->alg / event->opt;
    return stair;
}

static void raise_to(stair *self, const stair *other) {
    for (curve curve = 0; curve < CURVES; curve++)
        self->values[curve] = fmax(self->values[curve], other->values[curve]);
    if (other->breaks_claim)
        self->breaks_claim = true;
}

/* Raises each column that the stair touches on its way to `end_x`. */
static void add_to_columns(plot *self, const stair *added, double end_x) {
    int left = self->frame->left;
    for (size_t column = (size_t)(added->x - left) / COLUMN_WIDTH; column < self->count; column++) {
        double x = (double)(left + column * COLUMN_WIDTH);
        if (x > end_x)
            return;
        self->stairs[column].x = x;
        raise_to(&self->stairs[column], added);
    }
}

void plot_init(plot *self, const frame *frame) {
    size_t gaps = frame->span.last - frame->span.first;
    size_t columns = (FRAME_RIGHT - frame->left) / COLUMN_WIDTH;
    *self = (plot){.frame = frame, .dense = gaps > MOST_STAIRS};
    self->count = self->dense ? columns : gaps;
    self->stairs = memory_new(self->count + 1, sizeof *self->stairs);
    stair current = stair_at(frame, frame->span.first);
    for (size_t i = 0; i < gaps; i++) {
        stair next = stair_at(frame, frame->span.first + i + 1);
        raise_to(&self->greatest, &current);
        if (self->dense)
            add_to_columns(self, &current, next.x);
        else
            self->stairs[i] = current;
        current = next;
    }
    self->stairs[self->count].x = FRAME_RIGHT;
}

void plot_clear(plot *self) { free(self->stairs); }

double plot_y(const plot *self, double value) {
    return self->base - fmin(self->height * value / self->top_value, self->height + OVERSHOOT);
}

/* The first stair after `first` at which the curve has another value, or else `count`. */
static size_t find_next_change(const plot *self, curve curve, size_t first) {
    size_t next = first + 1;
    while (next < self->count && self->stairs[next].values[curve] == self->stairs[first].values[curve])
        next++;
    return next;
}

/* Path data, from `start_y` at the left edge to the right edge. */
static void write_staircase(FILE *stream, const plot *self, curve curve, double start_y) {
    markup(stream, "M%f %f", self->stairs[0].x, start_y);
    size_t at = 0;
    while (at < self->count) {
        size_t next = find_next_change(self, curve, at);
        double value = self->stairs[at].values[curve];
        double y = plot_y(self, value);
        if (value > self->top_value)
            markup(stream, "V%fM%f %f", y, self->stairs[next].x, y);
        else
            markup(stream, "V%fH%f", y, self->stairs[next].x);
        at = next;
    }
}

static bool is_idle_before(const frame *frame) {
    return frame->span.first == 0 || frame->timeline->events[frame->span.first - 1].opt == 0;
}

static bool is_idle_after(const frame *frame) { return frame->timeline->events[frame->span.last].opt == 0; }

void plot_draw_curve(FILE *stream, const plot *self, curve curve, const char *style) {
    double start_y = self->base;
    if (!is_idle_before(self->frame))
        start_y = plot_y(self, self->stairs[0].values[curve]);
    svg_path(stream, style);
    write_staircase(stream, self, curve, start_y);
    if (is_idle_after(self->frame))
        markup(stream, "V%f", self->base);
    svg_path_end(stream);
}

static void shade_beneath(FILE *stream, const plot *self, curve curve) {
    svg_path(stream, FILL(PALE));
    write_staircase(stream, self, curve, self->base);
    markup(stream, "V%f", self->base);
    svg_path_end(stream);
}

static void draw_scale(FILE *stream, const plot *self, const char *name) {
    double left = self->frame->left;
    double tick = fmax(1, svg_tick_step(self->top_value, self->height / LEAST_TICK_GAP));
    for (int i = 0; i * tick <= self->top_value; i++) {
        double y = plot_y(self, i * tick);
        svg_line(stream, left, y, FRAME_RIGHT, y, STROKE(INK, 1) " opacity='.1'");
        svg_text(stream, left - 10, y + TEXT_DROP, END, label_count(i * tick).text);
    }
    double widest_tick = svg_text_width(label_count(self->top_value).text);
    svg_upright_text(stream, left - 24 - widest_tick, self->base - self->height / 2, name);
}

static void shade_violations(FILE *stream, const plot *self, curve curve) {
    svg_path(stream, BROKEN_STYLE);
    for (size_t i = 0; i < self->count; i++) {
        const stair *stair = &self->stairs[i];
        if (!stair->breaks_claim)
            continue;
        double y = plot_y(self, stair->values[curve]);
        svg_box(stream, stair->x, y, self->stairs[i + 1].x - stair->x, self->base - y);
    }
    svg_path_end(stream);
}

void plot_draw_background(FILE *stream, const plot *self, curve curve, const char *name) {
    shade_beneath(stream, self, curve);
    draw_scale(stream, self, name);
    shade_violations(stream, self, curve);
}
