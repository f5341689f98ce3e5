/* The worst flow ratio against the number of jobs: a chart for each epsilon, and a table of what is proved.
 */
#include "draw/page/ratio_marks.h"
#include "draw/page/sections.h"

#include <math.h>

#define STAIRCASE_LINE STROKE(GREY, 1.2) DOTTED

enum { LEAST_JOBS_ON_THE_AXIS = 10, MOST_JOBS_IN_THE_TABLE = 16, STAIRCASE_POINTS = 24 };

/* The curve of that family is SLF's, at OPT's speed, on jobs that arrive one by one. */
static bool has_staircase_curve(const claim_group *group) {
    const claim_text *own = &group->differences->parts;
    return !own->policy && !own->speed && !own->batch;
}

static double staircase_ratio(double jobs, double eps) { return (jobs + 1) / (2 + eps * (jobs - 1)); }

static void draw_staircase_curve(chart *chart, double eps) {
    svg_path(chart->stream, STAIRCASE_LINE);
    for (int i = 0; i <= STAIRCASE_POINTS; i++) {
        double jobs = pow(chart->x.high, (double)i / STAIRCASE_POINTS);
        markup(chart->stream, "%s%f %f", i == 0 ? "M" : "L", axis_place(&chart->x, jobs),
               axis_place(&chart->y, staircase_ratio(jobs, eps)));
    }
    svg_path_end(chart->stream);
}

static void draw_marks(chart *chart, const measurement_span *at_eps, bool proved) {
    const measurement *worst = span_worst_above(at_eps, 0, proved);
    while (worst) {
        ratio_mark(chart, worst, FLOW, worst->jobs);
        worst = span_worst_above(at_eps, worst->jobs, proved);
    }
}

static void draw_chart(FILE *stream, const claim_group *group, const measurement_span *at_eps,
                       double most_jobs) {
    const tested_claim *tested = span_claim(at_eps);
    axis jobs = {.name = "jobs", .low = 1, .high = fmax(most_jobs, LEAST_JOBS_ON_THE_AXIS), .log = true};
    chart chart = {stream, .width = 310, .height = 220, .left = 50, .x = jobs, .y = ratio_axis(at_eps, FLOW)};
    chart_open(&chart, label_eps(tested->eps).text);
    chart_y_ticks(&chart);
    chart_x_ticks(&chart);
    if (tested->bound[FLOW])
        chart_rule(&chart, rational_double(tested->bound[FLOW]), BOUND_LINE);
    if (has_staircase_curve(group))
        draw_staircase_curve(&chart, rational_double(tested->eps));
    draw_marks(&chart, at_eps, false);
    draw_marks(&chart, at_eps, true);
    chart_close(&chart);
}

static void write_charts(FILE *stream, const claim_group *group, double most_jobs) {
    gallery gallery = {.page = stream};
    markup(stream, "<p class='keys'>");
    ratio_keys(&gallery, group, span_has_bound(&group->all, FLOW));
    if (has_staircase_curve(group))
        gallery_key(&gallery, DASH, STAIRCASE_LINE, "equal jobs, one released every 1 − ε");
    markup(stream, "</p>\n<div class='charts small'>\n");
    EACH (at_eps, &group->by_eps) {
        if (span_most_jobs(at_eps) == 0)
            continue;
        draw_chart(gallery_stream(&gallery), group, at_eps, most_jobs);
        gallery_add(&gallery);
    }
    markup(stream, "</div>\n");
}

/* NULL if there is no proof for just so many jobs. */
static const rational *proved_ratio(const measurement_span *at_eps, int jobs) {
    const measurement *proof = span_worst_above(at_eps, jobs - 1, true);
    if (!proof || proof->jobs != jobs)
        return NULL;
    return proof->worst[FLOW].ratio;
}

static void write_proofs(FILE *stream, const claim_group *group, int most_jobs) {
    label heads = label_format("ε");
    for (int jobs = 2; jobs <= most_jobs; jobs++)
        heads = label_format("%s|>%d jobs", heads.text, jobs);
    markup(stream,
           "<h3>Proved maxima</h3>\n<p class='note'>The supremum of the flow ratio over all real "
           "instances of so many jobs.%s</p>\n",
           group->conclusion.measured ? "" : " The claim is proved for each of them.");
    html_table(stream, "proofs", heads.text);
    EACH (at_eps, &group->by_eps) {
        if (!span_largest_proof(at_eps))
            continue;
        markup(stream, "<tr><td>%s", label_brief(NULL, span_claim(at_eps)->eps->text).text);
        for (int jobs = 2; jobs <= most_jobs; jobs++)
            html_ratio_cell(stream, proved_ratio(at_eps, jobs));
        markup(stream, "\n");
    }
    html_table_end(stream);
}

void section_by_jobs(FILE *stream, const claim_group *group) {
    double most_jobs = span_most_jobs(&group->all);
    if (most_jobs == 0)
        return;
    markup(stream, "<h2>Worst flow ratio against the number of jobs</h2>\n");
    write_charts(stream, group, most_jobs);
    const measurement *proof = span_largest_proof(&group->all);
    if (proof && proof->jobs > 1)
        write_proofs(stream, group, (int)fmin(proof->jobs, MOST_JOBS_IN_THE_TABLE));
}
