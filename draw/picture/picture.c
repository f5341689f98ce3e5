#include "draw/picture/picture.h"
#include "draw/picture/panels.h"
#include "verify/audit/tally.h"

#include <math.h>
#include <string.h>

enum { MOST_REACH = 18, LEAST_REACH = 5, LEAST_TAIL = 12, TAIL_SHOWN = 3, LINE = 17, MOST_CHARACTERS = 108 };

typedef struct {
    FILE *stream;
    double y; /* where the next part starts */
    timeline timeline;
    mpq_srcptr focus; /* the moment that a line marks and a close-up shows */
    const char *focus_name;
    const picture_subject *marks;
    bool bare;
    const tail *tail; /* one that follows the jobs, or NULL */
    mpq_t tail_ratio; /* the flow ratio with it, or with `at_least` in the marks a bound on that */
    bool constructed; /* the focus is where a tail starts, so what comes before it tells more */
} picture;

static void write_line(picture *self, const char *style, label text) {
    if (self->bare)
        return;
    self->y += LINE;
    svg_text(self->stream, MARGIN, self->y, style, label_cut(text.text, MOST_CHARACTERS).text);
}

static label describe_moment(const timeline *timeline, const event *moment) {
    return label_format("%s, where %s holds %s and OPT %s", label_number("t", moment->time).text,
                        timeline->name, label_plural(moment->alg, "job").text, label_count(moment->opt).text);
}

static void write_model(picture *self) {
    const claim *claim = self->timeline.claim;
    if (!policy_is_slf(&claim->policy))
        write_line(self, "", label_format("ALG is not SLF, but the policy %.200s.", claim->policy.text));
    if (policy_is_fast(&claim->policy))
        write_line(self, "",
                   label_format("%s runs at speed %s, and OPT at speed 1.", self->timeline.name,
                                label_number(NULL, claim->policy.speed).text));
    if (claim->has_error)
        write_line(self, "",
                   label_format("Each prediction is from %s to %s times its job's size.",
                                label_number(NULL, claim->least_error).text,
                                label_number(NULL, claim->most_error).text));
}

static label describe_local_claim(const timeline *timeline) {
    const moment *violation = &timeline->outcome.violation;
    if (!timeline->claim->has_bound)
        return label_format("No bound is claimed%s.",
                            claim_is_empty(timeline->claim) ? "" : " on the number of jobs");
    return label_format("The claim |%s(t)| ≤ %s %s %s.", timeline->name, timeline_limit(timeline).text,
                        violation->alg ? "first fails at" : "holds",
                        violation->alg ? label_number("t", violation->time).text : "throughout");
}

/* Returns whether its bound breaks the flow claim. */
static bool write_tail(picture *self) {
    const claim *claim = self->timeline.claim;
    SCOPED(mpq_t, count);
    mpq_set_z(count, self->tail->count);
    write_line(
        self, "",
        label_format("Those jobs are drawn alone. A tail follows: %s jobs of size %s, back to back from %s.",
                     label_number(NULL, count).text, label_number(NULL, self->tail->size).text,
                     label_number("t", self->tail->start).text));
    write_line(self, BOLD,
               label_format("With the tail, the flow ratio is %s%s.",
                            !self->marks->simulated_ratio ? "at least " : "",
                            label_number(NULL, self->tail_ratio).text));
    return claim_forbids_ratio(claim, FLOW, self->tail_ratio);
}

static void write_failed_lemma(picture *self, const reported_lemma *failed) {
    if (!failed)
        return;
    write_line(self, BOLD FILL(RED),
               label_format("Lemma %s fails: %s.", lemma_name(failed->lemma), lemma_statement(failed->lemma)));
    if (failed->left)
        write_line(self, FILL(RED),
                   label_format("It needs %s ≥ %s.", label_brief(NULL, rational_text(failed->left)).text,
                                label_brief(NULL, rational_text(failed->right)).text));
}

static void write_head(picture *self, const char *title) {
    const timeline *timeline = &self->timeline;
    const claim *claim = timeline->claim;
    const outcome *outcome = &timeline->outcome;
    measure violated = outcome_violated(outcome, claim);
    if (title) {
        write_line(self, BOLD " font-size='14'", label_cut(title, 72));
        self->y += 3;
    }
    write_model(self);
    write_line(self, violated == LOCAL ? FILL(RED) : "",
               label_format("%s at %s. %s", label_plural((double)timeline->instance->jobs, "job").text,
                            label_number("ε", claim->policy.eps).text, describe_local_claim(timeline).text));
    SCOPED(mpq_t, local, flow);
    outcome_local_ratio(local, outcome);
    outcome_flow_ratio(flow, outcome);
    write_line(self, "",
               label_format("%s%s at %s. %s.", label_number("Worst ratio", local).text,
                            timeline->worst.opt > outcome->peak.opt ? ", fullest" : "",
                            describe_moment(timeline, &timeline->worst).text,
                            label_number("Flow ratio", flow).text));
    if (self->tail)
        violated = write_tail(self) ? FLOW : NEITHER;
    if (violated == FLOW || (claim->has_flow_bound && !claim->has_bound && !self->tail))
        write_line(self, violated ? FILL(RED) : "",
                   label_format("That %s the claim of a flow ratio of at most %s.",
                                violated ? "breaks" : "meets", label_number(NULL, claim->flow_bound).text));
    write_failed_lemma(self, self->marks->failed_lemma);
}

static void name_focus(picture *self, const frame *frame, double y) {
    label text = label_format("%s, %s", self->focus_name, label_number("t", self->focus).text);
    double half = svg_text_width(text.text) / 2, x = frame_x(frame, self->focus);
    if (frame_holds(frame, self->focus))
        svg_text(self->stream, fmin(fmax(x, frame->left + half), PICTURE_WIDTH - MARGIN - half), y,
                 MIDDLE FILL(RED), text.text);
}

/* Over one panel: the line of the focus, and a band from where a tail would change what is drawn. */
static void mark_panel(picture *self, const frame *frame, double top, double bottom) {
    if (bottom <= top)
        return;
    if (self->tail && mpq_cmp(self->tail->start, frame->to) < 0) {
        double x = frame_x(frame, self->tail->start);
        svg_path(self->stream, FILL(ORANGE) " fill-opacity='.16'");
        svg_box(self->stream, x, top, FRAME_RIGHT - x, bottom - top);
        svg_path_end(self->stream);
    }
    double x = frame_x(frame, self->focus);
    if (frame_holds(frame, self->focus))
        svg_line(self->stream, x, top, x, bottom, STROKE(RED, 1));
}

static void draw_schedules(picture *self, size_t first, size_t last) {
    FILE *stream = self->stream;
    frame frame;
    frame_init(&frame, &self->timeline, first, last);
    frame_spread(&frame);
    excerpt excerpt;
    excerpt_init(&excerpt, &frame, self->focus);
    if (!excerpt.traced)
        write_line(self, FILL(GREY),
                   label_format("It would take too long to show who runs when in this busy period."));
    bool audited = (self->marks->steps && self->marks->steps->steps.count > 0) || self->marks->failed_lemma;
    legend legend = {MARGIN, PICTURE_WIDTH - MARGIN, MARGIN, self->y + (self->bare ? 8 : 22)};
    gantt_draw_keys(stream, &excerpt, &legend);
    if (self->tail && mpq_cmp(self->tail->start, frame.to) < 0)
        svg_key(stream, &legend, BLOCK, FILL(ORANGE) " fill-opacity='.25'", "tail, not drawn");
    if (audited)
        gantt_draw_induction_keys(stream, &legend);
    double top = legend.y + 26, y = gantt_draw(stream, &excerpt, false, top);
    name_focus(self, &frame, top + 2);
    if (audited)
        y = gantt_draw_induction(stream, &excerpt, self->marks, top, y);
    mark_panel(self, &frame, top + 24, y);
    top = y + 4, y = gantt_draw(stream, &excerpt, true, top);
    mark_panel(self, &frame, top + 24, y);
    top = y + 4, y = excerpt.traced ? ranks_draw(stream, &excerpt, top) : y;
    mark_panel(self, &frame, top + 32, y);
    top = y + 10, y = counts_draw(stream, &frame, top);
    mark_panel(self, &frame, top + 26, y);
    frame_draw_axis(stream, &frame, y);
    self->y = y + FRAME_AXIS_HEIGHT;
    if (excerpt.traced && frame_holds(&frame, self->focus))
        self->y = work_draw(stream, &excerpt, self->y);
    excerpt_clear(&excerpt);
    frame_clear(&frame);
}

/* The events from `first` to `last`. */
typedef struct {
    size_t first, last;
} event_span;

static void draw_overview(picture *self, event_span whole, event_span boxed) {
    const timeline *timeline = &self->timeline;
    frame frame;
    frame_init(&frame, timeline, whole.first, whole.last);
    self->y = counts_draw(self->stream, &frame, self->y + (self->bare ? 0 : 12));
    double top = self->y - COUNTS_HEIGHT - 6;
    self->y = counts_draw_ratio(self->stream, &frame, self->y);
    frame_draw_axis(self->stream, &frame, self->y);
    double from = frame_x(&frame, timeline->events[boxed.first].time) - 1;
    svg_path(self->stream, STROKE(RED, 1));
    svg_box(self->stream, from, top, frame_x(&frame, timeline->events[boxed.last].time) + 1 - from,
            self->y - top);
    svg_path_end(self->stream);
    self->y += FRAME_AXIS_HEIGHT + 8;
    svg_line(self->stream, MARGIN, self->y, PICTURE_WIDTH - MARGIN, self->y, STROKE(MIST, 1));
    self->y += 6;
    write_line(self, BOLD, label_format("Close-up of the boxed interval"));
    frame_clear(&frame);
}

static size_t count_changes(const picture *self, event_span span) {
    frame frame;
    frame_init(&frame, &self->timeline, span.first, span.last);
    return excerpt_changes(&frame);
}

/* The events around the focus or the step that failed, within OPT's busy period, and few enough for their
 * jobs to have lanes. A faster ALG may be idle for part of that. */
static event_span choose_close_up(const picture *self, event_span whole) {
    const event *events = self->timeline.events;
    const reported_lemma *failed = self->marks->failed_lemma;
    size_t at = timeline_find(&self->timeline, failed && failed->step ? failed->step->to->value : self->focus);
    at = at < whole.first ? whole.first : at >= whole.last ? whole.last - 1 : at;
    at -= at > whole.first && !events[at].opt;
    for (size_t reach = self->constructed ? 3 * MOST_LANES : MOST_REACH;; reach = 3 * reach / 4) {
        event_span span = {at, at + 1};
        while (span.first > whole.first && events[span.first - 1].opt && at - span.first < reach)
            span.first--;
        while (span.last < whole.last && events[span.last].opt &&
               span.last - at < (self->constructed ? TAIL_SHOWN : 2 * reach / 3))
            span.last++;
        if (reach <= LEAST_REACH ||
            count_changes(self, span) <= (self->constructed ? MOST_LANES : FINE_LANES - FEW_LANES))
            return span;
    }
}

/* Where a tail starts that is written out as the last jobs, and keeps ALG behind OPT; or NULL. */
static mpq_srcptr find_written_tail(const timeline *timeline) {
    size_t jobs = timeline->instance->jobs, first = jobs - 1;
    SCOPED(mpq_t, size, other, gap);
    instance_size(size, timeline->instance, first);
    for (; first; first--) {
        instance_size(other, timeline->instance, first - 1);
        mpq_sub(gap, timeline->release + first, timeline->release + first - 1);
        if (!mpq_equal(other, size) || !mpq_equal(gap, size))
            break;
    }
    mpq_srcptr start = timeline->release + first;
    const event *then = &timeline->events[timeline_find(timeline, start)];
    bool matters = jobs - first >= first || mpq_cmp(timeline->worst.time, start) >= 0;
    return jobs - first >= LEAST_TAIL && then->alg > then->opt && matters ? start : NULL;
}

static bool read_tail(picture *self, const tail *tail) {
    failure unused;
    SCOPED(mpq_t, most_opt);
    if (!tail || !tail_exists(tail))
        return false;
    if (self->marks->simulated_ratio) {
        mpq_set(self->tail_ratio, self->marks->simulated_ratio->value);
        return true;
    }
    if (!tail_bound(self->tail_ratio, most_opt, self->timeline.claim, self->timeline.instance, tail, &unused))
        return false;
    mpq_div(self->tail_ratio, self->tail_ratio, most_opt);
    return true;
}

static bool is_within(const picture *self, event_span span, mpq_srcptr time) {
    const event *events = self->timeline.events;
    return time && mpq_cmp(events[span.first].time, time) <= 0 && mpq_cmp(time, events[span.last].time) <= 0;
}

static void choose_focus(picture *self, event_span whole, mpq_srcptr target) {
    const timeline *timeline = &self->timeline;
    const moment *violation = &timeline->outcome.violation;
    mpq_srcptr start = self->tail ? self->tail->start : find_written_tail(timeline);
    if (target)
        self->focus = target, self->focus_name = "target";
    else if (violation->alg && is_within(self, whole, violation->time))
        self->focus = violation->time, self->focus_name = "first violation";
    else if (is_within(self, whole, start))
        self->focus = start, self->focus_name = "the tail starts", self->constructed = true;
    else if (is_within(self, whole, timeline->worst.time))
        self->focus = timeline->worst.time, self->focus_name = "worst moment";
    else
        self->focus = timeline_worst(timeline, whole.first, whole.last).time,
        self->focus_name = "worst in the window";
}

static bool open_window(picture *self, event_span *span, const picture_view *view, failure *failure) {
    timeline *timeline = &self->timeline;
    mpq_srcptr start = timeline->events[span->first].time, end = timeline->events[span->last].time;
    span->first = timeline_insert(timeline, view->from), span->last = timeline_insert(timeline, view->to);
    if (timeline_worst(timeline, span->first, span->last).opt)
        return true;
    return failure_set(failure, "--window: no job is active then; give a busy stretch between %s and %s",
                       label_number("t", start).text, label_number("t", end).text);
}

static void draw_all(FILE *stream, picture *self, event_span whole, const char *title) {
    text_stream body; /* its height is needed first */
    self->stream = memory_stream(&body);
    write_head(self, title);
    event_span shown = whole;
    if (count_changes(self, whole) > MOST_LANES) {
        shown = choose_close_up(self, whole);
        draw_overview(self, whole, shown);
    }
    draw_schedules(self, shown.first, shown.last);
    svg_open(stream, PICTURE_WIDTH, self->y + 6,
             label_cut(title ?: "The two schedules, and their counts of active jobs", 200).text);
    owned char *text = memory_text(&body);
    fprintf(stream, "%s</svg>\n", text);
}

bool picture_draw(FILE *stream, const picture_subject *marks, const picture_view *view, failure *failure) {
    picture self = {.y = 6, .marks = marks, .bare = view->bare};
    timeline_init(&self.timeline, marks->claim, marks->jobs);
    mpq_init(self.tail_ratio);
    event_span whole = {0, self.timeline.event_count - 1};
    bool drawn = !view->from || open_window(&self, &whole, view, failure);
    if (drawn) {
        self.tail = read_tail(&self, marks->tail) ? marks->tail : NULL;
        choose_focus(&self, whole, marks->target ? marks->target->value : NULL);
        draw_all(stream, &self, whole, view->bare ? NULL : view->title);
    }
    mpq_clear(self.tail_ratio);
    timeline_clear(&self.timeline);
    return drawn;
}
