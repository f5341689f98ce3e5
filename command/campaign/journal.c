#include "command/campaign/journal.h"
#include "command/campaign/review.h"
#include "draw/page/page.h"

#include <string.h>

enum { NIGHTS_CHARTED = 14 };

static bool has_counterexample(const json_t *summary) {
    return json_array_size(json_object_get(summary, "counterexamples"));
}

/* Only what is confirmed now counts. */
static void add_counterexamples(json_t *summary, const night *night) {
    object_put(summary, "counterexamples", review_counterexamples(night));
    if (has_counterexample(summary) && report_verdict(summary) != VERDICT_MISMATCH)
        report_set_verdict(summary, VERDICT_VIOLATED);
}

static json_t *summary_of(night *night, records *records) {
    json_t *summary = json_object_get(records->nights, night->name) ? review_load(night) : NULL;
    if (summary)
        add_counterexamples(summary, night);
    if (!summary || (report_verdict(summary) == VERDICT_VIOLATED && !has_counterexample(summary))) {
        json_decref(summary);
        if (!(summary = review_night(night, records, NULL)))
            return NULL;
        add_counterexamples(summary, night);
    }
    int status = night_status(night);
    json_object_del(summary, "newly_reported");
    if (status != VERDICT_MISMATCH && (report_verdict(summary) == VERDICT_MISMATCH ||
                                       (has_counterexample(summary) && status != VERDICT_VIOLATED)))
        object_put(summary, "newly_reported", json_true());
    json_object_del(summary, "worst");
    return summary;
}

bool journal_read(journal *self, request *caller, const char *dir) {
    self->earlier = json_array();
    records_load(&self->records, caller, dir);
    json_auto_t *names = night_names(dir);
    for (size_t i = 0; i < json_array_size(names) && !monitor_stopped(caller->monitor); i++) {
        const char *name = json_string_value(json_array_get(names, i));
        if (self->tonight.name && !strcmp(name, self->tonight.name))
            continue;
        night night;
        night_open(&night, caller, dir, name);
        json_t *summary = summary_of(&night, &self->records);
        if (summary)
            list_add(self->earlier, summary);
        night_close(&night);
    }
    return !monitor_stopped(caller->monitor);
}

void journal_clear(journal *self) {
    night_close(&self->tonight);
    records_clear(&self->records), json_decref(self->earlier);
}

static bool list_has(const json_t *list, const json_t *item) {
    for (size_t i = 0; i < json_array_size(list); i++)
        if (json_equal(json_array_get(list, i), item))
            return true;
    return false;
}

/* Whether a night with the options `wide` had every cell of one with `narrow`. */
static bool covers(const json_t *wide, json_t *narrow) {
    bool covered = json_object_size(wide) == json_object_size(narrow);
    const char *key;
    json_t *value;
    json_object_foreach(narrow, key, value) {
        bool cells = !strcmp(key, "eps") || !strcmp(key, "jobs");
        covered &= cells || json_equal(value, json_object_get(wide, key));
        for (size_t i = 0; cells && i < json_array_size(value); i++)
            covered &= list_has(json_object_get(wide, key), json_array_get(value, i));
    }
    return covered;
}

uint64_t journal_grid(const journal *self, const request *plan) {
    json_auto_t *options = json_object();
    request_put_options(plan, options);
    uint64_t reached = 0;
    for (size_t i = 0; i < json_array_size(self->earlier); i++) {
        const json_t *summary = json_array_get(self->earlier, i), *grid = json_object_get(summary, "grid");
        if (covers(json_object_get(summary, "config"), json_object_get(options, "config")) &&
            option_count(json_array_get(grid, 1)) > reached)
            reached = option_count(json_array_get(grid, 1));
    }
    return reached;
}

static json_t *list_damaged(const char *dir) {
    static const char *const patterns[] = {"*.damaged", "nights/*/*.damaged", "nights/*/*/*.damaged"};
    json_t *list = json_array();
    for (size_t kind = 0; kind < COUNT(patterns); kind++) {
        json_auto_t *paths = files_matching(dir, patterns[kind]);
        for (size_t i = 0; i < json_array_size(paths); i++)
            list_add(list, text_to_json(json_string_value(json_array_get(paths, i)) + strlen(dir) + 1));
    }
    return list;
}

json_t *journal_report(const journal *self, json_t *summary) {
    const night *tonight = &self->tonight;
    add_counterexamples(summary, tonight);
    json_t *report = report_new("campaign", VERDICT_INCOMPLETE);
    json_object_set(report, "verdict", json_object_get(summary, "verdict"));
    for (size_t i = 0; i < json_array_size(self->earlier) && report_verdict(report) != VERDICT_MISMATCH;
         i++) {
        const json_t *earlier = json_array_get(self->earlier, i);
        if (object_flag(earlier, "newly_reported"))
            report_set_verdict(report, report_verdict(earlier));
    }
    object_put(report, "dir", text_to_json(tonight->dir));
    object_put(report, "night", summary);
    object_put(report, "earlier", json_incref(self->earlier));
    object_put(report, "records", records_of_night(&self->records, tonight->name));
    object_put(report, "best", records_best(&self->records, &tonight->plan));
    object_put(report, "damaged", list_damaged(tonight->dir));
    return report;
}

/* What an earlier night left unfinished is in the table of nights, and does not spoil the latest verdict. */
static void load_reports(json_t *reports, const night *tonight, const char *name) {
    static const char *const patterns[] = {"sweep.json", "parts/fuzz-*.json", "power.json"};
    bool latest = !strcmp(name, tonight->name);
    owned char *folder = memory_format("%s/nights/%s", tonight->dir, name);
    for (size_t kind = 0; kind < COUNT(patterns) - !latest; kind++) {
        json_auto_t *paths = files_matching(folder, patterns[kind]);
        for (size_t i = 0; i < json_array_size(paths); i++) {
            json_auto_t *loaded = night_load(tonight, json_string_value(json_array_get(paths, i)));
            const json_t *report = json_object_get(loaded, "report");
            if (loaded &&
                (latest || object_flag(report, "complete") || object_has(report, "counterexample") ||
                 report_verdict(report) == VERDICT_MISMATCH))
                list_add(reports, json_incref(loaded));
        }
    }
}

bool journal_draw(const journal *self, json_t *report, failure *failure) {
    const night *tonight = &self->tonight;
    json_auto_t *reports = json_array();
    size_t count = json_array_size(self->earlier);
    for (size_t i = count < NIGHTS_CHARTED ? 0 : count + 1 - NIGHTS_CHARTED; i < count; i++)
        load_reports(reports, tonight, object_text(json_array_get(self->earlier, i), "name"));
    load_reports(reports, tonight, tonight->name);
    object_put(report, "damaged", list_damaged(tonight->dir));
    owned char *path = memory_format("%s/index.html", tonight->dir);
    survey survey;
    atomic_file file;
    bool opened = survey_init(&survey, reports, failure) && atomic_file_open(&file, path, failure);
    if (opened) {
        survey_add_nights(&survey, report);
        survey_locate(&survey, path);
        page_write(file.stream, &survey);
    }
    survey_clear(&survey);
    return opened && atomic_file_commit(&file, failure);
}

bool journal_draw_unfinished(const journal *self, failure *failure) {
    json_auto_t *report = journal_report(self, review_unfinished(&self->tonight));
    return journal_draw(self, report, failure);
}

void journal_mark_reported(const journal *self) {
    for (size_t i = 0; i < json_array_size(self->earlier); i++) {
        const json_t *summary = json_array_get(self->earlier, i);
        if (!object_flag(summary, "newly_reported"))
            continue;
        night night;
        night_open(&night, self->tonight.caller, self->tonight.dir, object_text(summary, "name"));
        night_set_status(&night, report_verdict(summary), &(failure){0}); /* or else it is reported again */
        night_close(&night);
    }
}
