/* Draws a Gantt chart: when each job arrives, waits, runs, becomes known and finishes. */
#include "draw/picture/gantt.h"

#include <math.h>

#define WAITING_STYLE STROKE(SILVER, 1)
#define ACTIVE_STYLE STROKE(SILVER, 4)

enum { HEADING_HEIGHT = 26, HEADING_RAISE = 6, LONGEST_VALUE = 7 };
enum { TALL_TRACK = 24, MEDIUM_TRACK = 18, LOW_TRACK = 13, LOWEST_TRACK = 11 };

/* From so many jobs on, their numbers need a wider column, and then a smaller font. */
enum { MANY_JOBS = 1000, VERY_MANY_JOBS = 100000 };

static const double THINNEST_BAR = 2.6;

typedef struct {
    FILE *stream;
    const trace *trace;
    const frame *frame;
    const timeline *timeline;
    side side;
    double top, track_height;
} gantt_chart;

double gantt_track_height(const trace *trace) {
    size_t tracks = trace->tracks.count;
    if (tracks <= FEW_TRACKS)
        return TALL_TRACK;
    if (tracks <= SEVERAL_TRACKS)
        return MEDIUM_TRACK;
    if (tracks <= COMFORTABLE_TRACKS)
        return LOW_TRACK;
    return LOWEST_TRACK;
}

double gantt_track_y(const trace *trace, size_t track, double top) {
    return top + HEADING_HEIGHT + gantt_track_height(trace) * ((double)track + 0.5);
}

static double track_y(const gantt_chart *self, size_t track) {
    return gantt_track_y(self->trace, track, self->top);
}

static double heading_y(const gantt_chart *self) { return self->top + HEADING_HEIGHT - HEADING_RAISE; }

static bool jobs_become_known(const trace *trace) {
    return policy_has_kind(&trace->frame->timeline->claim->policy, KNOWN);
}

void gantt_draw_keys(FILE *stream, const trace *trace, legend *legend) {
    svg_key(stream, legend, ARROWHEAD, FILL(INK), "arrives");
    if (trace->complete && jobs_become_known(trace))
        svg_key(stream, legend, DIAMOND, HOLLOW(INK), "becomes known");
    svg_key(stream, legend, BAR, FILL(INK), "finishes");
    if (!trace->complete) {
        svg_key(stream, legend, DASH, ACTIVE_STYLE, "is active");
        return;
    }
    svg_key(stream, legend, DASH, WAITING_STYLE, "waits");
    svg_end_line_of_keys(legend);
    if (jobs_become_known(trace)) {
        svg_key(stream, legend, BLOCK, FILL(SKY), "runs, unknown");
        svg_key(stream, legend, BLOCK, FILL(BLUE), "runs, known");
    } else {
        svg_key(stream, legend, BLOCK, FILL(SKY), "runs");
    }
    svg_key(stream, legend, SLAT, FILL(SKY), "shares the machine (thickness is its share)");
}

static void draw_heading(const gantt_chart *self) {
    double left = self->frame->left;
    if (self->side == SIDE_OPT) {
        svg_text(self->stream, left, heading_y(self), BOLD, "OPT (SRPT)");
        return;
    }
    svg_text(self->stream, left, heading_y(self), BOLD, self->timeline->name);
    size_t left_out = self->trace->tracks.left_out;
    if (left_out > 0) {
        label note = label_format("%s without a lane", label_plural((double)left_out, "more job").text);
        svg_text(self->stream, left + 36, heading_y(self), SMALL FILL(GREY), note.text);
    }
}

static void shade_every_other_track(const gantt_chart *self) {
    svg_path(self->stream, FILL(PAPER));
    for (size_t track = 0; track < self->trace->tracks.count; track += 2)
        svg_box(self->stream, MARGIN, track_y(self, track) - self->track_height / 2,
                PICTURE_WIDTH - 2 * MARGIN, self->track_height);
    svg_path_end(self->stream);
}

/* A job's size or its prediction, rounded where it would not fit its column. */
static label label_value(const instance *instance, size_t job, int which) {
    SCOPED(mpq_t, value);
    instance_value(value, instance, job, which);
    label text = label_number(NULL, value);
    double rounded = mpq_get_d(value);
    if (label_length(text.text) > LONGEST_VALUE && isnormal(rounded))
        return label_format("%.3g", rounded);
    return text;
}

static double font_size_of_columns(const gantt_chart *self) {
    size_t jobs = self->timeline->instance->jobs;
    if (jobs >= VERY_MANY_JOBS)
        return 8.5;
    if (jobs >= MANY_JOBS || self->track_height < MEDIUM_TRACK)
        return 9.5;
    return 11;
}

/* Each job's number, size and prediction, to the left of its track. */
static void draw_columns(const gantt_chart *self) {
    FILE *stream = self->stream;
    const instance *instance = self->timeline->instance;
    double numbers_end = instance->jobs < MANY_JOBS ? 32 : 46;
    markup(stream, "<g" END " font-size='%f'>\n", font_size_of_columns(self));
    for (size_t track = 0; track < self->trace->tracks.count; track++) {
        size_t job = self->trace->tracks.jobs[track];
        double y = track_y(self, track) + SMALL_TEXT_DROP;
        svg_text(stream, numbers_end, y, "",
                 label_format("%zu", timeline_job_number(self->timeline, job)).text);
        svg_text(stream, SIZES_END, y, FILL(GREY), label_value(instance, job, JOB_SIZE).text);
        if (instance->predicted)
            svg_text(stream, PREDICTIONS_END, y, FILL(GREY), label_value(instance, job, JOB_PREDICTION).text);
    }
    markup(stream, "</g>\n");
    svg_text(stream, numbers_end, heading_y(self), END SMALL, "job");
    svg_text(stream, SIZES_END, heading_y(self), END SMALL FILL(GREY), "size");
    if (instance->predicted)
        svg_text(stream, PREDICTIONS_END, heading_y(self), END SMALL FILL(GREY), "predicted");
}

/* A line from each job's release to its completion. Where the job runs, a bar will cover it. */
static void draw_lifetimes(const gantt_chart *self) {
    svg_path(self->stream, self->trace->complete ? WAITING_STYLE : ACTIVE_STYLE);
    for (size_t track = 0; track < self->trace->tracks.count; track++) {
        size_t job = self->trace->tracks.jobs[track];
        double left = frame_x(self->frame, timeline_release(self->timeline, job));
        double right = frame_x(self->frame, timeline_completion(self->timeline, self->side, job));
        markup(self->stream, "M%f %fH%f", left, track_y(self, track), right);
    }
    svg_path_end(self->stream);
}

/* Its thickness shows the job's share of the machine. */
typedef struct {
    double left, right, thickness;
} service_bar;

static service_bar bar_of(const gantt_chart *self, const job_segment *segment) {
    double full_thickness = self->track_height * 0.8 - 1;
    return (service_bar){.left = frame_x(self->frame, segment->from),
                         .right = frame_x(self->frame, segment->to),
                         .thickness = fmax(THINNEST_BAR, segment->share * full_thickness)};
}

static void draw_bar(const gantt_chart *self, size_t track, service_bar bar) {
    if (bar.right > bar.left)
        svg_box(self->stream, bar.left, track_y(self, track) - bar.thickness / 2, bar.right - bar.left,
                bar.thickness);
}

/* Segments that touch and look the same are joined into one bar. */
static void draw_bars_of_track(const gantt_chart *self, size_t track, bool known) {
    service_bar pending = {0};
    EACH (each, &self->trace->segments[self->side][track]) {
        if (each->share == 0 || each->known != known)
            continue;
        service_bar next = bar_of(self, each);
        if (next.left == pending.right && next.thickness == pending.thickness) {
            pending.right = next.right;
        } else {
            draw_bar(self, track, pending);
            pending = next;
        }
    }
    draw_bar(self, track, pending);
}

static void draw_bars(const gantt_chart *self, bool known, const char *style) {
    svg_path(self->stream, style);
    for (size_t track = 0; track < self->trace->tracks.count; track++)
        draw_bars_of_track(self, track, known);
    svg_path_end(self->stream);
}

/* OPT knows every job. */
static void draw_service(const gantt_chart *self) {
    if (self->side == SIDE_OPT) {
        draw_bars(self, KNOWN, FILL(GREY));
        return;
    }
    draw_bars(self, UNKNOWN, FILL(SKY));
    draw_bars(self, KNOWN, FILL(BLUE));
}

/* When something happens to a track's job, or NULL. */
typedef mpq_srcptr time_finder(const gantt_chart *self, size_t track);

static mpq_srcptr time_of_arrival(const gantt_chart *self, size_t track) {
    return timeline_release(self->timeline, self->trace->tracks.jobs[track]);
}

static mpq_srcptr time_of_completion(const gantt_chart *self, size_t track) {
    return timeline_completion(self->timeline, self->side, self->trace->tracks.jobs[track]);
}

/* A job that is known in its first segment became so before the frame, unless it arrives just then. */
static mpq_srcptr time_of_becoming_known(const gantt_chart *self, size_t track) {
    const job_segment_list *segments = &self->trace->segments[self->side][track];
    for (size_t i = 0; i < segments->count; i++) {
        const job_segment *segment = &segments->items[i];
        if (!segment->known)
            continue;
        if (i == 0 && !mpq_equal(segment->from, time_of_arrival(self, track)))
            return NULL;
        return segment->from;
    }
    return NULL;
}

static void draw_marks(const gantt_chart *self, time_finder *find_time, symbol symbol, const char *style) {
    double radius = fmin(4, self->track_height * 0.26);
    if (symbol == BAR)
        radius = self->track_height * 0.29;
    svg_path(self->stream, style);
    for (size_t track = 0; track < self->trace->tracks.count; track++) {
        mpq_srcptr time = find_time(self, track);
        if (time && frame_holds(self->frame, time))
            svg_shape(self->stream, symbol, frame_x(self->frame, time), track_y(self, track), radius);
    }
    svg_path_end(self->stream);
}

double gantt_draw(FILE *stream, const trace *trace, side side, double top) {
    const gantt_chart chart = {.stream = stream,
                               .trace = trace,
                               .frame = trace->frame,
                               .timeline = trace->frame->timeline,
                               .side = side,
                               .top = top,
                               .track_height = gantt_track_height(trace)};
    draw_heading(&chart);
    shade_every_other_track(&chart);
    draw_columns(&chart);
    draw_lifetimes(&chart);
    if (trace->complete)
        draw_service(&chart);
    draw_marks(&chart, time_of_arrival, ARROWHEAD, FILL(INK));
    draw_marks(&chart, time_of_completion, BAR, FILL(INK));
    if (trace->complete && side == SIDE_ALG && jobs_become_known(trace))
        draw_marks(&chart, time_of_becoming_known, DIAMOND, HOLLOW(INK));
    return top + HEADING_HEIGHT + chart.track_height * (double)trace->tracks.count;
}
