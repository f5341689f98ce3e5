/* How the ratios of a sweep's instances are spread, family by family. A report counts them in buckets, and a
 * chart pours those into bins of equal width. */
#include "draw/page/ratio_marks.h"
#include "draw/page/sections.h"

#include <math.h>

#define BARS FILL(SKY)
#define MEAN_MARK FILL(INK)

enum { TOP = 28, ROW_HEIGHT = 26, BOTTOM = 48, BAR_HEIGHT = 20, MOST_IN_A_FAMILY = 11 };
enum { BINS = 102, BUCKETS_IN_A_DOUBLING = 32 };

/* Local ratios are mostly a few simple fractions, so their bars are wide enough to show alone. */
enum { BINS_IN_A_LOCAL_BAR = 3 };

/* It is empty for all but a sweep's cell. */
static const histogram *histogram_of(const measurement *found, measure measure) {
    static const histogram empty = {0};
    if (!found->cell)
        return &empty;
    return measure == LOCAL ? &found->cell->local_histogram : &found->cell->flow_histogram;
}

static bool has_histogram(const measurement_span *span) {
    EACH (each, span)
        if (histogram_of(each, FLOW)->count > 0)
            return true;
    return false;
}

static size_t bin_of(const axis *axis, double ratio) {
    return (size_t)fmin(BINS - 1, BINS * (axis_place(axis, ratio) - axis->from) / (axis->to - axis->from));
}

typedef struct {
    size_t first, last;
} bin_range;

static bin_range local_bins(const axis *axis, double edge) {
    double before = (double)bin_of(axis, edge) - 1;
    size_t first = (size_t)fmin(fmax(before, 0), BINS - BINS_IN_A_LOCAL_BAR);
    return (bin_range){first, first + BINS_IN_A_LOCAL_BAR - 1};
}

/* All that the bucket covers, up to the worst ratio in its cell. The bin in which it ends is the next
 * bucket's. */
static bin_range flow_bins(const axis *axis, double edge, double worst) {
    double width = exp2(floor(log2(edge))) / BUCKETS_IN_A_DOUBLING;
    double end = fmin(worst, edge + width);
    bin_range range = {bin_of(axis, edge), bin_of(axis, fmax(edge, end))};
    if (range.last > range.first && end < worst)
        range.last--;
    return range;
}

static void pour(double *bins, const axis *axis, const measurement *found, measure measure) {
    double worst = rational_double(found->worst[measure].ratio);
    EACH (bucket, histogram_of(found, measure)) {
        double edge = rational_double(bucket->edge);
        bin_range range = measure == LOCAL ? local_bins(axis, edge) : flow_bins(axis, edge, worst);
        for (size_t bin = range.first; bin <= range.last; bin++)
            bins[bin] += (double)bucket->count;
    }
}

/* On a log scale, so that a single instance shows. */
static double bar_height(double count, double greatest) {
    const double least_height = 1.5;
    if (count == 0)
        return 0;
    return fmax(least_height, BAR_HEIGHT * log1p(count) / log1p(greatest));
}

static void draw_bars(chart *chart, const measurement_span *family, measure measure, double base) {
    double bins[BINS] = {0};
    EACH (each, family)
        pour(bins, &chart->x, each, measure);
    double greatest = 0;
    for (size_t bin = 0; bin < BINS; bin++)
        greatest = fmax(greatest, bins[bin]);

    double width = (chart->x.to - chart->x.from) / BINS;
    svg_path(chart->stream, BARS);
    markup(chart->stream, "M%f %f", chart->x.from, base);
    for (size_t bin = 0; bin < BINS; bin++) {
        bool joins_the_next = bin + 1 < BINS && bins[bin + 1] == bins[bin];
        if (!joins_the_next)
            markup(chart->stream, "V%fH%f", base - bar_height(bins[bin], greatest),
                   chart->x.from + width * (double)(bin + 1));
    }
    markup(chart->stream, "V%fz", base);
    svg_path_end(chart->stream);
}

static void draw_mean(chart *chart, const measurement_span *family, double base) {
    double sum = 0;
    double instances = 0;
    EACH (each, family) {
        if (!each->cell || !each->cell->mean_flow_ratio)
            continue;
        sum += rational_double(each->cell->mean_flow_ratio) * each->instances;
        instances += each->instances;
    }
    if (instances > 0)
        svg_mark(chart->stream, BAR, axis_place(&chart->x, sum / instances), base - 6, 4, MEAN_MARK);
}

static void draw_worst(chart *chart, const measurement_span *family, measure measure, double base) {
    const measurement *worst = span_worst(family, measure, AMONG_SEARCHES);
    if (!worst)
        return;
    double x = axis_place(&chart->x, rational_double(worst->worst[measure].ratio));
    svg_mark(chart->stream, DISC, x, base - 5, 3.5, FOUND_MARK);
}

static void draw_row(chart *chart, const measurement_span *family, measure measure, double base) {
    svg_text(chart->stream, chart->left - 2, base - 4, END,
             label_cut(family->items[0].family, MOST_IN_A_FAMILY).text);
    draw_bars(chart, family, measure, base);
    svg_line(chart->stream, chart->x.from, base, chart->x.to, base, STROKE(SILVER, 0.7));
    if (measure == FLOW)
        draw_mean(chart, family, base);
    draw_worst(chart, family, measure, base);
}

static axis axis_of(const measurement_span *at_eps, measure measure) {
    axis axis = ratio_axis(at_eps, measure);
    axis.name = measure == LOCAL ? "an instance's greatest local ratio" : "an instance's flow ratio";
    EACH (each, at_eps) {
        const histogram *buckets = histogram_of(each, measure);
        if (buckets->count > 0)
            axis_include(&axis, rational_double(buckets->items[0].edge));
    }
    return axis;
}

static void draw_chart(FILE *stream, const measurement_span *at_eps, measure measure) {
    SCOPED(span_list, families);
    span_split_by_family(&families, at_eps);
    double last_base = TOP;
    EACH (family, &families)
        if (has_histogram(family))
            last_base += ROW_HEIGHT;

    const tested_claim *tested = span_claim(at_eps);
    chart chart = {stream, .width = 440, .height = last_base + BOTTOM, .left = 84,
                   .x = axis_of(at_eps, measure)};
    label title = label_format("%s: %s", label_eps(tested->eps).text,
                               measure == LOCAL ? "greatest local ratio" : "flow ratio");
    chart_open(&chart, title.text);
    chart_x_ticks(&chart);
    if (tested->bound[measure]) {
        double x = axis_place(&chart.x, rational_double(tested->bound[measure]));
        svg_line(stream, x, TOP, x, last_base + 6, BOUND_LINE);
    }
    double base = TOP;
    EACH (family, &families) {
        if (!has_histogram(family))
            continue;
        base += ROW_HEIGHT;
        draw_row(&chart, family, measure, base);
    }
    chart_close(&chart);
}

static void write_heading(gallery *gallery, const claim_group *group) {
    markup(gallery->page, "<h2>Distributions by family</h2>\n<p class='note'>Each row pools a family's job "
                          "counts. Heights are on a log scale, so that a single instance shows.</p>\n"
                          "<p class='keys'>");
    gallery_key(gallery, BLOCK, BARS, "instances");
    gallery_key(gallery, BAR, MEAN_MARK, "mean");
    gallery_key(gallery, DISC, FOUND_MARK, "worst");
    if (!group->conclusion.measured)
        gallery_key(gallery, DASH, BOUND_LINE, "the bound");
    markup(gallery->page, "</p>\n");
}

void section_distributions(FILE *stream, const claim_group *group) {
    if (!has_histogram(&group->all))
        return;
    gallery gallery = {.page = stream};
    write_heading(&gallery, group);
    const rational *unfolded = span_central_eps(&group->all, true);
    EACH (at_eps, &group->by_eps) {
        if (!has_histogram(at_eps))
            continue;
        const rational *eps = span_claim(at_eps)->eps;
        markup(stream, "<details%s><summary>%s</summary><div class='charts'>\n",
               rational_compare(eps, unfolded) == 0 ? " open" : "", label_eps(eps).text);
        for (measure measure = LOCAL; measure < MEASURES; measure++) {
            draw_chart(gallery_stream(&gallery), at_eps, measure);
            gallery_add(&gallery);
        }
        markup(stream, "</div></details>\n");
    }
}
