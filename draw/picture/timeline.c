#include "draw/picture/timeline.h"
#include "base/memory.h"
#include "draw/picture/svg.h"
#include "sim/checker.h"
#include "verify/claim.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

void timeline_init(timeline *self, const claim *claim, const instance *instance) {
    *self = (timeline){.claim = claim,
                       .instance = instance,
                       .name = policy_is_slf(&claim->policy) ? "SLF" : "ALG",
                       .release = exact_array_new(instance->jobs)};
    outcome_init(&self->outcome);
    schedule_init(&self->alg, instance->jobs);
    schedule_init(&self->opt, instance->jobs);
    checker *checker = checker_new(claim);
    checker_run_schedules(checker, &self->outcome, instance, &self->alg, &self->opt);
    checker_free(checker);
    for (size_t j = 0; j < instance->jobs; j++)
        instance_release(self->release + j, instance, j);
    self->events = outcome_list_events(&self->event_count, self->release, &self->alg, &self->opt);
    self->worst = timeline_worst(self, 0, self->event_count);
}

void timeline_clear(timeline *timeline) {
    outcome_clear(&timeline->outcome);
    schedule_clear(&timeline->alg);
    schedule_clear(&timeline->opt);
    exact_array_free(timeline->release, timeline->instance->jobs);
    free(timeline->events);
}

size_t timeline_find(const timeline *timeline, mpq_srcptr time) {
    size_t found = 0;
    for (size_t leap = (size_t)1 << 40; leap; leap /= 2)
        if (found + leap < timeline->event_count && mpq_cmp(timeline->events[found + leap].time, time) <= 0)
            found += leap;
    return found;
}

size_t timeline_insert(timeline *timeline, mpq_srcptr time) {
    size_t at = timeline_find(timeline, time), count = timeline->event_count;
    int order = mpq_cmp(time, timeline->events[at].time);
    if (!order)
        return at;
    event *events = memory_reserve(timeline->events, &(size_t){count}, count + 1, sizeof *events);
    at += order > 0;
    memmove(events + at + 1, events + at, (count - at) * sizeof *events);
    events[at] = at ? (event){time, events[at - 1].alg, events[at - 1].opt} : (event){time, 0, 0};
    timeline->events = events, timeline->event_count++;
    return at;
}

event timeline_worst(const timeline *timeline, size_t first, size_t last) {
    event worst = timeline->events[first];
    for (const event *at = timeline->events + first; at < timeline->events + last; at++) {
        uint64_t own = (uint64_t)at->alg * worst.opt, other = (uint64_t)worst.alg * at->opt;
        if (own > other || (own == other && at->opt > worst.opt))
            worst = *at;
    }
    return worst;
}

static char *write_briefly(mpq_srcptr value) { return memory_format("%s", label_number(NULL, value).text); }

label timeline_limit(const timeline *timeline) {
    owned char *text = claim_limit_text(timeline->claim, write_briefly);
    return label_format("%s", text);
}

label label_number(const char *name, mpq_srcptr value) {
    owned char *exact = exact_text(value);
    return label_brief(name, exact);
}

enum { LEAST_VISIBLE = 3 };

static double width(const frame *frame) { return FRAME_RIGHT - frame->left; }

void frame_init(frame *self, const timeline *timeline, size_t first, size_t last) {
    assert(first < last && last < timeline->event_count);
    *self = (frame){timeline,
                    first,
                    last,
                    timeline->events[first].time,
                    timeline->events[last].time,
                    MARGIN + (timeline->instance->predicted ? PREDICTIONS_END : SIZES_END),
                    NULL};
}

void frame_clear(frame *frame) { free(frame->knots); }

bool frame_holds(const frame *frame, mpq_srcptr time) {
    return mpq_cmp(frame->from, time) <= 0 && mpq_cmp(time, frame->to) <= 0;
}

double part_of_the_way(mpq_srcptr value, mpq_srcptr from, mpq_srcptr to) {
    SCOPED(mpq_t, part, whole);
    mpq_sub(part, value, from);
    mpq_sub(whole, to, from);
    mpq_div(part, part, whole);
    return mpq_get_d(part);
}

double frame_x(const frame *frame, mpq_srcptr time) {
    if (mpq_cmp(time, frame->from) <= 0)
        return frame->left;
    if (mpq_cmp(time, frame->to) >= 0)
        return FRAME_RIGHT;
    if (!frame->knots)
        return frame->left + width(frame) * part_of_the_way(time, frame->from, frame->to);
    size_t index = timeline_find(frame->timeline, time);
    const event *before = &frame->timeline->events[index];
    const double *knot = &frame->knots[index - frame->first];
    return knot[0] + (knot[1] - knot[0]) * part_of_the_way(time, before[0].time, before[1].time);
}

void frame_spread(frame *frame) {
    const event *events = frame->timeline->events + frame->first;
    const moment *violation = &frame->timeline->outcome.violation;
    size_t gaps = frame->last - frame->first, narrow = 0;
    double *knots = memory_new(gaps + 1, sizeof *knots);
    for (size_t i = 0; i <= gaps; i++) {
        knots[i] = frame_x(frame, events[i].time);
        if (i && knots[i] - knots[i - 1] < LEAST_VISIBLE)
            narrow += violation->alg && mpq_equal(violation->time, events[i - 1].time) ? gaps : 1;
    }
    if (2 * narrow <= gaps) {
        free(knots);
        return;
    }
    for (size_t i = 0; i <= gaps; i++)
        knots[i] = 0.3 * knots[i] + 0.7 * (frame->left + width(frame) * (double)i / (double)gaps);
    frame->knots = knots;
}

/* Ticks read (time - origin) / 10^exponent, which is short and within the range of a double. */
typedef struct {
    mpq_t origin, unit;
    long exponent;
} ruler;

static void ruler_init(ruler *self, const frame *frame) {
    mpq_inits(self->origin, self->unit, NULL);
    if (mpq_sgn(frame->from) && part_of_the_way(self->origin, frame->from, frame->to) < -1000)
        mpq_set(self->origin, frame->from);
    mpq_sub(self->unit, frame->to, self->origin);
    long digits =
        (long)mpz_sizeinbase(mpq_numref(self->unit), 10) - (long)mpz_sizeinbase(mpq_denref(self->unit), 10);
    self->exponent = digits > 6 || digits < -3 ? 3 * (digits / 3) : 0;
    mpq_set_ui(self->unit, 1, 1);
    mpz_ui_pow_ui(self->exponent < 0 ? mpq_denref(self->unit) : mpq_numref(self->unit), 10,
                  labs(self->exponent));
    mpq_add(self->unit, self->unit, self->origin);
}

static double ruler_read(const ruler *ruler, mpq_srcptr time) {
    return part_of_the_way(time, ruler->origin, ruler->unit);
}

static void draw_tick(FILE *stream, double x, double y, const char *text) {
    svg_line(stream, x, y, x, y + 4, STROKE(INK, 1));
    svg_text(stream, fmin(x, PICTURE_WIDTH - 2 - svg_text_width(text) / 2), y + 17, MIDDLE, text);
}

static void draw_round_ticks(FILE *stream, const frame *frame, const ruler *ruler, double y) {
    double from = ruler_read(ruler, frame->from), to = ruler_read(ruler, frame->to);
    double step = svg_tick_step(to - from, to < 1000 ? 12 : 8);
    for (long i = lround(ceil(from / step - 1e-9)); (double)i <= to / step + 1e-9; i++) {
        double time = (double)i * step;
        draw_tick(stream, frame->left + width(frame) * (time - from) / (to - from), y,
                  (step >= 1 ? label_count(time) : label_format("%.8g", time)).text);
    }
}

static void draw_event_ticks(FILE *stream, const frame *frame, const ruler *ruler, double y) {
    double free_from = 0;
    label previous = {{0}};
    for (size_t i = frame->first; i <= frame->last; i++) {
        double x = frame->knots[i - frame->first], time = ruler_read(ruler, frame->timeline->events[i].time);
        label text = label_format("%.*g", time < 1e5 ? 5 : 8, time);
        double half = svg_text_width(text.text) / 2 + 8;
        if (x - half < free_from || x + half > PICTURE_WIDTH || !strcmp(text.text, previous.text))
            continue;
        draw_tick(stream, x, y, text.text);
        free_from = x + half;
        previous = text;
    }
}

void frame_draw_axis(FILE *stream, const frame *frame, double y) {
    ruler ruler;
    ruler_init(&ruler, frame);
    svg_line(stream, frame->left, y, FRAME_RIGHT, y, STROKE(INK, 1));
    (frame->knots ? draw_event_ticks : draw_round_ticks)(stream, frame, &ruler, y);
    label name = mpq_sgn(ruler.origin) ? label_format("time after %s", label_number("t", ruler.origin).text)
                                       : label_format("time t");
    if (ruler.exponent)
        name = label_format("%s, in units of 1e%ld", name.text, ruler.exponent);
    if (frame->knots)
        name = label_format("%s (not to scale: short intervals are widened)", name.text);
    svg_text(stream, frame->left + width(frame) / 2.0, y + 34, MIDDLE, name.text);
    mpq_clears(ruler.origin, ruler.unit, NULL);
}
