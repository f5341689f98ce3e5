/* A night in plain words: its records, its worst ratios, its verdict, and what earlier nights have found. */
#include "draw/bounds.h"
#include "draw/say.h"
#include "draw/summary/summary.h"

#include <inttypes.h>

/* The latest few get a command; the page and the report have all. */
enum { MOST_COUNTEREXAMPLES_IN_FULL = 3 };

static void say_records(FILE *stream, const new_records *records) {
    say(stream, "Records that fell: %zu\n", records->fell.count);
    EACH (record, &records->fell)
        say(stream, "  eps %s, %" PRIu64 " jobs, %s: %s -> %s (%s)\n", record->eps->text, record->jobs,
            record_kind_name(record->kind), rational_text(record->previous), record->ratio->text,
            record->family);
    say(stream, "First records: %" PRIu64 "\n", records->first);
}

static const rational *best_ratio_at(const campaign_result *result, const rational *eps) {
    EACH (best, &result->best)
        if (rational_compare(best->eps, eps) == 0)
            return best->ratio;
    return NULL;
}

static void say_worst_ratios(FILE *stream, const campaign_result *result) {
    if (result->night.worst.count > 0)
        say(stream, " %9s %6s %12s %12s %5s  %-9s %s\n", "eps", "bound", "worst local", "worst flow", "jobs",
            "found by", "ratio at least");
    EACH (row, &result->night.worst)
        say(stream, " %9s %6s %12s %12.4f %5" PRIu64 "  %-9s %14s\n", row->eps->text,
            text_or(rational_text(row->bound), "none"), row->local->text, rational_double(row->flow),
            row->jobs, row->family, bounds_rounded(best_ratio_at(result, row->eps)).text);
    say(stream, "\n");
}

/* Where tonight's counts do not explain the verdict. */
static const char *source_of_verdict(const report *report) {
    const night_summary *night = &report->campaign.night;
    bool is_unfinished = report->verdict == VERDICT_INTERRUPTED || report->verdict == VERDICT_INCOMPLETE;
    if (report->verdict != night->conclusion.verdict && !is_unfinished)
        return "; that verdict is from an earlier night";
    if (night->conclusion.verdict == VERDICT_VIOLATED && night->violations == 0)
        return "; the counterexample is from the exact search or the records";
    return "";
}

static void say_verdict(FILE *stream, const report *report) {
    const night_summary *night = &report->campaign.night;
    say(stream, "%s: %" PRIu64 " instances, %" PRIu64 " jobs, %" PRIu64 " violations",
        report_verdict_name(report), night->instances, night->jobs, night->violations);
    if (night->power)
        say(stream, "; refuted %" PRIu64 " of %" PRIu64 " false claims", night->power->refuted,
            night->power->false_claims);
    say(stream, "%s\n", source_of_verdict(report));
    if (night->state != NIGHT_FINISHED)
        say(stream, "  This night %s; --resume goes on with it.\n",
            night->failure ? "failed" : "was cut short");
    EACH (problem, &night->problems)
        say(stream, "  %s\n", *problem);
}

/* `said` counts the nights that have had one. */
static void say_smallest_counterexample(FILE *stream, const night_summary *night, size_t *said) {
    if (night->counterexamples.count == 0)
        return;
    const reported_counterexample *smallest = &night->counterexamples.items[0];
    say(stream, "The night %s found a counterexample for %s%s: %s\n", night->name, night->about,
        night->newly_reported ? ", not reported until now" : "", smallest->file);
    if (*said < MOST_COUNTEREXAMPLES_IN_FULL)
        say_counterexample(stream, "Counterexample", smallest);
    (*said)++;
}

static void say_findings_of_nights(FILE *stream, const campaign_result *result) {
    size_t said = 0;
    say_smallest_counterexample(stream, &result->night, &said);
    for (size_t age = 1; age <= result->earlier.count; age++) {
        const night_summary *night = &result->earlier.items[result->earlier.count - age];
        say_smallest_counterexample(stream, night, &said);
        if (night->conclusion.verdict == VERDICT_MISMATCH)
            say(stream, "The night %s ended in a mismatch.\n", night->name);
        else if (age == 1 && night->state != NIGHT_FINISHED)
            say(stream, "The night before, %s, did not finish.\n", night->name);
    }
}

void summarise_campaign(FILE *stream, const report *report) {
    const campaign_result *result = &report->campaign;
    if (!result->has_night) {
        say(stream, "%s: the parts that task %" PRIu64 " ran; the merge job has the night's verdict\n",
            report_verdict_name(report), result->task);
        return;
    }
    say_records(stream, &result->records);
    say_worst_ratios(stream, result);
    say_verdict(stream, report);
    say_findings_of_nights(stream, result);
    EACH (path, &result->damaged)
        say(stream, "Damaged, and set aside: %s\n", *path);
    say(stream, "Reports: %s/nights/%s\n", result->dir, result->night.name);
    say(stream, "Page:    %s/index.html\n", result->dir);
}
