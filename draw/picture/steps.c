/* Draws the steps of the paper's induction, their frozen jobs, and the place where a lemma failed. */
#include "draw/picture/steps.h"

#include <math.h>
#include <string.h>

#define FROZEN_STYLE STROKE(GREEN, 0.9)

/* The arrows stand below the chart. Beneath them come the cases, and then the name of a failed lemma. */
enum { ARROWS_BELOW = 24, HEIGHT_OF_CASES = 22, HEIGHT_WITH_FAILURE = 44, FAILURE_BOX_BELOW = 26 };

/* An arrow must be this long for the name of its lemma, and for its case to stand upright beneath it. */
enum { ROOM_FOR_LEMMA = 16, ROOM_FOR_UPRIGHT_CASE = 9 };

enum { NARROWEST_BOX = 6 };

/* A small text has about this part of the usual width. */
static const double SMALL_WIDTH = 0.8;

void steps_draw_keys(FILE *stream, legend *legend) {
    svg_end_line_of_keys(legend);
    svg_key(stream, legend, HATCH, FROZEN_STYLE, "frozen");
    svg_key(stream, legend, ARROWHEAD, FILL(GREEN),
            "a step, by the Fast Forward (FF) or Suffix Carving (SC) lemma");
}

static double top_of_tracks(const trace *trace, double top) {
    return gantt_track_y(trace, 0, top) - gantt_track_height(trace) / 2;
}

static void hatch_frozen_jobs(FILE *stream, const trace *trace, const count_list *rows, double left,
                              double right, double top) {
    const instance *instance = trace->frame->timeline->instance;
    double height = gantt_track_height(trace) * 0.6;
    svg_path(stream, FROZEN_STYLE);
    EACH (row, rows) {
        for (size_t track = 0; track < trace->tracks.count; track++)
            if (instance_row(instance, trace->tracks.jobs[track]) == *row)
                svg_hatch(stream, left, gantt_track_y(trace, track, top) - height / 2, right - left, height);
    }
    svg_path_end(stream);
}

/* As the paper writes it: "1", or "2(a)". */
static label label_case(step_case kind) {
    const char *name = step_case_name(kind);
    if (strlen(name) == 2)
        return label_format("%c(%c)", name[0], name[1]);
    return label_format("%s", name);
}

/* It is written as fully as there is room. */
static void draw_case(FILE *stream, step_case kind, double x, double y, double room) {
    label brief = label_case(kind);
    label full = label_format("Case %s", brief.text);
    if (room >= svg_text_width(full.text))
        svg_text(stream, x, y + 15, MIDDLE, full.text);
    else if (room >= SMALL_WIDTH * svg_text_width(brief.text))
        svg_text(stream, x, y + 14, MIDDLE SMALL, brief.text);
    else if (room >= ROOM_FOR_UPRIGHT_CASE)
        markup(stream, "<text" END SMALL " transform='translate(%f %f) rotate(-90)'>%s</text>\n",
               x + SMALL_TEXT_DROP, y + 5, brief.text);
}

/* The step's lemma stands above the arrow, and its case below. */
static void draw_arrow(FILE *stream, step_case kind, double left, double right, double y) {
    double room = right - left;
    double middle = (left + right) / 2;
    svg_line(stream, left, y, fmax(left, right - 4), y, STROKE(GREEN, 1.4));
    svg_mark(stream, ARROWHEAD, right, y, fmin(3.5, room / 1.5), FILL(GREEN));
    if (room >= ROOM_FOR_LEMMA)
        svg_text(stream, middle, y - 6, MIDDLE SMALL BOLD FILL(GREEN), kind == CASE_1 ? "SC" : "FF");
    draw_case(stream, kind, middle, y, room);
}

static void draw_step(FILE *stream, const trace *trace, const reported_step *step, double top,
                      double arrows_y) {
    double left = frame_x(trace->frame, step->span.from->value);
    double right = frame_x(trace->frame, step->span.to->value);
    if (right <= left)
        return;
    if (frame_holds(trace->frame, step->span.from->value))
        svg_line(stream, left, top_of_tracks(trace, top), left, arrows_y + 6, STROKE(GREEN, 1) DOTTED);
    hatch_frozen_jobs(stream, trace, &step->frozen, left, right, top);
    draw_arrow(stream, step->span.kind, left, right, arrows_y);
}

/* A box around the step, or else around the target, with the lemma's name beneath it. */
static void draw_failure(FILE *stream, const frame *frame, const reported_lemma *failed, double top,
                         double bottom) {
    mpq_srcptr from = failed->target->value;
    mpq_srcptr to = failed->target->value;
    const char *where = "at the target";
    if (failed->step) {
        from = failed->step->from->value;
        to = failed->step->to->value;
        where = "in this step";
    }
    if (mpq_cmp(to, frame->from) < 0 || mpq_cmp(from, frame->to) > 0)
        return;

    double left = frame_x(frame, from);
    double right = frame_x(frame, to);
    double padding = right - left < NARROWEST_BOX ? NARROWEST_BOX / 2.0 : 0;
    svg_rectangle(stream, left - padding, top, right - left + 2 * padding, bottom - top, STROKE(RED, 2.5));
    label text = label_format("Lemma %s fails %s", lemma_name(failed->lemma), where);
    double text_end = fmax(right - 6, frame->left + svg_text_width(text.text));
    svg_text(stream, text_end, bottom + 15, END BOLD FILL(RED), text.text);
}

double steps_draw(FILE *stream, const trace *trace, const audit_steps *steps, const reported_lemma *failed,
                  double top, double bottom) {
    double arrows_y = bottom + ARROWS_BELOW;
    svg_text(stream, SIZES_END, arrows_y + TEXT_DROP, END, "induction");
    if (steps) {
        EACH (step, &steps->steps)
            draw_step(stream, trace, step, top, arrows_y);
    }
    if (!failed)
        return arrows_y + HEIGHT_OF_CASES;
    draw_failure(stream, trace->frame, failed, top_of_tracks(trace, top) - 1, arrows_y + FAILURE_BOX_BELOW);
    return arrows_y + HEIGHT_WITH_FAILURE;
}
