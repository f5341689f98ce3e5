/* Counterexamples to the claims under test, and lemmas of their proofs that fail. */
#include "draw/page/sections.h"
#include "report/document.h"

/* Such as "3 jobs at ε = 1/2". */
static label describe(const claim *claim, const instance *jobs, bool has_tail) {
    return label_format("%s at %s", label_jobs(jobs->jobs, has_tail).text, label_eps_of(claim).text);
}

static label describe_counterexample(const reported_counterexample *counterexample) {
    return describe(counterexample->claim, counterexample->instance, counterexample->at_least);
}

static void write_title(FILE *stream, const assessed_report *source) {
    label target = label_format("the theorem");
    if (!is_the_theorem(&source->differences))
        target = label_format("your own claim, for %s", words_for_differences(&source->differences).text);
    markup(stream, "<h3>To %s%s <small>in <code>%s</code></small></h3>\n",
           assessed_breaks_only_a_lemma(source) ? "the proof of " : "", target.text, source->name);
}

static void write_failed_lemma(FILE *stream, const assessed_report *source, byte_budget *budget) {
    const reported_lemma *failed = report_failed_lemma(source->report);
    if (!failed)
        return;
    markup(stream, "<details open><summary>Lemma %s of the proof fails on %s, for the target %s</summary>\n",
           lemma_name(failed->lemma), describe(failed->claim, failed->instance, false).text,
           label_brief("t", failed->target->text).text);
    show_failed_lemma(stream, source, failed, budget);
    markup(stream, "</details>\n");
}

static void write_counterexample(FILE *stream, const assessed_report *source,
                                 const reported_counterexample *counterexample, byte_budget *budget) {
    if (!counterexample)
        return;
    markup(stream, "<details open><summary>The %s claim fails on %s</summary>\n",
           measure_key(counterexample->violated), describe_counterexample(counterexample).text);
    show_counterexample(stream, source, counterexample, budget);
    markup(stream, "</details>\n");
}

static void write_as_first_found(FILE *stream, const assessed_report *source, byte_budget *budget) {
    const reported_counterexample *shrunken = report_counterexample(source->report);
    const reported_counterexample *found = report_counterexample_found(source->report);
    if (!shrunken || !found || document_equals(&counterexample_shape, found, shrunken))
        return;
    markup(stream, "<details><summary>As first found, before shrinking: %s</summary>\n",
           describe_counterexample(found).text);
    show_counterexample(stream, source, found, budget);
    markup(stream, "</details>\n");
}

static void write_report(FILE *stream, const assessed_report *source, byte_budget *budget) {
    write_title(stream, source);
    write_failed_lemma(stream, source, budget);
    write_counterexample(stream, source, source->counterexample, budget);
    write_as_first_found(stream, source, budget);
    write_counterexample(stream, source, source->refutation, budget);
}

void section_counterexamples(FILE *stream, const overview *overview, byte_budget *budget) {
    bool has_heading = false;
    EACH (group, &overview->groups) {
        EACH (report, &overview->reports) {
            if (report->conclusion.verdict != VERDICT_VIOLATED || !group_has(group, report))
                continue;
            if (!has_heading)
                markup(stream, "<h2 id='counterexamples'>Counterexamples</h2>\n");
            has_heading = true;
            write_report(stream, report, budget);
        }
    }
}
