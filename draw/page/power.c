/* The power check, claim by claim. Its counterexamples are to claims that are false on purpose. */
#include "draw/page/sections.h"

static const char *outcome_of(const tried_claim *tried) {
    if (tried->control)
        return tried->refuted ? "control fell" : "control stood";
    return tried->refuted ? "refuted" : "missed";
}

static void write_claim(FILE *stream, const assessed_report *source, const tried_claim *tried,
                        byte_budget *budget) {
    bool as_expected = tried->control != tried->refuted;
    markup(stream, "<details><summary><span class='badge %s'>%s</span> %s: %s",
           as_expected ? "expected" : "mismatch", outcome_of(tried), label_eps_of(tried->claim).text,
           words_for_claim(tried->claim, NULL).text);
    const reported_counterexample *counterexample = tried->counterexample;
    if (counterexample) {
        markup(stream, " <small>%s</small></summary>\n",
               label_jobs(counterexample->instance->jobs, counterexample->at_least).text);
        show_counterexample(stream, source, counterexample, budget);
    } else {
        markup(stream, "</summary><p>The search found no counterexample.</p>");
    }
    markup(stream, "</details>\n");
}

static void write_check(FILE *stream, const assessed_report *source, byte_budget *budget) {
    const power_result *power = &source->report->power;
    /* A report that names no suite has the basic one. */
    const char *suite = text_or(settings_text(&power->config, "suite"), "basic");
    markup(
        stream,
        "<details%s><summary>Refuted <b>%zu of %zu</b> false claims <small>%s suite, %s</small></summary>\n",
        source->conclusion.verdict == VERDICT_HOLDS ? "" : " open", (size_t)power->refuted,
        (size_t)power->false_claims, suite, source->name);
    EACH (tried, &power->claims)
        write_claim(stream, source, tried, budget);
    markup(stream, "</details>\n");
}

void section_power(FILE *stream, const overview *overview, byte_budget *budget) {
    bool has_heading = false;
    EACH (each, &overview->reports) {
        if (each->report->kind != KIND_POWER)
            continue;
        if (!has_heading)
            markup(stream,
                   "<h2 id='power'>The power check</h2>\n<p class='note'>A broken search would find "
                   "nothing too. So the same search is set on claims that are <b>false on purpose</b>, "
                   "which it must refute, and on controls, which must stand. None of these "
                   "counterexamples touches the theorem.</p>\n");
        has_heading = true;
        write_check(stream, each, budget);
    }
}
