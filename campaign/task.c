/* Runs the parts of a night, and keeps each counterexample as soon as it is confirmed. */
#include "campaign/task.h"
#include "campaign/folder.h"
#include "campaign/found.h"
#include "campaign/index.h"
#include "campaign/parts.h"
#include "fuzz/search/corpus.h"
#include "report/overview/gravity.h"
#include "run/checkpoint.h"

#include <string.h>

static bool save_counterexample(const night *tonight, const reported_counterexample *found,
                                failure *failure) {
    owned char *corpus = memory_format("%s/corpus", tonight->dir);
    file_make_folders(corpus);
    if (!found_keep(tonight, found, failure))
        return false;
    return corpus_save_jobs(corpus, found->instance, failure);
}

/* Slurm's tasks leave the page to the last step. */
static bool show_first_counterexample(task_runner *self, failure *failure) {
    if (!self->journal->is_read || self->shown_counterexample)
        return true;
    self->shown_counterexample = true;
    const night *tonight = &self->journal->tonight;
    request_note(tonight->caller, "found a counterexample, which is in %s/found", tonight->path);
    return index_write_unfinished(self->journal, failure);
}

static void keep_counterexample(void *runner, const reported_counterexample *found) {
    task_runner *self = runner;
    const night *tonight = &self->journal->tonight;
    failure failure;
    bool kept = save_counterexample(tonight, found, &failure);
    if (kept)
        kept = show_first_counterexample(self, &failure);
    if (!kept)
        request_note(tonight->caller, "%s", failure.message);
}

static report *run_once(task_runner *self, const night_part *part, failure *failure) {
    const night *tonight = &self->journal->tonight;
    SCOPED(arguments, given);
    part->row->add_options(&given, tonight, part->index);
    arguments_set(&given, "out", part->path);
    arguments_set(&given, "resume", "true");
    const command *command = command_of_kind(tonight->caller->commands, part->row->kind);
    request work = request_within(tonight->caller, command);
    work.keep = keep_counterexample;
    work.keeper = self;
    return night_run(tonight, &work, &given, failure);
}

/* Saved work that is of no use is set aside: first the checkpoint, and then the report. */
static report *run_from_saved_work(task_runner *self, const night_part *part, failure *failure) {
    const night *tonight = &self->journal->tonight;
    owned char *checkpoint = memory_format("%s.checkpoint", part->path);
    while (true) {
        report *made = run_once(self, part, failure);
        if (made || !text_starts_with(failure->message, CANNOT_RESUME))
            return made;
        const char *saved = path_exists(checkpoint) ? checkpoint : part->path;
        folder_set_aside(tonight->caller, saved, failure->message + strlen(CANNOT_RESUME));
        if (path_exists(saved) || night_is_stopped(tonight))
            return NULL;
    }
}

/* Its records still count. */
static void keep_earlier_attempt(const night *tonight, const char *path) {
    if (!path_exists(path))
        return;
    const char *name = strrchr(path, '/') + 1;
    for (int attempt = 1;; attempt++) {
        owned char *kept = memory_format("%s/parts/cut-%d-%s", tonight->path, attempt, name);
        if (!path_exists(kept)) {
            rename(path, kept);
            return;
        }
    }
}

static report *run_or_resume(task_runner *self, const night_part *part, failure *failure) {
    if (!part->row->earlier_attempts)
        return run_from_saved_work(self, part, failure);
    keep_earlier_attempt(&self->journal->tonight, part->path);
    return run_once(self, part, failure);
}

static verdict run_part(task_runner *self, const night_part *part) {
    const night *tonight = &self->journal->tonight;
    failure cause = {.verdict = VERDICT_NONE};
    owned_report *made = run_or_resume(self, part, &cause);
    if (made)
        return made->verdict;
    if (night_is_stopped(tonight))
        return VERDICT_INTERRUPTED;
    night_note_failure(tonight, &cause);
    if (!task_has_failed(self))
        self->first_failure = cause;
    return cause.verdict == VERDICT_HOLDS ? VERDICT_NONE
                                          : cause.verdict; /* no failure may pass for success */
}

verdict task_run(task_runner *self, size_t task) {
    const night *tonight = &self->journal->tonight;
    SCOPED(night_parts, parts);
    parts_list(&parts, tonight);
    verdict status = VERDICT_HOLDS;
    report_kind announced = KIND_NONE;
    EACH (part, &parts) {
        if (part->task != task || part_has_finished(tonight, part) || night_is_stopped(tonight))
            continue;
        if (part->row->kind != announced)
            request_note(tonight->caller, "%s", part->row->activity);
        announced = part->row->kind;
        status = verdict_graver(status, run_part(self, part));
    }
    return night_is_stopped(tonight) ? VERDICT_INTERRUPTED : status;
}
