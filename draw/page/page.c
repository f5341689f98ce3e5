/* Puts the sections of the page together. */
#include "draw/page/page.h"
#include "draw/page/sections.h"
#include "version.h"

/* Each section has a budget of its own for pictures, so that an early one cannot starve a later one. */
enum {
    BYTES_FOR_WITNESSES = 1200000, /* of all claims together */
    BYTES_FOR_COUNTEREXAMPLES = 300000,
    BYTES_FOR_LOWER_BOUNDS = 300000,
    BYTES_FOR_POWER = 600000
};

static void write_head(FILE *stream, const overview *overview) {
    markup(stream,
           "<!doctype html>\n<html lang='en'>\n<meta charset='utf-8'>\n"
           "<meta name='viewport' content='width=device-width,initial-scale=1'>\n"
           "<meta http-equiv='Content-Security-Policy' "
           "content=\"default-src 'none'; style-src 'unsafe-inline'\">\n"
           "<title>slfcheck: %s</title>\n",
           words_for_headline(overview_headline(overview)));
    fprintf(stream, "<style>\n%s</style>\n<main>\n", page_style);
}

static void write_foot(FILE *stream) {
    markup(
        stream,
        "<footer>Made by slfcheck %s. Verdicts and fractions are exact; decimals after ≈, and positions in "
        "pictures, are rounded. This page shows what the reports say, and <code>slfcheck replay</code> "
        "confirms it.</footer>\n</main>\n</html>\n",
        SLFCHECK_VERSION);
}

static const char *whose_claim(const claim_group *group) {
    if (group->conclusion.measured)
        return "No claim";
    return is_the_theorem(group->differences) ? "The theorem's claim" : "Not the theorem's claim";
}

/* The theorem needs none where it is alone, and no counterexample stands between it and the banner. */
static bool needs_title(const overview *overview, const claim_group *group) {
    return !is_the_theorem(group->differences) || overview->groups.count > 1 ||
           overview->conclusion.verdict == VERDICT_VIOLATED;
}

static void write_title(FILE *stream, const claim_group *group) {
    markup(stream, "<header class='title'><p>%s</p><h2>Results for %s ", whose_claim(group),
           words_for_differences(group->differences).text);
    html_badge(stream, group->conclusion);
    markup(stream, "</h2></header>\n");
}

static void write_group(FILE *stream, const overview *overview, const claim_group *group) {
    byte_budget budget = {BYTES_FOR_WITNESSES / (long)overview->groups.count};
    markup(stream, "<section class='claim'>\n");
    if (needs_title(overview, group))
        write_title(stream, group);
    /* The totals of the first claim stand under the banner. */
    if (group != &overview->groups.items[0])
        section_totals(stream, overview, group);
    section_by_eps(stream, group);
    section_by_jobs(stream, group);
    section_distributions(stream, group);
    section_witnesses(stream, group, &budget);
    section_trend(stream, overview, group);
    markup(stream, "</section>\n");
}

void page_write(FILE *stream, const overview *overview) {
    write_head(stream, overview);
    section_banner(stream, overview);
    if (overview->groups.count > 0)
        section_totals(stream, overview, &overview->groups.items[0]);
    if (overview->campaign)
        section_nights(stream, overview->campaign);
    section_reproduce(stream, overview);
    section_counterexamples(stream, overview, &(byte_budget){BYTES_FOR_COUNTEREXAMPLES});
    section_lower_bounds(stream, overview, &(byte_budget){BYTES_FOR_LOWER_BOUNDS});
    EACH (group, &overview->groups)
        write_group(stream, overview, group);
    section_power(stream, overview, &(byte_budget){BYTES_FOR_POWER});
    write_foot(stream);
}
