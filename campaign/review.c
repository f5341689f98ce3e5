/* Reads all that a night has left in its folder, and gives the night its verdict. */
#include "campaign/review.h"
#include "campaign/folder.h"
#include "campaign/found.h"
#include "campaign/parts.h"
#include "campaign/shards.h"
#include "campaign/totals.h"
#include "campaign/witnesses.h"
#include "draw/page/words.h"
#include "report/campaign_files.h"
#include "report/document.h"
#include "report/overview/gravity.h"

#include <string.h>

typedef struct {
    const night *night;
    records *records;
    night_summary *summary;
    text_list finished; /* the paths of the reports that ran to their end */
    verdict verdict;    /* the gravest so far */
    bool claimed;       /* some report did more than measure */
    failure failure;    /* of the review itself */
} review;

static bool has_failed(const review *self) { return self->failure.message[0] != '\0'; }

void review_unfinished(night_summary *summary, const night *night) {
    summary->name = text_copy(night->name);
    summary->state = NIGHT_UNFINISHED;
    summary->conclusion.verdict = VERDICT_INCOMPLETE;
    summary->has_worst = true;
    if (!night->has_plan) {
        summary->about = text_copy("unknown");
        return;
    }
    const request *plan = &night->plan;
    summary->has_config = true;
    settings_copy(&summary->config, &plan->settings);
    summary->about = text_copy(words_for_claim(&plan->claims[0], &plan->settings).text);
}

bool review_load(night_summary *summary, const night *night) {
    owned char *path = night_file(night, "summary");
    return folder_load(night->caller, path, &night_summary_shape, summary, "it is no summary of a night");
}

/* It takes over the words. */
static void add_problem(review *self, verdict verdict, char *words) {
    self->verdict = verdict_graver(self->verdict, verdict);
    *list_push(&self->summary->problems) = words;
}

static void note_if_finished(review *self, const loaded_report *loaded) {
    if (loaded->report->verdict != VERDICT_INTERRUPTED)
        text_list_add(&self->finished, loaded->name);
}

static void join_sweep(review *self) {
    SCOPED(loaded_reports, shards);
    shards_load(&shards, self->night);
    EACH (shard, &shards) {
        note_if_finished(self, shard);
        if (shard->report->verdict == VERDICT_MISMATCH)
            self->verdict = VERDICT_MISMATCH;
    }
    shards_join(&shards, self->night, &self->failure);
}

/* A mismatch vouches for nothing. */
static void take_finds(review *self, const loaded_report *loaded) {
    const report *report = loaded->report;
    if (report->verdict == VERDICT_MISMATCH)
        return;
    witnesses_offer(self->records, report, self->night->name);
    if (report_counterexample(report))
        found_keep(self->night, report_counterexample(report), &self->failure);
    if (loaded->refutation)
        found_keep(self->night, loaded->refutation, &self->failure);
}

static bool missed_false_claims(const report *report) {
    return report->kind == KIND_POWER && report->verdict == VERDICT_INCOMPLETE &&
           report->power.refuted < report->power.false_claims;
}

/* What follows the verdict of a report that does not hold. The caller frees it. */
static char *reason_for_verdict(const report *report) {
    if (report_mismatch(report))
        return memory_format(", %s", report_mismatch(report));
    const reported_counterexample *found = report_counterexample(report);
    if (found) {
        owned char *eps = exact_text(found->claim->policy.eps);
        return memory_format(", by %zu jobs at eps %s; its report lists them", found->instance->jobs, eps);
    }
    if (report->kind == KIND_FUZZ && report->fuzz.crashes.count > 0)
        return memory_format(", as %s", report->fuzz.crashes.items[0].cause);
    if (missed_false_claims(report))
        return text_copy(", as the search missed false claims");
    return text_copy("");
}

static void take_verdict(review *self, const loaded_report *loaded) {
    const report *report = loaded->report;
    const char *command = report_command(report);
    if (report->verdict != VERDICT_HOLDS) {
        owned char *reason = reason_for_verdict(report);
        add_problem(self, report->verdict,
                    memory_format("%s: %s%s", command, verdict_name(report->verdict), reason));
    }
    if (loaded->refutation)
        add_problem(self, VERDICT_VIOLATED,
                    memory_format("%s: violated, by one of its witnesses with a tail, which it did not try",
                                  command));
}

static void take_test_of_claim(review *self, const report *report, bool vacuous) {
    if (!report->measured)
        self->claimed = true;
    if (vacuous)
        add_problem(self, VERDICT_HOLDS,
                    memory_format("%s: vacuous, as no policy could break the claim with so few jobs",
                                  report_command(report)));
}

static void take_figures(review *self, const report *report) {
    if (report->kind == KIND_POWER && !report->unread)
        totals_set_power(self->summary, &report->power);
    if (report->verdict == VERDICT_MISMATCH)
        return;
    if (report->kind == KIND_SWEEP) {
        totals_add_sweep(self->summary, &report->sweep);
        take_test_of_claim(self, report, report->sweep.vacuous);
        if (report->verdict == VERDICT_HOLDS && !report->sweep.complete)
            add_problem(self, VERDICT_INCOMPLETE, text_copy("sweep: incomplete, as it is only one shard"));
    } else if (report->kind == KIND_FUZZ) {
        totals_add_fuzz(self->summary, &report->fuzz);
        take_test_of_claim(self, report, report->fuzz.vacuous);
    }
}

static void take_report(review *self, const loaded_report *loaded) {
    note_if_finished(self, loaded);
    take_finds(self, loaded);
    take_verdict(self, loaded);
    take_figures(self, loaded->report);
}

static void take_each(review *self, const char *pattern, report_kind kind,
                      void (*take)(review *self, const loaded_report *loaded)) {
    SCOPED(text_list, paths);
    folder_find(&paths, self->night->path, pattern);
    EACH (path, &paths) {
        SCOPED(loaded_report, loaded);
        if (folder_load_report(self->night->caller, *path, kind, &loaded))
            take(self, &loaded);
    }
}

/* An earlier attempt has been run again, so only what it found still counts. */
static void take_reports(review *self) {
    for (const part_kind *row = part_kinds; row < part_kinds + PART_KINDS; row++)
        if (row->earlier_attempts)
            take_each(self, row->earlier_attempts, row->kind, take_finds);
    for (const part_kind *row = part_kinds; row < part_kinds + PART_KINDS; row++)
        take_each(self, row->reports, row->kind, take_report);
    totals_sort(self->summary);
}

/* Whether the jobs break the claim. The night then has that counterexample. */
static bool try_jobs(review *self, const claim *claim, const instance *jobs, const tail *tail) {
    SCOPED(counterexample, found);
    failure failure;
    verdict verdict = counterexample_confirm_stored(&found, claim, jobs, tail, &failure);
    if (verdict == VERDICT_MISMATCH)
        add_problem(self, verdict, memory_format("mismatch, %s", failure.message));
    if (verdict != VERDICT_VIOLATED)
        return false;
    owned_counterexample *confirmed = reported_counterexample_new(&found, claim);
    found_keep(self->night, confirmed, &self->failure);
    return true;
}

static bool try_earlier_counterexamples(review *self, const claim *claim, const night_summaries *earlier) {
    EACH (summary, earlier) {
        const reported_counterexample *other = found_at(&summary->counterexamples, claim->policy.eps);
        if (other && try_jobs(self, claim, other->instance, other->tail))
            return true;
    }
    return false;
}

static bool is_past_bound(const record *record, const claim *claim) {
    if (!mpq_equal(record->eps->value, claim->policy.eps))
        return false;
    if (record->kind == RECORD_LOCAL)
        return claim->has_bound && mpq_cmp(record->ratio->value, claim->bound) > 0;
    return claim->has_flow_bound && mpq_cmp(record->ratio->value, claim->flow_bound) > 0;
}

/* The records are in order, so the first that breaks the claim has the fewest jobs. */
static void try_records(review *self, const claim *claim) {
    owned char *model = records_model_text(&self->night->plan.settings);
    EACH (filed, &self->records->sorted) {
        const record *record = &filed->record;
        bool is_worth_trying =
            record->instance && is_past_bound(record, claim) && text_equals(filed->model, model);
        if (is_worth_trying && try_jobs(self, claim, record->instance, record->tail))
            return;
    }
}

/* The folder may know more against a claim than the night's reports say: `ratio` tests no claim, a sweep
 * shows one counterexample for all its cells, and other nights had other claims. */
static void try_what_is_known(review *self, const night_summaries *earlier) {
    const request *plan = &self->night->plan;
    SCOPED(counterexample_list, own);
    found_list(&own, self->night);
    for (size_t i = 0; i < plan->claim_count && !night_is_stopped(self->night); i++) {
        const claim *claim = &plan->claims[i];
        if (found_at(&own, claim->policy.eps))
            continue;
        if (!try_earlier_counterexamples(self, claim, earlier))
            try_records(self, claim);
    }
}

/* Whether all of them ran to their end. */
static bool account_for_parts(review *self) {
    if (!self->night->has_plan) {
        add_problem(self, VERDICT_INCOMPLETE, text_copy("its plan is lost"));
        return false;
    }
    SCOPED(night_parts, parts);
    parts_list(&parts, self->night);
    SCOPED(text_list, missing);
    EACH (part, &parts)
        if (!text_list_has(&self->finished, part->path))
            text_list_add(&missing, part->path + strlen(self->night->path) + 1);
    if (missing.count == 0)
        return true;
    add_problem(self, VERDICT_INCOMPLETE,
                memory_format("%zu of its %zu parts did not finish, the first being %s", missing.count,
                              parts.count, missing.items[0]));
    return false;
}

/* A requeued task may have made up for a failure that is on record, but never for a mismatch. */
static void account_for_failure(review *self, bool all_finished) {
    owned char *path = night_file(self->night, "failure");
    SCOPED(noted_failure, noted);
    folder_load(self->night->caller, path, &noted_failure_shape, &noted, "it is no note of a failure");
    bool mismatch = self->failure.verdict == VERDICT_MISMATCH || noted.mismatch;
    const char *message = NULL;
    if (has_failed(self))
        message = self->failure.message;
    else if (!all_finished || mismatch)
        message = noted.message;
    if (!message)
        return;
    self->summary->failure = text_copy(message);
    add_problem(self, mismatch ? VERDICT_MISMATCH : VERDICT_INCOMPLETE, text_copy(message));
}

static conclusion final_conclusion(const review *self) {
    SCOPED(counterexample_list, found);
    found_list(&found, self->night);
    verdict verdict = self->verdict;
    if (found.count > 0)
        verdict = verdict_graver(verdict, VERDICT_VIOLATED);
    if (verdict == VERDICT_INTERRUPTED)
        verdict = VERDICT_INCOMPLETE;
    return (conclusion){verdict, .measured = verdict == VERDICT_HOLDS && !self->claimed};
}

static void conclude(review *self) {
    night_summary *summary = self->summary;
    bool all_finished = account_for_parts(self);
    account_for_failure(self, all_finished);
    summary->conclusion = final_conclusion(self);
    if (summary->failure)
        summary->state = NIGHT_FAILED;
    else
        summary->state = all_finished ? NIGHT_FINISHED : NIGHT_CUT_SHORT;
}

/* After a failure of the review there is no summary, so that the next night tries again. */
static void save_summary(review *self) {
    if (has_failed(self) || night_is_stopped(self->night))
        return;
    owned char *path = night_file(self->night, "summary");
    if (!document_save(path, &night_summary_shape, self->summary, &self->failure))
        request_note(self->night->caller, "%s", self->failure.message);
}

bool review_night(night_summary *summary, const night *night, records *records,
                  const night_summaries *earlier) {
    review self = {.night = night, .records = records, .summary = summary, .verdict = VERDICT_HOLDS};
    review_unfinished(summary, night);
    join_sweep(&self);
    take_reports(&self);
    if (night->has_plan)
        try_what_is_known(&self, earlier);
    if (!night_is_stopped(night)) {
        records_save(records, night->dir, night->name, &self.failure);
        conclude(&self);
        save_summary(&self);
    }
    text_list_clear(&self.finished);
    return !night_is_stopped(night);
}
