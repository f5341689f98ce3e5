/* Draws the axes of a chart, their ticks, and marks between them. */
#include "draw/page/chart.h"

#include <math.h>

enum { TOP = 30, RIGHT = 16, BOTTOM = 42, INSET = 8 };
enum { MOST_TICKS = 16, X_TICK_SPACING = 36, Y_TICK_SPACING = 24, GAP_BETWEEN_LABELS = 7 };

/* An axis of ratios that reaches further has a log scale. */
enum { MOST_ON_A_PLAIN_AXIS = 12 };

/* A round value still has its tick if rounding errors put it this little beyond an end of the axis. */
#define TOLERANCE 1e-9

/* The ends stay well inside the range of a double, and apart from each other. */
static void place_axis(axis *axis, double from, double to) {
    axis->low = fmin(axis->low, 1e290);
    axis->high = fmin(axis->high, 1e300);
    bool has_length = axis->high > axis->low * 1.0001;
    if (!has_length)
        axis->high = axis->low > 0 ? 2 * axis->low : 1;
    axis->from = from;
    axis->to = to;
}

void chart_open(chart *chart, const char *title) {
    FILE *stream = chart->stream;
    double base = chart->height - BOTTOM;
    double right = chart->width - RIGHT;
    place_axis(&chart->x, chart->left + INSET, right - INSET);
    place_axis(&chart->y, base - INSET, TOP + INSET);
    svg_open(stream, chart->width, chart->height, title);
    svg_text(stream, 4, 16, BOLD " font-size='13'", title);
    svg_line(stream, chart->left, base, right, base, STROKE(GREY, 1));
    svg_text(stream, (chart->left + right) / 2, base + 35, MIDDLE, chart->x.name);
    if (chart->y.name)
        svg_upright_text(stream, 13, (TOP + base) / 2, chart->y.name);
}

void chart_close(chart *chart) { markup(chart->stream, "</svg>\n"); }

/* The axis starts at a whole number of tenths, unless that would be 0. */
void axis_include(axis *axis, double ratio) {
    double start = ratio < 0.1 ? ratio : floor(10 * ratio) / 10;
    axis->low = fmin(axis->low, start);
    axis->high = fmax(axis->high, ratio);
    axis->log = axis->high > MOST_ON_A_PLAIN_AXIS && axis->low > 0;
}

/* 0 at the low end, and 1 at the high end. */
static double fraction_along(const axis *axis, double value) {
    if (axis->log)
        return (log(value) - log(axis->low)) / (log(axis->high) - log(axis->low));
    return (value - axis->low) / (axis->high - axis->low);
}

double axis_place(const axis *axis, double value) {
    double fraction = fmin(1, fmax(0, fraction_along(axis, value)));
    return axis->from + (axis->to - axis->from) * fraction;
}

/* The round values rise with `index`, from about the low end. They stand so far apart that about `most` fit.
 */
static double round_value(const axis *axis, double most, int index) {
    if (!axis->log) {
        double step = svg_tick_step(axis->high - axis->low, most);
        return (ceil(axis->low / step - TOLERANCE) + index) * step;
    }
    static const double in_a_decade[] = {1, 2, 5};
    const int per_decade = COUNT(in_a_decade);
    double decades = log10(axis->high / axis->low);
    if (decades * per_decade <= most + 1) {
        int decade = index / per_decade;
        return pow(10, floor(log10(axis->low)) + decade) * in_a_decade[index % per_decade];
    }
    return pow(10, ceil(log10(axis->low)) + index * ceil(decades / most));
}

typedef struct {
    double values[MOST_TICKS];
    size_t count;
} ticks;

static ticks find_ticks(const axis *axis, double most) {
    ticks found = {0};
    for (int index = 0; found.count < MOST_TICKS; index++) {
        double value = round_value(axis, most, index);
        if (isnan(value) || value > axis->high * (1 + TOLERANCE))
            break;
        if (value >= axis->low * (1 - TOLERANCE)) {
            found.values[found.count] = value;
            found.count++;
        }
    }
    return found;
}

/* Such as "20k" for 20,000. */
static label tick_label(double value) {
    static const char *const prefixes[] = {"", "k", "M", "G", "T", "P"};
    if (value < 1e3 || value >= 1e15)
        return label_format("%g", value);
    int thousands = (int)(log10(value) / 3 + TOLERANCE);
    return label_format("%g%s", value / pow(1000, thousands), prefixes[thousands]);
}

void chart_x_tick(chart *chart, double value, const char *text) {
    double x = axis_place(&chart->x, value);
    double y = chart->height - BOTTOM;
    double half_width = svg_text_width(text) / 2;
    bool has_room = x - half_width >= chart->labelled_to;
    double length = has_room ? 5 : 2.5;
    svg_line(chart->stream, x, y, x, y + length, STROKE(GREY, 1));
    if (!has_room)
        return;
    svg_text(chart->stream, fmin(x, chart->width - 1 - half_width), y + 18, MIDDLE, text);
    chart->labelled_to = x + half_width + GAP_BETWEEN_LABELS;
}

void chart_x_ticks(chart *chart) {
    ticks ticks = find_ticks(&chart->x, (chart->x.to - chart->x.from) / X_TICK_SPACING);
    for (size_t i = 0; i < ticks.count; i++)
        chart_x_tick(chart, ticks.values[i], tick_label(ticks.values[i]).text);
}

void chart_y_ticks(chart *chart) {
    ticks ticks = find_ticks(&chart->y, (chart->y.from - chart->y.to) / Y_TICK_SPACING);
    for (size_t i = 0; i < ticks.count; i++) {
        double value = ticks.values[i];
        chart_rule(chart, value, STROKE(MIST, 1));
        svg_text(chart->stream, chart->left - 6, axis_place(&chart->y, value) + 4, END,
                 tick_label(value).text);
    }
}

void chart_rule(chart *chart, double y, const char *style) {
    double place = axis_place(&chart->y, y);
    svg_line(chart->stream, chart->left, place, chart->width - RIGHT, place, style);
}

void chart_mark(chart *chart, symbol shape, double x, double y, const char *style, const char *tip) {
    double radius = shape == SQUARE ? 2.6 : 4.2;
    svg_path(chart->stream, style);
    svg_shape(chart->stream, shape, axis_place(&chart->x, x), axis_place(&chart->y, y), radius);
    markup(chart->stream, "'><title>%s</title></path>\n", tip);
}
