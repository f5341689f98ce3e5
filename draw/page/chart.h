/* A pair of labelled axes, as a figure of the page. */
#pragma once
#include "draw/page/gallery.h"

/* How a ratio came to be known, wherever it is plotted. */
#define FOUND_MARK HOLLOW(BLUE)
#define PROVED_MARK FILL(INK)
#define TIGHT_MARK " fill='" ORANGE "' stroke='" INK "' stroke-width='.8'"
#define BOUND_LINE STROKE(INK, 1.5)

typedef struct {
    const char *name;
    double low, high; /* a log axis starts above 0 */
    bool log;
    double from, to; /* set by `chart_open`: where `low` and `high` stand */
} axis;

typedef struct {
    FILE *stream;
    double width, height, left; /* `left` is the room for the y axis's labels */
    axis x, y;
    double labelled_to; /* where the last label on the x axis ends */
} chart;

/* The title is drawn, and names the figure. */
void chart_open(chart *chart, const char *title);
void chart_close(chart *chart);

/* Widens an axis of ratios for one more, unless that is NaN. */
void axis_include(axis *axis, double ratio);

/* A value beyond the axis goes to its end. */
double axis_place(const axis *axis, double value);

/* From left to right. A label that would touch the one before it is left out. */
void chart_x_tick(chart *chart, double value, const char *text);

/* Ticks at round values. */
void chart_x_ticks(chart *chart);
void chart_y_ticks(chart *chart);

void chart_rule(chart *chart, double y, const char *style);

/* `tip` shows under the pointer. */
void chart_mark(chart *chart, symbol shape, double x, double y, const char *style, const char *tip);
