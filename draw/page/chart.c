#include "draw/page/chart.h"
#include "draw/text.h"

#include <math.h>

enum { TOP = 30, RIGHT = 16, BOTTOM = 42, INSET = 8, MOST_TICKS = 16, MOST_ON_A_PLAIN_AXIS = 12 };

static void settle(axis *axis, double from, double to) {
    axis->low = fmin(axis->low, 1e290);
    axis->high = fmin(axis->high, 1e300);
    if (!(axis->high > axis->low * 1.0001))
        axis->high = axis->low > 0 ? 2 * axis->low : 1;
    axis->from = from;
    axis->to = to;
}

void chart_open(chart *chart, const char *title) {
    FILE *stream = chart->stream;
    double base = chart->height - BOTTOM, right = chart->width - RIGHT;
    settle(&chart->x, chart->left + INSET, right - INSET);
    settle(&chart->y, base - INSET, TOP + INSET);
    svg_open(stream, chart->width, chart->height, title);
    svg_text(stream, 4, 16, BOLD " font-size='13'", title);
    svg_line(stream, chart->left, base, right, base, STROKE(GREY, 1));
    svg_text(stream, (chart->left + right) / 2, base + 35, MIDDLE, chart->x.name);
    if (chart->y.name)
        svg_upright_text(stream, 13, (TOP + base) / 2, chart->y.name);
}

void chart_close(chart *chart) { markup(chart->stream, "</svg>\n"); }

void axis_include(axis *axis, double ratio) {
    axis->low = fmin(axis->low, ratio < 0.1 ? ratio : floor(10 * ratio) / 10);
    axis->high = fmax(axis->high, ratio);
    axis->log = axis->high > MOST_ON_A_PLAIN_AXIS && axis->low > 0;
}

axis ratio_axis(slice results, measure measure) {
    axis axis = {measure_name(measure), 1, 1, false, 0, 0};
    for (const result **at = results.first; at < results.end; at++) {
        axis_include(&axis, result_bound(*at, measure));
        axis_include(&axis, text_to_double((*at)->worst[measure].ratio));
    }
    return axis;
}

double axis_place(const axis *axis, double value) {
    double part = axis->log ? (log(value) - log(axis->low)) / (log(axis->high) - log(axis->low))
                            : (value - axis->low) / (axis->high - axis->low);
    return axis->from + (axis->to - axis->from) * fmin(1, fmax(0, part));
}

static size_t round_values(double *values, const axis *axis, double most) {
    size_t count = 0;
    double decades = log10(axis->high / axis->low), step = svg_tick_step(axis->high - axis->low, most);
    for (int i = 0; count < MOST_TICKS; i++) {
        double value = (ceil(axis->low / step - 1e-9) + i) * step;
        int decade = i / 3;
        if (axis->log && decades * 3 <= most + 1)
            value = pow(10, floor(log10(axis->low)) + decade) * (i % 3 == 2 ? 5 : i % 3 + 1);
        else if (axis->log)
            value = pow(10, ceil(log10(axis->low)) + i * ceil(decades / most));
        if (!(value <= axis->high * (1 + 1e-9)))
            break;
        if (value >= axis->low * (1 - 1e-9))
            values[count++] = value;
    }
    return count;
}

static label tick_label(double value) {
    if (value < 1e3 || value >= 1e15)
        return label_format("%g", value);
    int thousands = (int)(log10(value) / 3 + 1e-9);
    return label_format("%g%c", value / pow(1000, thousands), " kMGT"[thousands]);
}

void chart_x_tick(chart *chart, double value, const char *text) {
    double x = axis_place(&chart->x, value), y = chart->height - BOTTOM, half = svg_text_width(text) / 2;
    bool fits = x - half >= chart->labelled_to;
    svg_line(chart->stream, x, y, x, y + (fits ? 5 : 2.5), STROKE(GREY, 1));
    if (!fits)
        return;
    svg_text(chart->stream, fmin(x, chart->width - 1 - half), y + 18, MIDDLE, text);
    chart->labelled_to = x + half + 7;
}

void chart_x_ticks(chart *chart) {
    double values[MOST_TICKS];
    size_t count = round_values(values, &chart->x, (chart->x.to - chart->x.from) / 36);
    for (size_t i = 0; i < count; i++)
        chart_x_tick(chart, values[i], tick_label(values[i]).text);
}

void chart_y_ticks(chart *chart) {
    double values[MOST_TICKS];
    size_t count = round_values(values, &chart->y, (chart->y.from - chart->y.to) / 24);
    for (size_t i = 0; i < count; i++) {
        chart_rule(chart, values[i], STROKE(MIST, 1));
        svg_text(chart->stream, chart->left - 6, axis_place(&chart->y, values[i]) + 4, END,
                 tick_label(values[i]).text);
    }
}

void chart_rule(chart *chart, double y, const char *style) {
    y = axis_place(&chart->y, y);
    svg_line(chart->stream, chart->left, y, chart->width - RIGHT, y, style);
}

void chart_mark(chart *chart, symbol shape, double x, double y, const char *style, const char *tip) {
    svg_path(chart->stream, style);
    svg_shape(chart->stream, shape, axis_place(&chart->x, x), axis_place(&chart->y, y),
              shape == SQUARE ? 2.6 : 4.2);
    markup(chart->stream, "'><title>%s</title></path>\n", tip);
}
