/* Chooses the reports that the campaign's page shows, and writes the page. */
#include "campaign/index.h"
#include "campaign/folder.h"
#include "campaign/parts.h"
#include "campaign/review.h"
#include "draw/page/page.h"

/* Tonight is one of them. */
enum { RECENT_NIGHTS = 14 };

static bool is_complete(const report *report) {
    return report->kind == KIND_SWEEP ? report->sweep.complete : report->fuzz.complete;
}

/* What an earlier night left unfinished is in the table of nights, and does not spoil the latest verdict. */
static bool still_matters(const loaded_report *loaded) {
    const report *report = loaded->report;
    return is_complete(report) || report_counterexample(report) || loaded->refutation ||
           report->verdict == VERDICT_MISMATCH;
}

static void load_kind(loaded_reports *reports, const night *tonight, const char *name, const part_kind *row) {
    bool is_tonight = text_equals(name, tonight->name);
    if (row->shown == SHOWN_NEVER || (row->shown == SHOWN_FOR_TONIGHT && !is_tonight))
        return;
    owned char *folder = memory_format("%s/nights/%s", tonight->dir, name);
    SCOPED(text_list, paths);
    folder_find(&paths, folder, row->reports);
    EACH (path, &paths) {
        loaded_report loaded = {0};
        if (!folder_load_report(tonight->caller, *path, row->kind, &loaded))
            continue;
        if (is_tonight || still_matters(&loaded))
            *list_push(reports) = loaded;
        else
            loaded_report_clear(&loaded);
    }
}

static void load_night(loaded_reports *reports, const night *tonight, const char *name) {
    for (const part_kind *row = part_kinds; row < part_kinds + PART_KINDS; row++)
        load_kind(reports, tonight, name, row);
}

static void load_recent_nights(loaded_reports *reports, const journal *journal) {
    const night_summaries *earlier = &journal->earlier;
    size_t nights = earlier->count + 1;
    size_t first = nights > RECENT_NIGHTS ? nights - RECENT_NIGHTS : 0;
    for (size_t i = first; i < earlier->count; i++)
        load_night(reports, &journal->tonight, earlier->items[i].name);
    load_night(reports, &journal->tonight, journal->tonight.name);
}

static bool save_page(overview *overview, const report *report, failure *failure) {
    owned char *path = memory_format("%s/index.html", report->campaign.dir);
    atomic_file file;
    if (!atomic_file_open(&file, path, failure))
        return false;
    overview_add_campaign(overview, report);
    overview_locate(overview, path);
    page_write(file.stream, overview);
    return atomic_file_commit(&file, failure);
}

bool index_write(const journal *journal, report *report, failure *failure) {
    SCOPED(loaded_reports, reports);
    load_recent_nights(&reports, journal);
    folder_list_damaged(&report->campaign.damaged, journal->tonight.dir);
    overview overview;
    bool written = overview_init(&overview, &reports, failure);
    if (written)
        written = save_page(&overview, report, failure);
    overview_clear(&overview);
    return written;
}

bool index_write_unfinished(const journal *journal, failure *failure) {
    SCOPED(night_summary, summary);
    review_unfinished(&summary, &journal->tonight);
    owned_report *report = journal_report(journal, &summary);
    return index_write(journal, report, failure);
}
