/* Draws both sides of the local claim over time, and their ratio. */
#include "draw/picture/counts.h"
#include "draw/picture/plot.h"

#include <math.h>

#define ALG_STYLE STROKE(BLUE, 2)
#define THIN_ALG_STYLE STROKE(BLUE, 1.2)
#define OPT_STYLE STROKE(GREY, 1)
#define LIMIT_STYLE STROKE(INK, 1.3) DASHED
#define THIN_LIMIT_STYLE STROKE(INK, 0.7) " stroke-dasharray='3 2'"
#define RING_STYLE STROKE(RED, 2)

enum { BELOW_THE_KEYS = 18, ABOVE_THE_RATIO = 24, RATIO_HEIGHT = 64 };

/* A plot grows to show the claim's limit, but to no more than this many times what ALG needs. */
enum { MOST_HEADROOM = 4 };

static void ring_worst_moment(FILE *stream, const plot *plot, double value) {
    const frame *frame = plot->frame;
    mpq_srcptr time = frame->timeline->worst.time;
    if (frame_holds(frame, time))
        svg_mark(stream, DISC, frame_x(frame, time), plot_y(plot, value), 4.5, RING_STYLE);
}

/* Returns the middle of their last line. */
static double draw_keys(FILE *stream, const plot *plot, double y) {
    const frame *frame = plot->frame;
    const timeline *timeline = frame->timeline;
    legend legend = {.left = frame->left, .right = FRAME_RIGHT + MARGIN, .x = frame->left, .y = y + 12};
    svg_key(stream, &legend, DASH, ALG_STYLE, label_format("|%s(t)|", timeline->name).text);
    if (timeline->claim->has_bound)
        svg_key(stream, &legend, DASH, LIMIT_STYLE, timeline_limit(timeline).text);
    svg_key(stream, &legend, DASH, OPT_STYLE, "|OPT(t)|");
    if (frame_holds(frame, timeline->worst.time))
        svg_key(stream, &legend, DISC, RING_STYLE, "worst ratio");
    if (plot->greatest.breaks_claim)
        svg_key(stream, &legend, BLOCK, BROKEN_STYLE, "claim broken");
    if (plot->dense) {
        legend.y += 16;
        svg_text(stream, FRAME_RIGHT, legend.y + TEXT_DROP, END SMALL FILL(GREY),
                 "each curve shows its greatest value in each column");
    }
    return legend.y;
}

static double choose_top_count(const stair *greatest) {
    double alg = greatest->values[CURVE_ALG];
    double opt = greatest->values[CURVE_OPT];
    double limit = fmin(greatest->values[CURVE_LIMIT], MOST_HEADROOM * alg);
    return fmax(fmax(1, opt), fmax(alg, limit));
}

double counts_draw(FILE *stream, const frame *frame, double y) {
    const timeline *timeline = frame->timeline;
    plot plot;
    plot_init(&plot, frame);
    double top = draw_keys(stream, &plot, y) + BELOW_THE_KEYS;
    double bottom = top + COUNTS_HEIGHT;
    plot.base = bottom;
    plot.height = COUNTS_HEIGHT;
    plot.top_value = choose_top_count(&plot.greatest);

    plot_draw_background(stream, &plot, CURVE_ALG, "active jobs");
    plot_draw_curve(stream, &plot, CURVE_OPT, OPT_STYLE);
    plot_draw_curve(stream, &plot, CURVE_ALG, plot.dense ? THIN_ALG_STYLE : ALG_STYLE);
    if (timeline->claim->has_bound)
        plot_draw_curve(stream, &plot, CURVE_LIMIT, plot.dense ? THIN_LIMIT_STYLE : LIMIT_STYLE);
    ring_worst_moment(stream, &plot, timeline->worst.alg);
    plot_clear(&plot);
    return bottom;
}

double counts_draw_ratio(FILE *stream, const frame *frame, double y) {
    const timeline *timeline = frame->timeline;
    plot plot;
    plot_init(&plot, frame);
    double greatest = plot.greatest.values[CURVE_RATIO];
    double bound;
    bool bound_is_constant = claim_approximate_ratio(&bound, timeline->claim);
    bool bound_fits = bound <= MOST_HEADROOM * greatest; /* Without a bound it is NaN, and does not fit. */
    double bottom = y + ABOVE_THE_RATIO + RATIO_HEIGHT;
    plot.base = bottom;
    plot.height = RATIO_HEIGHT;
    plot.top_value = fmax(greatest, bound_fits ? bound : 1);

    plot_draw_background(stream, &plot, CURVE_RATIO, "their ratio");
    plot_draw_curve(stream, &plot, CURVE_RATIO, THIN_ALG_STYLE);
    if (bound_fits && bound_is_constant) {
        double bound_y = plot_y(&plot, bound);
        svg_line(stream, frame->left, bound_y, FRAME_RIGHT, bound_y, LIMIT_STYLE);
    }
    ring_worst_moment(stream, &plot, (double)timeline->worst.alg / timeline->worst.opt);
    plot_clear(&plot);
    return bottom;
}
