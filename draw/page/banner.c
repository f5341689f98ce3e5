/* The box at the top of the page: the headline, the latest night, each claim with its verdict, and any
 * caveats. */
#include "draw/page/sections.h"
#include "draw/text.h"

#include <math.h>

enum { MOST_CAVEATS = 8, MOST_SOURCES = 3 };

static const char *how_it_ended(night_state state) {
    switch (state) {
    case NIGHT_FINISHED:
        return "ran to its end";
    case NIGHT_FAILED:
        return "failed";
    case NIGHT_CUT_SHORT:
        return "was cut short";
    default:
        return "is still running, or was killed";
    }
}

static void write_violated_nights(FILE *stream, const campaign_result *campaign) {
    size_t violated = 0;
    for (size_t age = 0; age <= campaign->earlier.count; age++)
        if (campaign_night(campaign, age)->counterexamples.count > 0)
            violated++;
    if (violated == 0)
        return;
    markup(stream, "<li>");
    html_badge(stream, (conclusion){.verdict = VERDICT_VIOLATED});
    markup(stream, " <a href='#found'>%s found a counterexample</a>.\n",
           label_plural((double)violated, "night").text);
}

static void write_latest_night(FILE *stream, const campaign_result *campaign) {
    const night_summary *night = &campaign->night;
    markup(stream, "<ul id='latest'><li>");
    html_badge(stream, night->conclusion);
    markup(stream, " <b>The latest night</b>, <code>%s</code>, for %s, %s.", night->name, night->about,
           how_it_ended(night->state));
    if (night->state != NIGHT_FINISHED)
        markup(stream, " Once it has stopped, --resume goes on with it.");
    markup(stream, "\n");
    EACH (problem, &night->problems)
        markup(stream, "<li class='note'>%s\n", *problem);
    write_violated_nights(stream, campaign);
    EACH (path, &campaign->damaged)
        markup(stream, "<li>Damaged, and set aside: <code>%s</code>\n", *path);
    markup(stream, "</ul>\n");
}

/* As a factor or a term, so a formula is in parentheses. */
static label operand(const char *text) {
    label words = words_for_claim_part(text);
    if (isnan(text_to_double(text)))
        return label_format("(%s)", words.text);
    return words;
}

static label local_bound(const claim_group *group) {
    const char *own = group->differences->parts.bound;
    if (own && group_claims(group, LOCAL))
        return operand(own);
    return label_format("⌈1/ε⌉");
}

static void write_local_claim(FILE *stream, const claim_group *group) {
    const claim_text *own = &group->differences->parts;
    markup(stream, " <i>|%s(t)| ≤ %s·|OPT(t)|", own->policy ? "ALG" : "SLF", local_bound(group).text);
    if (own->additive)
        markup(stream, " + %s", operand(own->additive).text);
    markup(stream, "</i> at every time t");
}

static void write_flow_claim(FILE *stream, const claim_group *group) {
    const char *own = group->differences->parts.flow_bound;
    label bound = own ? operand(own) : local_bound(group);
    markup(stream, " total flow time is at most %s times the optimum's", bound.text);
}

static bool has_eps_of_zero(const claim_group *group) {
    if (group->all.count == 0)
        return false;
    const measurement *least = &group->all.items[group->all.count - 1];
    return mpq_sgn(least->tested->eps->value) == 0;
}

static void write_bounds(FILE *stream, const claim_group *group) {
    bool local = group_claims(group, LOCAL);
    bool flow = group_claims(group, FLOW);
    if (local)
        write_local_claim(stream, group);
    if (local && flow)
        markup(stream, ", and");
    if (flow)
        write_flow_claim(stream, group);
    if (local && !group->differences->parts.bound && has_eps_of_zero(group))
        markup(stream, ". At ε = 0, ⌈1/ε⌉ bounds nothing");
}

/* The last reports are named first. */
static void write_sources(FILE *stream, const overview *overview, const claim_group *group) {
    size_t count = 0;
    markup(stream, "<small>This covers only ");
    for (size_t i = overview->reports.count; i > 0; i--) {
        const assessed_report *report = &overview->reports.items[i - 1];
        if (!group_has(group, report))
            continue;
        if (count < MOST_SOURCES)
            markup(stream, "%s<code>%s</code>", count > 0 ? ", " : "", report->name);
        count++;
    }
    if (count > MOST_SOURCES)
        markup(stream, " and %zu more", count - MOST_SOURCES);
    markup(stream, ".</small>\n");
}

static void write_claim(FILE *stream, const overview *overview, const claim_group *group) {
    conclusion conclusion = group->conclusion;
    markup(stream, "<li>");
    html_badge(stream, conclusion);
    if (is_the_theorem(group->differences))
        markup(stream, " <b>The theorem:</b>");
    else
        markup(stream, " <b>%s, for %s:</b>", conclusion.measured ? "No claim" : "Your own claim",
               words_for_differences(group->differences).text);
    if (conclusion.measured)
        markup(stream, " the ratios are only measured");
    else
        write_bounds(stream, group);
    if (conclusion.verdict == VERDICT_VIOLATED && !group->refuted)
        markup(stream, ". What fails is a lemma of its proof");
    markup(stream, ".\n");
    if (conclusion.verdict == VERDICT_HOLDS && overview->conclusion.verdict != VERDICT_HOLDS)
        write_sources(stream, overview, group);
}

static void write_claims(FILE *stream, const overview *overview) {
    markup(stream, "<ul>");
    EACH (group, &overview->groups)
        write_claim(stream, overview, group);
    markup(stream, "</ul>");
}

static size_t count_caveats(const overview *overview) {
    size_t count = 0;
    EACH (report, &overview->reports)
        if (report->caveat != CAVEAT_NONE)
            count++;
    return count;
}

static void write_caveats(FILE *stream, const overview *overview) {
    size_t count = count_caveats(overview);
    if (count == 0)
        return;
    markup(stream, "<ul>");
    size_t written = 0;
    EACH (each, &overview->reports) {
        if (each->caveat == CAVEAT_NONE || written == MOST_CAVEATS)
            continue;
        markup(stream, "<li>");
        html_badge(stream, each->conclusion);
        markup(stream, " <code>%s</code>: %s %s\n", each->name, words_for_caveat(each->caveat),
               report_mismatch(each->report));
        written++;
    }
    if (count > written)
        markup(stream, "<li>And %zu more, in the table of reports.\n", count - written);
    markup(stream, "</ul>");
}

/* The caveats come first, so that a claim that holds is not taken for the verdict of the page. */
static void write_mixed_verdicts(FILE *stream, const overview *overview) {
    if (count_caveats(overview) > 0)
        markup(stream, "<p class='part'>Where these reports fall short:</p>");
    write_caveats(stream, overview);
    markup(stream, "<p class='part'>Each claim, in its own reports alone:</p>");
    write_claims(stream, overview);
}

void section_banner(FILE *stream, const overview *overview) {
    markup(stream,
           "<header id='verdict' class='%s'><p>slfcheck · %s against the optimum, in "
           "exact arithmetic</p>\n<h1>%s</h1>\n",
           conclusion_name(overview->conclusion),
           overview_is_of_slf(overview) ? "the online scheduler SLF" : "online schedulers",
           words_for_headline(overview_headline(overview)));
    if (overview->campaign)
        write_latest_night(stream, overview->campaign);
    if (overview_is_mixed(overview)) {
        write_mixed_verdicts(stream, overview);
    } else {
        write_claims(stream, overview);
        write_caveats(stream, overview);
    }
    if (overview->conclusion.verdict == VERDICT_HOLDS)
        markup(stream, "<p class='note'>This is evidence about the instances checked, and no proof for "
                       "others.</p>");
    markup(stream, "</header>\n");
}
