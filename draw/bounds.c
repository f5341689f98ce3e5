/* Puts the lower bounds of `ratio` into words, and draws them as a chart of steps. */
#include "draw/bounds.h"
#include "draw/page/chart.h"

#include <math.h>
#include <string.h>

enum { WIDTH = 680, HEIGHT = 380, LEFT_MARGIN = 60 };
enum { KEY_INSET = 12, KEY_SPACING = 18, MOST_NAME_LENGTH = 32 };

/* The y axis ends this many times above the greatest bound. */
#define HEADROOM 1.1

static double most_jobs(const ratio_result *result) {
    return (double)settings_count(&result->config, "jobs");
}

double bounds_greatest(const ratio_result *result) {
    double greatest = 1;
    for (size_t i = 0; i < ratio_policy_count(result); i++) {
        const ratio_witness *best = ratio_policy(result, i)->lower_bound;
        if (best)
            greatest = fmax(greatest, rational_double(best->ratio));
    }
    return greatest;
}

label bounds_rounded(const rational *ratio) {
    enum { PARTS_OF_ONE = 10000 };
    if (!ratio)
        return label_format("?");
    SCOPED(mpz_t, parts, units);
    mpz_mul_ui(parts, mpq_numref(ratio->value), PARTS_OF_ONE);
    mpz_fdiv_q(parts, parts, mpq_denref(ratio->value));
    unsigned long decimals = mpz_fdiv_q_ui(units, parts, PARTS_OF_ONE);
    label rounded;
    gmp_snprintf(rounded.text, sizeof rounded.text, "%Zd.%04lu", units, decimals);
    return rounded;
}

label bounds_trend(const ratio_result *result, const policy_bounds *policy) {
    label limit = label_plural(most_jobs(result), "job");
    if (policy->still_rising.value)
        return label_format("It was still rising at the limit of %s; a higher --jobs may give more.",
                            limit.text);
    label reached = label_plural((double)policy->lower_bound->jobs, "job");
    return label_format("It stopped rising at %s: the search found nothing worse with up to %s.",
                        reached.text, limit.text);
}

const char *bounds_caveat(const ratio_result *result) {
    if (ratio_policy_count(result) == 1)
        return "This is a lower bound. The true ratio may be higher, or have no limit.";
    return "These are lower bounds. Each true ratio may be higher, so they do not prove which policy is "
           "better.";
}

typedef struct {
    const char *line, *mark;
    symbol shape;
} policy_style;

static const policy_style styles[RATIO_MOST_POLICIES] = {
    {STROKE(BLUE, 1.5), FILL(BLUE), DISC},
    {STROKE(RED, 1.5) DASHED, FILL(RED), DIAMOND},
    {STROKE(GREEN, 1.5) DOTTED, FILL(GREEN), TRIANGLE},
    {STROKE(INK, 1), FILL(INK), SQUARE},
    {STROKE(BLUE, 1.5), HOLLOW(BLUE), DISC},
    {STROKE(RED, 1.5) DASHED, HOLLOW(RED), DIAMOND},
    {STROKE(GREEN, 1.5) DOTTED, HOLLOW(GREEN), TRIANGLE},
    {STROKE(INK, 1), HOLLOW(INK), SQUARE},
};

/* A bound also holds for any greater number of jobs, so the line stays level up to the next witness. */
static void draw_steps(chart *chart, const policy_bounds *policy, const policy_style *style) {
    svg_path(chart->stream, style->line);
    EACH (witness, &policy->by_jobs) {
        double x = axis_place(&chart->x, (double)witness->jobs);
        double y = axis_place(&chart->y, rational_double(witness->ratio));
        if (witness == policy->by_jobs.items)
            markup(chart->stream, "M%f %f", x, y);
        else
            markup(chart->stream, "H%fV%f", x, y);
    }
    markup(chart->stream, "H%f", chart->x.to);
    svg_path_end(chart->stream);
}

static label at_least(label subject, const ratio_witness *witness) {
    return label_format("%s: at least %s", subject.text, bounds_rounded(witness->ratio).text);
}

static void draw_marks(chart *chart, const policy_bounds *policy, const policy_style *style) {
    EACH (witness, &policy->by_jobs) {
        double jobs = (double)witness->jobs;
        label tip = at_least(label_plural(jobs, "job"), witness);
        chart_mark(chart, style->shape, jobs, rational_double(witness->ratio), style->mark, tip.text);
    }
}

static void draw_key(chart *chart, const policy_bounds *policy, const policy_style *style, size_t line) {
    double left = chart->left + KEY_INSET;
    double y = chart->y.to + KEY_INSET + KEY_SPACING * (double)line;
    legend place = {.left = left, .right = chart->width, .x = left, .y = y};
    label text = at_least(label_cut(policy->claim->policy.text, MOST_NAME_LENGTH), policy->lower_bound);
    svg_key(chart->stream, &place, style->shape, style->mark, text.text);
}

static label title_of(const claim *model) {
    owned char *eps = exact_text(model->policy.eps);
    label title = label_format("Lower bound on the competitive ratio at %s", label_brief("ε", eps).text);
    if (policy_is_fast(&model->policy)) {
        owned char *speed = exact_text(model->policy.speed);
        title = label_format("%s, speed %s", title.text, label_brief(NULL, speed).text);
    }
    if (model->batch)
        title = label_format("%s, in a batch", title.text);
    return title;
}

static void draw_chart(FILE *stream, const ratio_result *result) {
    chart chart = {
        .stream = stream,
        .width = WIDTH,
        .height = HEIGHT,
        .left = LEFT_MARGIN,
        .x = {.name = "jobs, without the tail", .low = 1, .high = most_jobs(result), .log = true},
        .y = {.name = "flow ratio, at least", .high = HEADROOM * bounds_greatest(result)},
    };
    chart_open(&chart, title_of(result->first.claim).text);
    chart_x_ticks(&chart);
    chart_y_ticks(&chart);
    for (size_t i = 0; i < ratio_policy_count(result); i++) {
        const policy_bounds *policy = ratio_policy(result, i);
        if (!policy->lower_bound)
            continue;
        const policy_style *style = &styles[i % COUNT(styles)];
        draw_steps(&chart, policy, style);
        draw_marks(&chart, policy, style);
        draw_key(&chart, policy, style, i);
    }
    chart_close(&chart);
}

/* A chart's heading is its first text, which has a line of its own. */
static void print_without_heading(FILE *stream, const char *svg) {
    const char *heading = strstr(svg, "<text");
    fwrite(svg, 1, (size_t)(heading - svg), stream);
    fputs(strchr(heading, '\n'), stream);
}

void bounds_draw(FILE *stream, const ratio_result *result, bool bare) {
    if (!bare) {
        draw_chart(stream, result);
        return;
    }
    text_stream drawn;
    draw_chart(memory_stream(&drawn), result);
    owned char *svg = memory_text(&drawn);
    print_without_heading(stream, svg);
}
