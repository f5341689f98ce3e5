/* Draws the axis of time, with ticks that stay short however late, long or brief the frame is. */
#include "draw/picture/axis.h"
#include "draw/picture/svg.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { AXIS_HEIGHT = 40, TICK_LENGTH = 4, TICK_TEXT_BELOW = 17, NAME_BELOW = 34, TICK_TEXT_PADDING = 8 };

/* A frame that starts more than this many of its own lengths after 0 is measured from its start. */
enum { LATE = 1000 };

/* Times with an exponent from the least to the greatest of these are written in full. */
enum { LEAST_PLAIN_EXPONENT = -3, GREATEST_PLAIN_EXPONENT = 6 };

/* Rounding must not lose a tick at either end. */
static const double TOLERANCE = 1e-9;

/* It reads a time as (time - origin) / 10^exponent, which is short and within the range of a double. */
typedef struct {
    mpq_t origin;
    mpq_t one; /* This time reads 1. */
    long exponent;
} ruler;

static bool starts_late(const frame *frame) {
    SCOPED(mpq_t, zero);
    return part_of_the_way(zero, frame->from, frame->to) < -LATE;
}

/* It is a multiple of 3, as for thousands and millions. */
static long choose_exponent(mpq_srcptr greatest) {
    long numerator_digits = (long)mpz_sizeinbase(mpq_numref(greatest), 10);
    long denominator_digits = (long)mpz_sizeinbase(mpq_denref(greatest), 10);
    long exponent = numerator_digits - denominator_digits;
    if (exponent >= LEAST_PLAIN_EXPONENT && exponent <= GREATEST_PLAIN_EXPONENT)
        return 0;
    return 3 * (exponent / 3);
}

static void set_power_of_ten(mpq_ptr power, long exponent) {
    mpq_set_ui(power, 1, 1);
    mpz_ui_pow_ui(mpq_numref(power), 10, labs(exponent));
    if (exponent < 0)
        mpq_inv(power, power);
}

static void ruler_init(ruler *self, const frame *frame) {
    mpq_inits(self->origin, self->one, NULL);
    if (starts_late(frame))
        mpq_set(self->origin, frame->from);
    SCOPED(mpq_t, greatest);
    mpq_sub(greatest, frame->to, self->origin);
    self->exponent = choose_exponent(greatest);
    set_power_of_ten(self->one, self->exponent);
    mpq_add(self->one, self->one, self->origin);
}

static void ruler_clear(ruler *self) { mpq_clears(self->origin, self->one, NULL); }

static double ruler_read(const ruler *self, mpq_srcptr time) {
    return part_of_the_way(time, self->origin, self->one);
}

static void draw_tick(FILE *stream, double x, double y, const char *text) {
    double rightmost = PICTURE_WIDTH - 2 - svg_text_width(text) / 2;
    svg_line(stream, x, y, x, y + TICK_LENGTH, STROKE(INK, 1));
    svg_text(stream, fmin(x, rightmost), y + TICK_TEXT_BELOW, MIDDLE, text);
}

static void draw_ticks_at_round_times(FILE *stream, const frame *frame, const ruler *ruler, double y) {
    double from = ruler_read(ruler, frame->from);
    double to = ruler_read(ruler, frame->to);
    double most_ticks = to < 1000 ? 12 : 8; /* Longer numbers need more room. */
    double step = svg_tick_step(to - from, most_ticks);
    long first = lround(ceil(from / step - TOLERANCE));
    for (long i = first; (double)i <= to / step + TOLERANCE; i++) {
        double time = (double)i * step;
        double x = frame->left + frame_width(frame) * (time - from) / (to - from);
        label text = step >= 1 ? label_count(time) : label_format("%.8g", time);
        draw_tick(stream, x, y, text.text);
    }
}

/* Each event gets a tick if there is room, and if it does not read the same as the tick before. */
static void draw_ticks_at_events(FILE *stream, const frame *frame, const ruler *ruler, double y) {
    double free_from = 0;
    label previous = {{0}};
    for (size_t i = frame->span.first; i <= frame->span.last; i++) {
        double x = frame->event_x[i - frame->span.first];
        double time = ruler_read(ruler, frame->timeline->events[i].time);
        int digits = time < 1e5 ? 5 : 8;
        label text = label_format("%.*g", digits, time);
        double half_width = svg_text_width(text.text) / 2 + TICK_TEXT_PADDING;
        bool fits = x - half_width >= free_from && x + half_width <= PICTURE_WIDTH;
        if (!fits || strcmp(text.text, previous.text) == 0)
            continue;
        draw_tick(stream, x, y, text.text);
        free_from = x + half_width;
        previous = text;
    }
}

static label name_axis(const frame *frame, const ruler *ruler) {
    label name = label_format("time t");
    if (mpq_sgn(ruler->origin) != 0)
        name = label_format("time after %s", label_number("t", ruler->origin).text);
    if (ruler->exponent != 0)
        name = label_format("%s, in units of 1e%ld", name.text, ruler->exponent);
    if (!frame_is_to_scale(frame))
        name = label_format("%s (not to scale: short intervals are widened)", name.text);
    return name;
}

double axis_draw(FILE *stream, const frame *frame, double y) {
    ruler ruler;
    ruler_init(&ruler, frame);
    svg_line(stream, frame->left, y, FRAME_RIGHT, y, STROKE(INK, 1));
    if (frame_is_to_scale(frame))
        draw_ticks_at_round_times(stream, frame, &ruler, y);
    else
        draw_ticks_at_events(stream, frame, &ruler, y);
    svg_text(stream, frame->left + frame_width(frame) / 2, y + NAME_BELOW, MIDDLE,
             name_axis(frame, &ruler).text);
    ruler_clear(&ruler);
    return y + AXIS_HEIGHT;
}
