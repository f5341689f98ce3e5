/* What each night added, as two charts and a table. */
#include "report/overview/trend.h"
#include "draw/page/chart.h"
#include "draw/page/sections.h"

#include <math.h>

static label date_of(const day_of_work *day, const char *format) {
    struct tm utc;
    gmtime_r(&day->date, &utc);
    label date;
    strftime(date.text, sizeof date.text, format, &utc);
    return date;
}

static double days_since_start(const trend *days, size_t index) {
    return (double)(days->items[index].date - days->items[0].date) / SECONDS_IN_A_DAY;
}

/* One value for each day, which is NaN where the day has none. */
typedef struct {
    const char *title, *unit;
    const double *values;
    double bound; /* 0 if there is none */
} series;

/* It starts at a multiple of ten below the least value, but not below 0. */
static axis axis_of(const series *series, size_t count) {
    axis axis = {.name = series->unit, .low = series->bound, .high = series->bound};
    for (size_t i = 0; i < count; i++) {
        axis.low = fmin(axis.low, 10 * ceil(series->values[i] / 10 - 1));
        axis.high = fmax(axis.high, series->values[i]);
    }
    axis.low = fmax(axis.low, 0);
    return axis;
}

static void draw_line(chart *chart, const trend *days, const double *values) {
    const char *stroke = "M";
    svg_path(chart->stream, STROKE(BLUE, 1.5));
    for (size_t i = 0; i < days->count; i++) {
        if (isnan(values[i]))
            continue;
        markup(chart->stream, "%s%f %f", stroke, axis_place(&chart->x, days_since_start(days, i)),
               axis_place(&chart->y, values[i]));
        stroke = "L";
    }
    svg_path_end(chart->stream);
}

static void draw_day(chart *chart, const day_of_work *day, double x, double value) {
    chart_x_tick(chart, x, date_of(day, "%b %-d").text);
    if (isnan(value))
        return;
    label tip = label_format("%s: %s", date_of(day, "%F").text, conclusion_name(day->conclusion));
    if (day->conclusion.verdict == VERDICT_HOLDS)
        chart_mark(chart, DISC, x, value, FOUND_MARK, tip.text);
    else
        chart_mark(chart, DIAMOND, x, value, FILL(RED), tip.text);
}

static void add_chart(gallery *gallery, const trend *days, const series *series) {
    axis nights = {.name = "night", .high = days_since_start(days, days->count - 1)};
    chart chart = {gallery_stream(gallery),          .width = 440, .height = 250, .left = 60, .x = nights,
                   .y = axis_of(series, days->count)};
    chart_open(&chart, series->title);
    chart_y_ticks(&chart);
    if (series->bound > 0)
        chart_rule(&chart, series->bound, BOUND_LINE);
    draw_line(&chart, days, series->values);
    for (size_t i = 0; i < days->count; i++)
        draw_day(&chart, &days->items[i], days_since_start(days, i), series->values[i]);
    chart_close(&chart);
    gallery_add(gallery);
}

static void add_instances_chart(gallery *gallery, const trend *days) {
    owned double *values = memory_new(days->count, sizeof *values);
    double so_far = 0;
    for (size_t i = 0; i < days->count; i++) {
        so_far += days->items[i].instances;
        values[i] = so_far;
    }
    add_chart(gallery, days, &(series){"Instances checked so far", "instances", values, .bound = 0});
}

static void add_nearness_chart(gallery *gallery, const trend *days) {
    owned double *values = memory_new(days->count, sizeof *values);
    for (size_t i = 0; i < days->count; i++)
        values[i] = days->items[i].nearness;
    add_chart(
        gallery, days,
        &(series){"Each night's worst flow ratios, mean over ε", "% of the bound", values, .bound = 100});
}

/* The latest day is first. */
static void write_table(FILE *stream, const trend *days) {
    html_table(stream, "nights", "Night (UTC)|Verdict|>Instances|>Jobs|>Flow records set");
    for (size_t i = days->count; i > 0; i--) {
        const day_of_work *day = &days->items[i - 1];
        markup(stream, "<tr><td>%s<td>", date_of(day, "%F").text);
        html_badge(stream, day->conclusion);
        markup(stream, "<td class='n'>%s<td class='n'>%s<td class='n'>%s\n", label_count(day->instances).text,
               label_count(day->jobs).text, label_count((double)day->records).text);
    }
    html_table_end(stream);
}

void section_trend(FILE *stream, const overview *overview, const claim_group *group) {
    SCOPED(trend, days);
    trend_find(&days, overview, group);
    if (days.count < 2)
        return;
    gallery gallery = {.page = stream};
    markup(stream, "<h2>Night by night</h2>\n<p class='keys'>");
    gallery_key(&gallery, DISC, FOUND_MARK,
                group->conclusion.measured ? "a whole night" : "a night that holds");
    gallery_key(&gallery, DIAMOND, FILL(RED), "any other verdict");
    markup(stream, "</p>\n<div class='charts'>\n");
    add_instances_chart(&gallery, &days);
    if (span_has_bound(&group->all, FLOW))
        add_nearness_chart(&gallery, &days);
    markup(stream, "</div>\n");
    write_table(stream, &days);
}
