/* The lower bounds on competitive ratios that reports of `ratio` give. */
#include "draw/bounds.h"
#include "draw/page/gallery.h"
#include "draw/page/sections.h"
#include "draw/text.h"

/* The policy and its model. That it has no bound goes without saying here. */
static label name_of(const policy_bounds *policy) {
    SCOPED(claim_differences, differences);
    claim_differences_add(&differences, policy->claim, NULL);
    claim_differences_drop_bound(&differences);
    return words_for_differences(&differences);
}

static void write_growth(FILE *stream, const policy_bounds *policy) {
    html_table(stream, "growth", ">Jobs|>Ratio, at least|Tail");
    EACH (witness, &policy->by_jobs) {
        owned char *tail = witness->tail ? text_of_tail(witness->tail) : NULL;
        markup(stream, "<tr><td class='n'>%s<td class='n'>%s<td>%s\n",
               label_count((double)witness->jobs).text, bounds_rounded(witness->ratio).text,
               text_or(tail, "none"));
    }
    html_table_end(stream);
}

static void write_policy(FILE *stream, const assessed_report *source, const policy_bounds *policy,
                         byte_budget *budget) {
    markup(stream, "<h3>%s: at least %s</h3>\n<p>%s</p>\n", name_of(policy).text,
           bounds_rounded(policy->lower_bound->ratio).text,
           bounds_trend(&source->report->ratio, policy).text);
    markup(stream, "<details><summary>By jobs, and the witness</summary>\n");
    write_growth(stream, policy);
    show_lower_bound(stream, source, policy, budget);
    markup(stream, "</details>\n");
}

static void write_report(FILE *stream, const assessed_report *source, byte_budget *budget) {
    const ratio_result *ratio = &source->report->ratio;
    markup(stream, "<section class='bounds'>\n<h2>The competitive ratio at %s</h2>\n",
           label_eps_of(ratio->first.claim).text);
    markup(stream, "<p class='note'>From <code>%s</code>. %s</p>\n<div class='scroll'>", source->name,
           bounds_caveat(ratio));
    gallery gallery = {.page = stream};
    bounds_draw(gallery_stream(&gallery), ratio, false);
    gallery_add(&gallery);
    markup(stream, "</div>\n");
    for (size_t i = 0; i < ratio_policy_count(ratio); i++) {
        const policy_bounds *policy = ratio_policy(ratio, i);
        if (policy->lower_bound)
            write_policy(stream, source, policy, budget);
    }
    markup(stream, "</section>\n");
}

void section_lower_bounds(FILE *stream, const overview *overview, byte_budget *budget) {
    EACH (each, &overview->reports)
        if (each->report->kind == KIND_RATIO && !assessed_is_mismatch(each))
            write_report(stream, each, budget);
}
