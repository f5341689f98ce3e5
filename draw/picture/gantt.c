#include "draw/picture/panels.h"
#include "draw/picture/picture.h"

#include <math.h>
#include <string.h>

#define WAITING_STYLE STROKE(SILVER, 1)
#define ACTIVE_STYLE STROKE(SILVER, 4)

enum { HEAD = 26 };

static double pitch(const excerpt *excerpt) {
    return excerpt->count <= 6 ? 24 : excerpt->count <= 12 ? 18 : excerpt->count <= FINE_LANES ? 13 : 11;
}

/* The middle of a lane, in a schedule drawn from `y`. */
static double gantt_y(const excerpt *excerpt, size_t lane, double y) {
    return y + HEAD + pitch(excerpt) * ((double)lane + 0.5);
}

static bool learns_sizes(const excerpt *excerpt) {
    return policy_has_kind(&excerpt->frame->timeline->claim->policy, KNOWN);
}

void gantt_draw_keys(FILE *stream, const excerpt *excerpt, legend *legend) {
    bool learns = learns_sizes(excerpt);
    svg_key(stream, legend, ARROWHEAD, FILL(INK), "arrives");
    if (excerpt->traced && learns)
        svg_key(stream, legend, DIAMOND, HOLLOW(INK), "becomes known");
    svg_key(stream, legend, BAR, FILL(INK), "finishes");
    svg_key(stream, legend, DASH, excerpt->traced ? WAITING_STYLE : ACTIVE_STYLE,
            excerpt->traced ? "waits" : "is active");
    if (!excerpt->traced)
        return;
    legend->x = legend->right;
    svg_key(stream, legend, BLOCK, FILL(SKY), learns ? "runs, unknown" : "runs");
    if (learns)
        svg_key(stream, legend, BLOCK, FILL(BLUE), "runs, known");
    svg_key(stream, legend, SLAT, FILL(SKY), "shares the machine (thickness is its share)");
}

static label label_value(const instance *instance, size_t job, int which) {
    SCOPED(mpq_t, value);
    instance_value(value, instance, job, which);
    label text = label_number(NULL, value);
    return label_length(text.text) > 7 && isnormal(mpq_get_d(value)) ? label_format("%.3g", mpq_get_d(value))
                                                                     : text;
}

static void draw_names(FILE *stream, const excerpt *excerpt, double y) {
    const instance *instance = excerpt->frame->timeline->instance;
    bool brief = instance->jobs < 1000;
    markup(stream, "<g" END " font-size='%f'>\n",
           instance->jobs >= 100000        ? 8.5
           : pitch(excerpt) < 18 || !brief ? 9.5
                                           : 11);
    for (size_t lane = 0; lane < excerpt->count; lane++) {
        double middle = gantt_y(excerpt, lane, y) + 3.5;
        size_t job = excerpt->jobs[lane];
        svg_text(stream, brief ? 32 : 46, middle, "",
                 label_format("%zu", instance_row(instance, job) + 1).text);
        svg_text(stream, SIZES_END, middle, FILL(GREY), label_value(instance, job, JOB_SIZE).text);
        if (instance->predicted)
            svg_text(stream, PREDICTIONS_END, middle, FILL(GREY),
                     label_value(instance, job, JOB_PREDICTION).text);
    }
    markup(stream, "</g>\n");
    svg_text(stream, brief ? 32 : 46, y + HEAD - 6, END SMALL, "job");
    svg_text(stream, SIZES_END, y + HEAD - 6, END SMALL FILL(GREY), "size");
    if (instance->predicted)
        svg_text(stream, PREDICTIONS_END, y + HEAD - 6, END SMALL FILL(GREY), "predicted");
}

/* A run of service that looks the same throughout is one box. */
typedef struct {
    double from, to, thickness;
} service_box;

static void draw_run(FILE *stream, service_box run, double middle) {
    if (run.to > run.from)
        svg_box(stream, run.from, middle - run.thickness / 2, run.to - run.from, run.thickness);
}

static void draw_service(FILE *stream, const excerpt *excerpt, const conduct *conduct, bool known, double y) {
    for (size_t lane = 0; lane < excerpt->count; lane++) {
        service_box run = {0};
        for (size_t i = 0; i < conduct->lanes[lane].count; i++) {
            const stint *at = &conduct->lanes[lane].stints[i];
            if (!at->share || at->known != known)
                continue;
            service_box next = {frame_x(excerpt->frame, at->from), frame_x(excerpt->frame, at->to),
                                fmax(2.6, at->share * (pitch(excerpt) * 0.8 - 1))};
            if (next.from == run.to && next.thickness == run.thickness)
                next.from = run.from;
            else
                draw_run(stream, run, gantt_y(excerpt, lane, y));
            run = next;
        }
        draw_run(stream, run, gantt_y(excerpt, lane, y));
    }
}

/* NULL unless that is within the frame. */
static mpq_srcptr known_at(const excerpt *excerpt, size_t lane) {
    const lane_history *history = &excerpt->alg.lanes[lane];
    size_t i = 0;
    while (i < history->count && !history->stints[i].known)
        i++;
    mpq_srcptr time = i < history->count ? history->stints[i].from : NULL;
    return time && (i || mpq_equal(time, excerpt->frame->timeline->release + excerpt->jobs[lane])) ? time
                                                                                                   : NULL;
}

/* `times` is by job. Without it, they are the times at which jobs become known. */
static void draw_marks(FILE *stream, const excerpt *excerpt, mpq_srcptr times, symbol shape, double y) {
    svg_path(stream, shape == DIAMOND ? HOLLOW(INK) : FILL(INK));
    for (size_t lane = 0; lane < excerpt->count; lane++) {
        mpq_srcptr time = times ? times + excerpt->jobs[lane] : known_at(excerpt, lane);
        if (time && frame_holds(excerpt->frame, time))
            svg_shape(stream, shape, frame_x(excerpt->frame, time), gantt_y(excerpt, lane, y),
                      shape == BAR ? pitch(excerpt) * 0.29 : fmin(4, pitch(excerpt) * 0.26));
    }
    svg_path_end(stream);
}

double gantt_draw(FILE *stream, const excerpt *excerpt, bool optimum, double y) {
    const frame *frame = excerpt->frame;
    const timeline *timeline = frame->timeline;
    mpq_srcptr completion = optimum ? timeline->opt.completion : timeline->alg.completion;
    svg_text(stream, frame->left, y + HEAD - 6, BOLD, optimum ? "OPT (SRPT)" : timeline->name);
    if (excerpt->left_out && !optimum)
        svg_text(
            stream, frame->left + 36, y + HEAD - 6, SMALL FILL(GREY),
            label_format("%s without a lane", label_plural((double)excerpt->left_out, "more job").text).text);
    svg_path(stream, FILL("#f5f6f8"));
    for (size_t lane = 0; lane < excerpt->count; lane += 2)
        svg_box(stream, MARGIN, gantt_y(excerpt, lane, y) - pitch(excerpt) / 2, PICTURE_WIDTH - 2 * MARGIN,
                pitch(excerpt));
    svg_path_end(stream);
    draw_names(stream, excerpt, y);
    svg_path(stream, excerpt->traced ? WAITING_STYLE : ACTIVE_STYLE);
    for (size_t lane = 0; lane < excerpt->count; lane++)
        markup(stream, "M%f %fH%f", frame_x(frame, timeline->release + excerpt->jobs[lane]),
               gantt_y(excerpt, lane, y), frame_x(frame, completion + excerpt->jobs[lane]));
    svg_path_end(stream);
    for (int known = optimum; known <= 1 && excerpt->traced; known++) {
        svg_path(stream, optimum ? FILL(GREY) : known ? FILL(BLUE) : FILL(SKY));
        draw_service(stream, excerpt, optimum ? &excerpt->opt : &excerpt->alg, known, y);
        svg_path_end(stream);
    }
    draw_marks(stream, excerpt, timeline->release, ARROWHEAD, y);
    draw_marks(stream, excerpt, completion, BAR, y);
    if (excerpt->traced && !optimum && learns_sizes(excerpt))
        draw_marks(stream, excerpt, NULL, DIAMOND, y);
    return y + HEAD + pitch(excerpt) * (double)excerpt->count;
}

#define FROZEN_STYLE STROKE(GREEN, 0.9)

void gantt_draw_induction_keys(FILE *stream, legend *legend) {
    legend->x = legend->right;
    svg_key(stream, legend, HATCH, FROZEN_STYLE, "frozen");
    svg_key(stream, legend, ARROWHEAD, FILL(GREEN),
            "a step, by the Fast Forward (FF) or Suffix Carving (SC) lemma");
}

static void draw_frozen(FILE *stream, const excerpt *excerpt, const count_list *rows, double from, double to,
                        double top) {
    const instance *instance = excerpt->frame->timeline->instance;
    double height = pitch(excerpt) * 0.6;
    svg_path(stream, FROZEN_STYLE);
    for (size_t i = 0; i < rows->count; i++)
        for (size_t lane = 0; lane < excerpt->count; lane++)
            if (instance_row(instance, excerpt->jobs[lane]) == rows->items[i])
                svg_hatch(stream, from, gantt_y(excerpt, lane, top) - height / 2, to - from, height);
    svg_path_end(stream);
}

/* The lemma stands above the arrow and the case below, each as fully as there is room. */
static void draw_arrow(FILE *stream, const char *name, double from, double to, double y) {
    double room = to - from, middle = (from + to) / 2;
    svg_line(stream, from, y, fmax(from, to - 4), y, STROKE(GREEN, 1.4));
    svg_mark(stream, ARROWHEAD, to, y, fmin(3.5, room / 1.5), FILL(GREEN));
    label brief = strlen(name) == 2 ? label_format("%c(%c)", name[0], name[1]) : label_cut(name, 4);
    label full = label_format("Case %s", brief.text);
    if (room >= 16)
        svg_text(stream, middle, y - 6, MIDDLE SMALL BOLD FILL(GREEN), strcmp(name, "1") ? "FF" : "SC");
    if (room >= svg_text_width(full.text))
        svg_text(stream, middle, y + 15, MIDDLE, full.text);
    else if (room >= 0.8 * svg_text_width(brief.text))
        svg_text(stream, middle, y + 14, MIDDLE SMALL, brief.text);
    else if (room >= 9)
        markup(stream, "<text" END SMALL " transform='translate(%f %f) rotate(-90)'>%s</text>\n",
               middle + 3.5, y + 5, brief.text);
}

/* A box from `top` to `bottom` around the step, or else around the target, and the lemma's name beneath. */
static void draw_failure(FILE *stream, const frame *frame, const reported_lemma *failed, double top, double bottom) {
    bool in_step = failed->step != NULL;
    mpq_srcptr from = in_step ? failed->step->from->value : failed->target->value;
    mpq_srcptr to = in_step ? failed->step->to->value : failed->target->value;
    if (mpq_cmp(to, frame->from) < 0 || mpq_cmp(from, frame->to) > 0)
        return;
    double left = frame_x(frame, from), right = frame_x(frame, to), pad = right - left < 6 ? 3 : 0;
    svg_path(stream, STROKE(RED, 2.5));
    svg_box(stream, left - pad, top, right - left + 2 * pad, bottom - top);
    svg_path_end(stream);
    label text = label_format("Lemma %.12s fails %s", lemma_name(failed->lemma),
                              in_step ? "in this step" : "at the target");
    svg_text(stream, fmax(right - 6, frame->left + svg_text_width(text.text)), bottom + 15,
             END BOLD FILL(RED), text.text);
}

double gantt_draw_induction(FILE *stream, const excerpt *excerpt, const picture_subject *marks, double top,
                            double bottom) {
    double y = bottom + 24, first_lane = gantt_y(excerpt, 0, top) - pitch(excerpt) / 2;
    svg_text(stream, SIZES_END, y + 4, END, "induction");
    for (size_t i = 0; marks->steps && i < marks->steps->steps.count; i++) {
        const reported_step *step = &marks->steps->steps.items[i];
        mpq_srcptr from = step->span.from->value;
        mpq_srcptr to = step->span.to->value;
        double left = frame_x(excerpt->frame, from), right = frame_x(excerpt->frame, to);
        if (right <= left)
            continue;
        if (frame_holds(excerpt->frame, from))
            svg_line(stream, left, first_lane, left, y + 6, STROKE(GREEN, 1) DOTTED);
        draw_frozen(stream, excerpt, &step->frozen, left, right, top);
        draw_arrow(stream, step_case_name(step->span.kind), left, right, y);
    }
    if (!marks->failed_lemma)
        return y + 22;
    draw_failure(stream, excerpt->frame, marks->failed_lemma, first_lane - 1, y + 26);
    return y + 44;
}
