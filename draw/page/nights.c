/* A campaign's own part of the page: what any night found, the records, and the list of the nights. */
#include "draw/bounds.h"
#include "draw/page/chart.h"
#include "draw/page/sections.h"
#include "draw/text.h"

#include <math.h>

enum { MOST_NIGHTS_LISTED = 60, MOST_COMMANDS = 8, MOST_JOBS_IN_A_COMMAND = 64 };

static void write_other_eps(FILE *stream, const night_summary *night) {
    for (size_t i = 1; i < night->counterexamples.count; i++) {
        owned char *eps = exact_text(night->counterexamples.items[i].claim->policy.eps);
        markup(stream, "%s %s", i == 1 ? " That folder has others, at ε =" : ",", eps);
    }
}

static void write_violated_night(FILE *stream, const night_summary *night, bool with_command) {
    const reported_counterexample *smallest = &night->counterexamples.items[0];
    markup(stream, "<p><code>%s</code>, for %s: the %s claim fails on %s at %s. It is in <code>%s</code>.",
           night->name, night->about, measure_key(smallest->violated),
           label_jobs(smallest->instance->jobs, smallest->at_least).text, label_eps_of(smallest->claim).text,
           smallest->file);
    write_other_eps(stream, night);
    markup(stream, "</p>\n");
    if (!with_command || smallest->instance->jobs > MOST_JOBS_IN_A_COMMAND)
        return;
    owned char *command = text_witness_command(smallest->claim, smallest->instance, smallest->tail);
    markup(stream, "<pre>%s</pre>\n", command);
}

static void write_violated_nights(FILE *stream, const campaign_result *campaign) {
    size_t written = 0;
    for (size_t age = 0; age <= campaign->earlier.count; age++) {
        const night_summary *night = campaign_night(campaign, age);
        if (night->counterexamples.count == 0)
            continue;
        if (written == 0)
            markup(stream, "<h2 id='found'>Nights that found a counterexample</h2>\n");
        write_violated_night(stream, night, written < MOST_COMMANDS);
        written++;
    }
}

/* The ratio in percent of the bound that is claimed; not finite without one. */
static double nearness(const record *best) {
    return 100 * rational_double(best->ratio) / rational_double(best->flow_bound);
}

static bool has_any_nearness(const record_list *records) {
    EACH (best, records)
        if (isfinite(nearness(best)))
            return true;
    return false;
}

/* It starts at a multiple of ten. */
static axis nearness_axis(const record_list *records) {
    axis axis = {.name = "% of the bound", .low = 90, .high = 100};
    EACH (best, records) {
        if (!isfinite(nearness(best)))
            continue;
        axis.low = fmin(axis.low, 10 * floor(nearness(best) / 10));
        axis.high = fmax(axis.high, nearness(best));
    }
    return axis;
}

static void draw_nearness(FILE *stream, const record_list *records) {
    axis eps = {.name = "ε", .low = 0, .high = 1};
    chart chart = {stream, .width = 440, .height = 250, .left = 60, .x = eps, .y = nearness_axis(records)};
    chart_open(&chart, "The best lower bound of any night");
    chart_x_ticks(&chart);
    chart_y_ticks(&chart);
    chart_rule(&chart, 100, BOUND_LINE);
    EACH (best, records) {
        if (!isfinite(nearness(best)))
            continue;
        label tip =
            label_format("%s: at least %s", label_eps(best->eps).text, bounds_rounded(best->ratio).text);
        chart_mark(&chart, DISC, rational_double(best->eps), nearness(best), FOUND_MARK, tip.text);
    }
    chart_close(&chart);
}

/* Rounded down, so that it never overstates. */
static label nearness_in_words(const record *best) {
    if (!isfinite(nearness(best)))
        return label_format("–");
    return label_format("%.1f%%", floor(10 * nearness(best)) / 10);
}

static void write_record(FILE *stream, const record *best) {
    markup(stream, "<tr><td class='n'>%s", label_brief(NULL, best->eps->text).text);
    html_ratio_cell(stream, best->flow_bound);
    markup(stream, "<td class='n'>%s<td class='n'>%s<td>%s<td>%s\n", bounds_rounded(best->ratio).text,
           nearness_in_words(best).text, label_jobs(best->jobs, best->at_least).text,
           label_format("%.10s", text_or(best->night, "")).text);
}

static void write_records(FILE *stream, const campaign_result *campaign) {
    if (campaign->best.count == 0)
        return;
    markup(
        stream,
        "<h2>How near the bound has come</h2>\n<p class='note'>The greatest flow ratio of any night, for %s. "
        "Each is a lower bound on the competitive ratio, and <code>records.json</code> has its jobs.</p>\n",
        campaign->night.about);
    if (has_any_nearness(&campaign->best)) {
        markup(stream, "<div class='charts'>\n");
        gallery gallery = {.page = stream};
        draw_nearness(gallery_stream(&gallery), &campaign->best);
        gallery_add(&gallery);
        markup(stream, "</div>\n");
    }
    html_table(stream, "best", ">ε|>Bound|>Ratio, at least|>Of the bound|Witness|Night");
    EACH (best, &campaign->best)
        write_record(stream, best);
    html_table_end(stream);
}

/* An old night is listed only if it did not hold. */
static void write_journal(FILE *stream, const campaign_result *campaign) {
    markup(stream, "<h2>The nights</h2>\n");
    html_table(stream, "journal", "Night|Verdict|State|About|>Instances|>Violations");
    for (size_t age = 0; age <= campaign->earlier.count; age++) {
        const night_summary *night = campaign_night(campaign, age);
        if (age >= MOST_NIGHTS_LISTED && night->conclusion.verdict == VERDICT_HOLDS)
            continue;
        markup(stream, "<tr><td><code>%s</code><td>", night->name);
        html_badge(stream, night->conclusion);
        markup(stream, "<td>%s<td>%s<td class='n'>%s<td class='n'>%s\n", night_state_name(night->state),
               night->about, label_count((double)night->instances).text,
               label_count((double)night->violations).text);
    }
    html_table_end(stream);
}

void section_nights(FILE *stream, const campaign_result *campaign) {
    write_violated_nights(stream, campaign);
    write_records(stream, campaign);
    write_journal(stream, campaign);
}
