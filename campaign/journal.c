/* Gathers the summaries of all nights, and makes the campaign's report of them. */
#include "campaign/journal.h"
#include "campaign/folder.h"
#include "campaign/found.h"
#include "campaign/review.h"

void journal_init(journal *self) { *self = (journal){0}; }

void journal_clear(journal *self) {
    night_clear(&self->tonight);
    records_clear(&self->records);
    night_summaries_clear(&self->earlier);
}

/* Only what is confirmed now counts. */
static void add_counterexamples(night_summary *summary, const night *night) {
    counterexample_list_clear(&summary->counterexamples);
    found_list(&summary->counterexamples, night);
    summary->has_counterexamples = true;
    if (summary->counterexamples.count > 0 && summary->conclusion.verdict != VERDICT_MISMATCH)
        summary->conclusion = (conclusion){.verdict = VERDICT_VIOLATED};
}

/* A saved summary will not do if the records lack its night, or if its counterexamples are gone. */
static bool use_saved_summary(night_summary *summary, const night *night, const records *records) {
    if (!text_list_has(&records->nights, night->name))
        return false;
    if (!review_load(summary, night))
        return false;
    found_try_tails(night);
    add_counterexamples(summary, night);
    return summary->conclusion.verdict != VERDICT_VIOLATED || summary->counterexamples.count > 0;
}

/* Whether the night has a mismatch or a counterexample that no exit status has told of. */
static bool is_unreported(const night_summary *summary, const night *night) {
    optional_count status = night_status(night);
    if (status.known && status.value == VERDICT_MISMATCH)
        return false;
    if (summary->conclusion.verdict == VERDICT_MISMATCH)
        return true;
    if (status.known && status.value == VERDICT_VIOLATED)
        return false;
    return summary->counterexamples.count > 0;
}

/* False after a request to stop. */
static bool summarise_earlier(night_summary *summary, const night *night, records *records) {
    if (!use_saved_summary(summary, night, records)) {
        night_summary_clear(summary);
        if (!review_night(summary, night, records, &(night_summaries){0}))
            return false;
        add_counterexamples(summary, night);
    }
    summary->newly_reported = is_unreported(summary, night);
    summary->has_worst = false;
    return true;
}

bool journal_read(journal *self) {
    const night *tonight = &self->tonight;
    self->is_read = true;
    records_load(&self->records, tonight->caller, tonight->dir);
    SCOPED(text_list, names);
    folder_list_nights(&names, tonight->dir);
    EACH (name, &names) {
        if (night_is_stopped(tonight))
            return false;
        if (text_equals(*name, tonight->name))
            continue;
        SCOPED(night, other);
        night_open(&other, tonight->caller, tonight->dir, *name);
        if (!summarise_earlier(list_push(&self->earlier), &other, &self->records))
            return false;
    }
    return !night_is_stopped(tonight);
}

bool journal_read_records_again(journal *self) {
    night_summaries as_first_read = self->earlier;
    self->earlier = (night_summaries){0};
    records_clear(&self->records);
    bool read = journal_read(self);
    night_summaries_clear(&self->earlier);
    self->earlier = as_first_read;
    return read;
}

static bool has_all_values(const setting *wide, const setting *narrow) {
    EACH (value, &narrow->values)
        if (!text_list_has(&wide->values, *value))
            return false;
    return true;
}

/* Whether a night with the settings `wide` had every cell of one with `narrow`. A list has a cell for each of
 * its values. */
static bool covers(const settings *wide, const settings *narrow) {
    EACH (wanted, narrow) {
        const option *option = wanted->option;
        if (!option->key)
            continue;
        const setting *had = settings_find(wide, option->name);
        bool is_covered = option->list ? has_all_values(had, wanted) : setting_equals(had, wanted);
        if (!is_covered)
            return false;
    }
    return true;
}

uint64_t journal_grid_reached(const journal *self) {
    uint64_t reached = 0;
    EACH (summary, &self->earlier) {
        if (!summary->has_config || !summary->grid || summary->grid->to <= reached)
            continue;
        if (covers(&summary->config, &self->tonight.plan.settings))
            reached = summary->grid->to;
    }
    return reached;
}

/* Tonight's verdict gives way to what an earlier night has not yet reported. */
static void set_verdict(report *report) {
    const campaign_result *result = &report->campaign;
    report->verdict = result->night.conclusion.verdict;
    report->measured = result->night.conclusion.measured;
    EACH (earlier, &result->earlier)
        if (earlier->newly_reported && report->verdict != VERDICT_MISMATCH)
            report_set_verdict(report, earlier->conclusion.verdict);
}

report *journal_report(const journal *self, const night_summary *summary) {
    const night *tonight = &self->tonight;
    report *made = report_new(KIND_CAMPAIGN, VERDICT_INCOMPLETE);
    campaign_result *result = &made->campaign;
    result->has_night = true;
    result->dir = text_copy(tonight->dir);
    shape_copy(&night_summary_shape, &result->night, summary);
    add_counterexamples(&result->night, tonight);
    shape_copy(LIST_OF(&night_summary_shape), &result->earlier, &self->earlier);
    result->records = records_of_night(&self->records, tonight->name);
    result->best = records_best(&self->records, &tonight->plan);
    folder_list_damaged(&result->damaged, tonight->dir);
    set_verdict(made);
    return made;
}

/* Where the status cannot be written, the night is reported again. */
void journal_mark_reported(const journal *self) {
    EACH (summary, &self->earlier) {
        if (!summary->newly_reported)
            continue;
        SCOPED(night, other);
        night_open(&other, self->tonight.caller, self->tonight.dir, summary->name);
        night_set_status(&other, summary->conclusion.verdict, &(failure){0});
    }
}
