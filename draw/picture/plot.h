/* A plot of the numbers of active jobs within a frame. They change only at events, so each curve is a
 * staircase. */
#pragma once
#include "draw/picture/frame.h"
#include "draw/picture/svg.h"

/* |ALG(t)|, |OPT(t)|, the right side of the local claim, and |ALG(t)| / |OPT(t)|. */
typedef enum { CURVE_ALG, CURVE_OPT, CURVE_LIMIT, CURVE_RATIO, CURVES } curve;

/* What holds from `x` to the next stair. */
typedef struct {
    double x;
    double values[CURVES];
    bool breaks_claim;
} stair;

typedef struct {
    const frame *frame;
    stair *stairs; /* There is one more than `count`, where the last ends. */
    size_t count;
    bool dense; /* There are too many events, so each stair is a column, with the greatest values in it. */
    stair greatest; /* It has the greatest values in the frame. */

    /* The caller sets these before anything is drawn. The value 0 stands at `base`, and `top_value` stands
     * `height` above that. */
    double base, height, top_value;
} plot;

void plot_init(plot *self, const frame *frame);
void plot_clear(plot *self);

double plot_y(const plot *self, double value);

/* Shades the area beneath a curve, in red where the claim is broken, and draws the scale with its name. */
void plot_draw_background(FILE *stream, const plot *self, curve curve, const char *name);

/* Where a curve is above `top_value`, it is not drawn. */
void plot_draw_curve(FILE *stream, const plot *self, curve curve, const char *style);

#define BROKEN_STYLE FILL(RED) " fill-opacity='.6'"
