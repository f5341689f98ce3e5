/* The worst ratios, against epsilon and against the number of jobs. */
#include "draw/page/chart.h"
#include "draw/page/sections.h"
#include "draw/text.h"

#include <float.h>
#include <math.h>
#include <string.h>

#define STAIRCASE_LINE STROKE(GREY, 1.2) DOTTED

enum { MOST_STAIRS = 150, MOST_PROOF_COLUMNS = 16 };

static void mark(chart *chart, const result *result, measure measure, double x) {
    if (!result)
        return;
    const char *ratio = result->worst[measure].ratio;
    bool proved = result_is_proved(result), tight = result->kind == RESULT_TIGHT;
    label tip = label_format("%s at %s: %s (%s)", proved ? "Proved" : "Found",
                             label_brief("ε", object_text(result->claim, "eps")).text,
                             label_exact(ratio).text, page_origin(result, measure).text);
    chart_mark(chart,
               proved  ? SQUARE
               : tight ? TRIANGLE
                       : DISC,
               x, text_to_double(ratio),
               proved  ? PROVED_MARK
               : tight ? TIGHT_MARK
                       : FOUND_MARK,
               tip.text);
}

/* The risers are faint, since the bound at 1/k is the lower tread's. */
static void draw_staircase(chart *chart, double least) {
    for (int k = 1; k <= MOST_STAIRS; k++) {
        double x = axis_place(&chart->x, fmax(1.0 / k, least)), y = axis_place(&chart->y, k);
        double right = k > 1 ? axis_place(&chart->x, 1.0 / (k - 1)) : x + 3;
        svg_line(chart->stream, k > 1 ? x : x - 3, y, right, y, BOUND_LINE);
        if (1.0 / k <= least)
            return;
        svg_line(chart->stream, x, y, x, axis_place(&chart->y, k + 1), STROKE(SILVER, 1));
    }
    svg_line(chart->stream, axis_place(&chart->x, 1.0 / MOST_STAIRS), axis_place(&chart->y, MOST_STAIRS),
             axis_place(&chart->x, least), axis_place(&chart->y, 1 / least), BOUND_LINE);
}

/* Where a campaign tries both sides of 1/k, only the simple fraction has a label. */
static void draw_eps_ticks(chart *chart, slice all) {
    enum { SIMPLE = 5 };
    bool any_simple = false;
    for (slice part = {0}; slice_next_eps(all, &part);)
        any_simple |= strlen(slice_eps(part)) <= SIMPLE && (*part.first)->eps > 0 && (*part.first)->eps < 1;
    for (const result **at = all.end; at-- > all.first;) {
        const char *eps = object_text((*at)->claim, "eps");
        if ((at + 1 == all.end || at[0]->eps != at[1]->eps) && (!any_simple || strlen(eps) <= SIMPLE))
            chart_x_tick(chart, (*at)->eps, label_brief(NULL, eps).text);
    }
    if ((*all.first)->eps < 1)
        chart_x_tick(chart, 1, "1");
}

static bool has_own_bound(const group *group, measure measure) {
    return object_text(group->departures, "bound") ||
           (measure == FLOW && object_text(group->departures, "flow_bound"));
}

/* One line, or where a formula varies, a dash at each epsilon. */
static void draw_own_bound(chart *chart, slice all, measure measure) {
    double first = result_bound(*all.first, measure);
    bool level = true;
    for (slice part = {0}; slice_next_eps(all, &part);)
        level &= result_bound(*part.first, measure) == first;
    if (level)
        chart_rule(chart, first, BOUND_LINE);
    for (slice part = {0}; !level && slice_next_eps(all, &part);) {
        double bound = result_bound(*part.first, measure);
        double x = axis_place(&chart->x, (*part.first)->eps), y = axis_place(&chart->y, bound);
        if (!isnan(bound))
            svg_line(chart->stream, x - 8, y, x + 8, y, BOUND_LINE);
    }
}

static void draw_against_eps(FILE *stream, const group *group, measure measure) {
    slice all = group->results;
    double least = 0.5;
    for (const result **at = all.first; at < all.end && (*at)->eps > 0; at++)
        least = fmin(least, (*at)->eps);
    least *= 0.92;
    chart chart = {
        stream, 440, 310, 50, {"ε, on a log scale", least, 1, true, 0, 0}, ratio_axis(all, measure), 0};
    if (!all.end[-1]->eps) /* 0 goes to the axis's end, so leave a gap there */
        chart.x =
            (axis){"ε, on a log scale, with 0 set apart", fmax(pow(least, 1.2), DBL_MIN), 1, true, 0, 0};
    bool own = has_own_bound(group, measure), bounded = slice_has_bound(all, measure);
    if (bounded && !own)
        chart.y.high = fmax(chart.y.high, ceil(1 / least));
    chart_open(&chart, measure == LOCAL ? "Active jobs, at the worst moment" : "Total flow time");
    chart_y_ticks(&chart);
    draw_eps_ticks(&chart, all);
    if (bounded && own)
        draw_own_bound(&chart, all, measure);
    else if (bounded)
        draw_staircase(&chart, least);
    for (slice part = {0}; slice_next_eps(all, &part);) {
        double eps = (*part.first)->eps;
        mark(&chart, slice_worst(part, measure, SEARCHES), measure, eps);
        if (measure == FLOW) {
            mark(&chart, slice_worst(part, FLOW, TIGHTS), FLOW, eps);
            mark(&chart, slice_proof(part), FLOW, eps);
        }
    }
    chart_close(&chart);
}

static void write_keys(gallery *gallery, const group *group, int kinds, bool bounded) {
    markup(gallery->page, "<p class='keys'>");
    if (bounded)
        gallery_key(gallery, DASH, BOUND_LINE,
                    is_the_theorem(group->departures) ? "the bound ⌈1/ε⌉" : "the bound claimed");
    gallery_key(gallery, DISC, FOUND_MARK, "worst found");
    if (slice_proof(group->results))
        gallery_key(gallery, SQUARE, PROVED_MARK, "proved maximum for its number of jobs");
    if (slice_worst(group->results, FLOW, TIGHTS & kinds))
        gallery_key(gallery, TRIANGLE, TIGHT_MARK, "built by slfcheck tight");
}

static void write_row(FILE *stream, slice part, bool tights, bool proofs) {
    const result *local = slice_worst(part, LOCAL, ANY_KIND), *flow = slice_worst(part, FLOW, SEARCHES);
    const result *tight = slice_worst(part, FLOW, TIGHTS), *proof = slice_proof(part);
    const char *bound = object_text((*part.first)->claim, "bound"),
               *flow_bound = object_text((*part.first)->claim, "flow_bound");
    markup(stream, "<tr><td>%s<td class='n'>%s", label_brief(NULL, slice_eps(part)).text,
           bound ? label_brief(NULL, bound).text : "none");
    if (ratio_compare(bound, flow_bound))
        markup(stream, " <small>(flow: %s)</small>",
               flow_bound ? label_brief(NULL, flow_bound).text : "none");
    markup(stream, "<td class='n'>%s", label_count(slice_instances(part)).text);
    page_ratio(stream, local ? local->worst[LOCAL].ratio : NULL);
    page_ratio(stream, flow ? flow->worst[FLOW].ratio : NULL);
    markup(stream, "<td>%s", flow ? page_origin(flow, FLOW).text : "–");
    if (tights)
        page_ratio(stream, tight ? tight->worst[FLOW].ratio : NULL);
    if (proofs)
        page_ratio(stream, proof ? proof->worst[FLOW].ratio : NULL);
    if (proof)
        markup(stream, " <small>(≤ %s)</small>", label_plural(proof->jobs, "job").text);
    markup(stream, "\n");
}

static void write_charts_by_eps(FILE *stream, const group *group) {
    if (!group->measured)
        markup(stream, "<p class='note'>%s</p>\n",
               object_text(group->departures, "additive")
                   ? "The claim has an additive term, so a local ratio above the line need not break it."
                   : "A mark on the line meets the bound exactly. A mark above it is a counterexample.");
    gallery gallery = {.page = stream};
    write_keys(&gallery, group, ANY_KIND, !group->measured);
    markup(stream, "</p>\n<div class='charts'>\n");
    for (measure measure = LOCAL; measure < MEASURES; measure++)
        if (slice_worst(group->results, measure, ANY_KIND))
            draw_against_eps(gallery_stream(&gallery), group, measure), gallery_add(&gallery);
    markup(stream, "</div>\n");
}

void section_ratios_by_eps(FILE *stream, const group *group) {
    if (!slice_worst(group->results, FLOW, ANY_KIND))
        return;
    bool tights = slice_worst(group->results, FLOW, TIGHTS), proofs = slice_proof(group->results);
    bool charted = (*group->results.first)->eps > 0;
    markup(stream, "<h2>Worst ratios%s</h2>\n", charted ? " against ε" : "");
    if (charted)
        write_charts_by_eps(stream, group);
    page_table(stream, "ratios",
               label_format("ε|>Bound|>Instances|>Worst local|>Worst flow|Found in%s%s",
                            tights ? "|>Tight flow" : "", proofs ? "|>Proved flow" : "")
                   .text);
    for (slice part = {0}; slice_next_eps(group->results, &part);)
        write_row(stream, part, tights, proofs);
    page_table_end(stream);
}

/* The worst result at the least job count above `jobs`. */
static const result *next_by_jobs(slice part, double jobs, bool proved) {
    const result *next = NULL;
    for (const result **at = part.first; at < part.end; at++) {
        if (!result_has_job_count(*at) || (*at)->jobs <= jobs || result_is_proved(*at) != proved)
            continue;
        if (!next || (*at)->jobs < next->jobs ||
            ((*at)->jobs == next->jobs &&
             ratio_compare((*at)->worst[FLOW].ratio, next->worst[FLOW].ratio) > 0))
            next = *at;
    }
    return next;
}

/* Its curve is SLF's, at OPT's speed, on jobs that arrive one by one. */
static bool has_staircase_family(const group *group) {
    const json_t *own = group->departures;
    return !object_text(own, "policy") && !object_text(own, "speed") && !object_flag(own, "batch");
}

static void draw_staircase_family(chart *chart, double eps) {
    enum { POINTS = 24 };
    svg_path(chart->stream, STAIRCASE_LINE);
    for (int i = 0; i <= POINTS; i++) {
        double n = pow(chart->x.high, (double)i / POINTS);
        markup(chart->stream, "%s%f %f", i ? "L" : "M", axis_place(&chart->x, n),
               axis_place(&chart->y, (n + 1) / (2 + eps * (n - 1))));
    }
    svg_path_end(chart->stream);
}

static void draw_against_jobs(FILE *stream, const group *group, slice part, double most_jobs) {
    chart chart = {stream, 310, 220, 50, {"jobs", 1, most_jobs, true, 0, 0}, ratio_axis(part, FLOW), 0};
    chart_open(&chart, label_brief("ε", slice_eps(part)).text);
    chart_y_ticks(&chart);
    chart_x_ticks(&chart);
    if (!isnan(result_bound(*part.first, FLOW)))
        chart_rule(&chart, result_bound(*part.first, FLOW), BOUND_LINE);
    if (has_staircase_family(group))
        draw_staircase_family(&chart, (*part.first)->eps);
    for (int proved = 0; proved <= 1; proved++)
        for (const result *at = NULL; (at = next_by_jobs(part, at ? at->jobs : 0, proved));)
            mark(&chart, at, FLOW, at->jobs);
    chart_close(&chart);
}

static void write_proofs(FILE *stream, const group *group, double most_jobs) {
    label heads = label_format("ε");
    for (int jobs = 2; jobs <= most_jobs && jobs <= MOST_PROOF_COLUMNS; jobs++)
        heads = label_format("%s|>%d jobs", heads.text, jobs);
    markup(stream,
           "<h3>Proved maxima</h3>\n<p class='note'>The supremum of the flow ratio over all real "
           "instances of so many jobs.%s</p>\n",
           group->measured ? "" : " The claim is proved for each of them.");
    page_table(stream, "proofs", heads.text);
    for (slice part = {0}; slice_next_eps(group->results, &part);) {
        if (!slice_proof(part))
            continue;
        markup(stream, "<tr><td>%s", label_brief(NULL, slice_eps(part)).text);
        for (int jobs = 2; jobs <= most_jobs && jobs <= MOST_PROOF_COLUMNS; jobs++) {
            const result *proof = next_by_jobs(part, jobs - 1, true);
            page_ratio(stream, proof && proof->jobs == jobs ? proof->worst[FLOW].ratio : NULL);
        }
        markup(stream, "\n");
    }
    page_table_end(stream);
}

void section_ratios_by_jobs(FILE *stream, const group *group) {
    double most_jobs = 0;
    for (const result **at = group->results.first; at < group->results.end; at++) {
        most_jobs = result_has_job_count(*at) ? fmax(most_jobs, (*at)->jobs) : most_jobs;
    }
    if (most_jobs <= 0)
        return;
    markup(stream, "<h2>Worst flow ratio against the number of jobs</h2>\n");
    gallery gallery = {.page = stream};
    write_keys(&gallery, group, ~TIGHTS, slice_has_bound(group->results, FLOW));
    if (has_staircase_family(group))
        gallery_key(&gallery, DASH, STAIRCASE_LINE, "equal jobs, one released every 1 − ε");
    markup(stream, "</p>\n<div class='charts small'>\n");
    for (slice part = {0}; slice_next_eps(group->results, &part);)
        if (next_by_jobs(part, 0, false) || next_by_jobs(part, 0, true))
            draw_against_jobs(gallery_stream(&gallery), group, part, fmax(most_jobs, 10)),
                gallery_add(&gallery);
    markup(stream, "</div>\n");
    const result *proof = slice_proof(group->results);
    if (proof && proof->jobs > 1)
        write_proofs(stream, group, proof->jobs);
}
