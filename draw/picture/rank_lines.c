/* Turns each job's segments into the strokes of its line of ranks, and draws those. */
#include "draw/picture/rank_lines.h"
#include "draw/picture/svg.h"

#include <math.h>

static const char *const stroke_styles[STROKE_KINDS] = {
    [STROKE_JUMPS] = STROKE(GREY, 1) DOTTED,
    [STROKE_WAITS] = STROKE(GREY, 1),
    [STROKE_RUNS_UNKNOWN] = STROKE(SKY, 3.4),
    [STROKE_RUNS_KNOWN] = STROKE(BLUE, 2.4),
};

/* A stroke with no length counts as this long, so that one can divide by it. */
static const double LEAST_LENGTH = 1e-9;

double stroke_length(const stroke *self) {
    return hypot(self->to.x - self->from.x, self->to.y - self->from.y);
}

position stroke_along(const stroke *self, double distance) {
    double length = fmax(stroke_length(self), LEAST_LENGTH);
    return (position){self->from.x + (self->to.x - self->from.x) * distance / length,
                      self->from.y + (self->to.y - self->from.y) * distance / length};
}

static bool is_level(const stroke *self) { return self->from.y == self->to.y; }

static bool is_same_position(position a, position b) { return a.x == b.x && a.y == b.y; }

static void mark_cells_of_moment(rank_lines *self, const trace *trace) {
    int column = cell_index(frame_x(trace->frame, trace->moment));
    for (int row = 0; row < CELL_ROWS; row++)
        self->cells[column][row] |= CELL_HAS_MOMENT;
}

static void mark_cells_of_stroke(rank_lines *self, const stroke *marked) {
    double length = stroke_length(marked);
    for (int distance = 0; distance <= length; distance++) {
        position at = stroke_along(marked, distance);
        self->cells[cell_index(at.x)][cell_index(at.y)] |= CELL_HAS_TRACK(marked->track);
    }
}

/* A stroke takes in the next of its kind if it is too short to see, or if that goes on at its level. */
static bool can_take_in(const stroke *last, const stroke *next) {
    if (last->track != next->track || last->kind != next->kind)
        return false;
    if (stroke_length(last) < 1)
        return true;
    return last->from.y == next->from.y && is_level(next);
}

static void add_stroke(rank_lines *self, stroke next) {
    size_t count = self->strokes.count;
    if (count > 0 && can_take_in(&self->strokes.items[count - 1], &next)) {
        self->strokes.items[count - 1].to = next.to;
        return;
    }
    stroke *added = list_push(&self->strokes);
    *added = next;
}

static stroke_kind kind_of_segment(const job_segment *segment) {
    if (segment->share == 0)
        return STROKE_WAITS;
    return segment->known ? STROKE_RUNS_KNOWN : STROKE_RUNS_UNKNOWN;
}

static void add_line(rank_lines *self, const trace *trace, const rank_scale *scale, size_t track) {
    const job_segment_list *segments = &trace->segments[SIDE_ALG][track];
    double previous_y = 0;
    for (size_t i = 0; i < segments->count; i++) {
        const job_segment *segment = &segments->items[i];
        position from = {frame_x(trace->frame, segment->from),
                         rank_scale_y(scale, segment->known, segment->rank_from)};
        position to = {frame_x(trace->frame, segment->to),
                       rank_scale_y(scale, segment->known, segment->rank_to)};
        if (i > 0 && from.y != previous_y)
            add_stroke(self, (stroke){STROKE_JUMPS, track, {from.x, previous_y}, from});
        stroke next = {kind_of_segment(segment), track, from, to};
        add_stroke(self, next);
        mark_cells_of_stroke(self, &next);
        previous_y = to.y;
    }
}

void rank_lines_init(rank_lines *self, const trace *trace, const rank_scale *scale) {
    *self = (rank_lines){0};
    self->cells = memory_new(CELL_COLUMNS, sizeof *self->cells);
    mark_cells_of_moment(self, trace);
    for (size_t track = 0; track < trace->tracks.count; track++)
        add_line(self, trace, scale, track);
}

void rank_lines_clear(rank_lines *self) {
    free(self->strokes.items);
    free(self->cells);
}

/* Jobs at one rank have the same strokes, which are written once. */
static bool repeats_earlier_stroke(const rank_lines *self, const stroke *later) {
    for (const stroke *earlier = self->strokes.items; earlier < later; earlier++) {
        if (earlier->kind == later->kind && is_same_position(earlier->from, later->from) &&
            is_same_position(earlier->to, later->to))
            return true;
    }
    return false;
}

/* Path data. `previous` is the stroke before it in the path, or NULL. */
static void write_stroke(FILE *stream, const stroke *next, const stroke *previous, double top) {
    if (!previous || !is_same_position(previous->to, next->from))
        markup(stream, "M%f %f", next->from.x, top + next->from.y);
    if (is_level(next))
        markup(stream, "H%f", next->to.x);
    else
        markup(stream, "L%f %f", next->to.x, top + next->to.y);
}

static void draw_strokes_of_kind(FILE *stream, const rank_lines *self, stroke_kind kind, double top) {
    const stroke *previous = NULL;
    EACH (next, &self->strokes) {
        if (next->kind != kind || repeats_earlier_stroke(self, next))
            continue;
        if (!previous)
            svg_path(stream, stroke_styles[kind]);
        write_stroke(stream, next, previous, top);
        previous = next;
    }
    if (previous)
        svg_path_end(stream);
}

void rank_lines_draw(FILE *stream, const rank_lines *self, double top) {
    for (stroke_kind kind = 0; kind < STROKE_KINDS; kind++)
        draw_strokes_of_kind(stream, self, kind, top);
}
