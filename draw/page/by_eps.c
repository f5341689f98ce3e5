/* The worst ratios against epsilon, as two charts and a table. */
#include "draw/page/ratio_marks.h"
#include "draw/page/sections.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum { MOST_STAIRS = 150, MOST_IN_A_SIMPLE_FRACTION = 5 };

/* The place of a span's epsilon on a log axis. It is 0 only if epsilon is exactly that. */
static double eps_of(const measurement_span *span) {
    const rational *eps = span_claim(span)->eps;
    if (mpq_sgn(eps->value) == 0)
        return 0;
    return fmax(rational_double(eps), 1e-300);
}

static const measurement_span *least_eps(const claim_group *group) {
    return &group->by_eps.items[group->by_eps.count - 1];
}

/* The bound ceil(1/eps), from 1 down to `least`. The risers are faint, since the bound at 1/k is that of the
 * lower tread. Past the last stair it is one straight line. */
static void draw_theorem_bound(chart *chart, double least) {
    const double half_dash = 3; /* the first tread is a single point */
    for (int k = 1; k <= MOST_STAIRS; k++) {
        double x = axis_place(&chart->x, fmax(1.0 / k, least));
        double y = axis_place(&chart->y, k);
        if (k == 1)
            svg_line(chart->stream, x - half_dash, y, x + half_dash, y, BOUND_LINE);
        else
            svg_line(chart->stream, x, y, axis_place(&chart->x, 1.0 / (k - 1)), y, BOUND_LINE);
        if (1.0 / k <= least)
            return;
        svg_line(chart->stream, x, y, x, axis_place(&chart->y, k + 1), STROKE(SILVER, 1));
    }
    svg_line(chart->stream, axis_place(&chart->x, 1.0 / MOST_STAIRS), axis_place(&chart->y, MOST_STAIRS),
             axis_place(&chart->x, least), axis_place(&chart->y, 1 / least), BOUND_LINE);
}

static bool has_own_bound(const claim_group *group, measure measure) {
    const claim_text *own = &group->differences->parts;
    return own->bound || (measure == FLOW && own->flow_bound);
}

static bool has_one_bound(const claim_group *group, measure measure) {
    const rational *first = span_claim(&group->all)->bound[measure];
    EACH (at_eps, &group->by_eps)
        if (rational_compare(span_claim(at_eps)->bound[measure], first) != 0)
            return false;
    return first != NULL;
}

/* One line, or where a formula varies, a dash at each epsilon. */
static void draw_own_bound(chart *chart, const claim_group *group, measure measure) {
    const double half_dash = 8;
    if (has_one_bound(group, measure)) {
        chart_rule(chart, rational_double(span_claim(&group->all)->bound[measure]), BOUND_LINE);
        return;
    }
    EACH (at_eps, &group->by_eps) {
        const rational *bound = span_claim(at_eps)->bound[measure];
        if (!bound)
            continue;
        double x = axis_place(&chart->x, eps_of(at_eps));
        double y = axis_place(&chart->y, rational_double(bound));
        svg_line(chart->stream, x - half_dash, y, x + half_dash, y, BOUND_LINE);
    }
}

static bool is_simple(const rational *eps) { return strlen(eps->text) <= MOST_IN_A_SIMPLE_FRACTION; }

static bool has_simple_fraction(const claim_group *group) {
    EACH (at_eps, &group->by_eps)
        if (is_simple(span_claim(at_eps)->eps) && eps_of(at_eps) > 0 && eps_of(at_eps) < 1)
            return true;
    return false;
}

/* Where the reports try both sides of 1/k, only the simple fraction has a tick. Values that no double tells
 * apart share one. */
static void draw_eps_ticks(chart *chart, const claim_group *group) {
    bool simple_only = has_simple_fraction(group);
    double previous = -1;
    for (size_t i = group->by_eps.count; i > 0; i--) {
        const measurement_span *at_eps = &group->by_eps.items[i - 1];
        const rational *eps = span_claim(at_eps)->eps;
        if (eps_of(at_eps) != previous && (is_simple(eps) || !simple_only))
            chart_x_tick(chart, eps_of(at_eps), label_brief(NULL, eps->text).text);
        previous = eps_of(at_eps);
    }
    if (previous < 1)
        chart_x_tick(chart, 1, "1");
}

/* A little below 1/2 and each epsilon other than 0. */
static double left_end(const claim_group *group) {
    const double margin = 0.92;
    double least = 0.5;
    EACH (at_eps, &group->by_eps)
        if (eps_of(at_eps) > 0)
            least = fmin(least, eps_of(at_eps));
    return least * margin;
}

/* An epsilon of 0 goes to the end of the axis, which then leaves a gap for it. */
static axis eps_axis(const claim_group *group) {
    double least = left_end(group);
    axis axis = {.name = "ε, on a log scale", .low = least, .high = 1, .log = true};
    if (eps_of(least_eps(group)) == 0) {
        const double widening = 1.2;
        axis.name = "ε, on a log scale, with 0 set apart";
        axis.low = fmax(pow(least, widening), DBL_MIN);
    }
    return axis;
}

static void draw_marks(chart *chart, const measurement_span *at_eps, measure measure) {
    double x = eps_of(at_eps);
    ratio_mark(chart, span_worst(at_eps, measure, AMONG_SEARCHES), measure, x);
    if (measure == FLOW) {
        ratio_mark(chart, span_worst(at_eps, FLOW, AMONG_TIGHT), FLOW, x);
        ratio_mark(chart, span_largest_proof(at_eps), FLOW, x);
    }
}

static void draw_chart(FILE *stream, const claim_group *group, measure measure) {
    chart chart = {stream,     .width = 440,         .height = 310,
                   .left = 50, .x = eps_axis(group), .y = ratio_axis(&group->all, measure)};
    bool own = has_own_bound(group, measure);
    bool bounded = span_has_bound(&group->all, measure);
    if (bounded && !own)
        chart.y.high = fmax(chart.y.high, ceil(1 / left_end(group)));
    chart_open(&chart, measure == LOCAL ? "Active jobs, at the worst moment" : "Total flow time");
    chart_y_ticks(&chart);
    draw_eps_ticks(&chart, group);
    if (bounded && own)
        draw_own_bound(&chart, group, measure);
    else if (bounded)
        draw_theorem_bound(&chart, left_end(group));
    EACH (at_eps, &group->by_eps)
        draw_marks(&chart, at_eps, measure);
    chart_close(&chart);
}

static void write_charts(FILE *stream, const claim_group *group) {
    bool has_claim = !group->conclusion.measured;
    if (has_claim && group->differences->parts.additive)
        markup(stream,
               "<p class='note'>The claim has an additive term, so a local ratio above the line need not "
               "break it.</p>\n");
    else if (has_claim)
        markup(stream, "<p class='note'>A mark on the line meets the bound exactly. A mark above it is a "
                       "counterexample.</p>\n");
    gallery gallery = {.page = stream};
    markup(stream, "<p class='keys'>");
    ratio_keys(&gallery, group, has_claim);
    if (span_worst(&group->all, FLOW, AMONG_TIGHT))
        gallery_key(&gallery, TRIANGLE, TIGHT_MARK, "built by slfcheck tight");
    markup(stream, "</p>\n<div class='charts'>\n");
    for (measure measure = LOCAL; measure < MEASURES; measure++) {
        if (!span_worst(&group->all, measure, AMONG_ALL))
            continue;
        draw_chart(gallery_stream(&gallery), group, measure);
        gallery_add(&gallery);
    }
    markup(stream, "</div>\n");
}

static label bound_or_none(const rational *bound) {
    return bound ? label_brief(NULL, bound->text) : label_format("none");
}

static void write_ratio(FILE *stream, const measurement *found, measure measure) {
    html_ratio_cell(stream, found ? found->worst[measure].ratio : NULL);
}

typedef struct {
    bool tight, proved;
} further_columns;

static void write_row(FILE *stream, const measurement_span *at_eps, further_columns has) {
    const tested_claim *tested = span_claim(at_eps);
    markup(stream, "<tr><td>%s<td class='n'>%s", label_brief(NULL, tested->eps->text).text,
           bound_or_none(tested->bound[LOCAL]).text);
    if (rational_compare(tested->bound[LOCAL], tested->bound[FLOW]) != 0)
        markup(stream, " <small>(flow: %s)</small>", bound_or_none(tested->bound[FLOW]).text);
    markup(stream, "<td class='n'>%s", label_count(span_instances(at_eps)).text);

    const measurement *flow = span_worst(at_eps, FLOW, AMONG_SEARCHES);
    write_ratio(stream, span_worst(at_eps, LOCAL, AMONG_ALL), LOCAL);
    write_ratio(stream, flow, FLOW);
    markup(stream, "<td>%s", flow ? label_origin(flow, FLOW).text : "–");

    const measurement *proof = span_largest_proof(at_eps);
    if (has.tight)
        write_ratio(stream, span_worst(at_eps, FLOW, AMONG_TIGHT), FLOW);
    if (has.proved)
        write_ratio(stream, proof, FLOW);
    if (proof)
        markup(stream, " <small>(≤ %s)</small>", label_plural(proof->jobs, "job").text);
    markup(stream, "\n");
}

static void write_table(FILE *stream, const claim_group *group) {
    further_columns has = {.tight = span_worst(&group->all, FLOW, AMONG_TIGHT) != NULL,
                           .proved = span_largest_proof(&group->all) != NULL};
    label heads = label_format("ε|>Bound|>Instances|>Worst local|>Worst flow|Found in%s%s",
                               has.tight ? "|>Tight flow" : "", has.proved ? "|>Proved flow" : "");
    html_table(stream, "ratios", heads.text);
    EACH (at_eps, &group->by_eps)
        write_row(stream, at_eps, has);
    html_table_end(stream);
}

void section_by_eps(FILE *stream, const claim_group *group) {
    if (!span_worst(&group->all, FLOW, AMONG_ALL))
        return;
    /* A log axis needs some epsilon above 0. */
    bool has_charts = eps_of(&group->by_eps.items[0]) > 0;
    markup(stream, "<h2>Worst ratios%s</h2>\n", has_charts ? " against ε" : "");
    if (has_charts)
        write_charts(stream, group);
    write_table(stream, group);
}
