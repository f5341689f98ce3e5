/* Finds saved work, saves it now and then, and removes it when it is no longer needed. */
#include "run/checkpoint.h"
#include "report/stored.h"
#include "run/deliver.h"
#include "run/replay.h"

#include <errno.h>
#include <math.h>
#include <string.h>

/* A run that is shorter saves nothing. */
static const double SECONDS_BEFORE_FIRST_SAVE = 0.05;

/* A file may say anything about the time that its run took. */
static const double MOST_EARLIER_SECONDS = 1e10;

/* A device, such as /dev/null, keeps nothing, and must not be removed. */
static char *choose_path(const request *request) {
    const char *named = request_text(request, "checkpoint");
    if (named)
        return file_is_stream(named) ? NULL : text_copy(named);
    const char *out = request_text(request, "out");
    if (!out || file_is_stream(out))
        return NULL;
    return memory_format("%s.checkpoint", out);
}

/* A report may spell out a default, so the saved one is compared with another report, not with the request.
 */
static bool has_same_settings(const checkpoint *self, const report *saved) {
    const command *command = self->request->command;
    if (saved->kind != command->kind)
        return false;
    owned_report *own = self->report_so_far(self->work);
    SCOPED(settings, own_settings, saved_settings);
    failure unused;
    if (!report_settings(&own_settings, own, command->options, &unused))
        return false;
    if (!report_settings(&saved_settings, saved, command->options, &unused))
        return false;
    return settings_difference(&own_settings, &saved_settings) == NULL;
}

bool checkpoint_refuse_other_work(const checkpoint *self) {
    return failure_set(&self->request->failure,
                       "this is the work of another %s or shard; resume with its options", self->noun);
}

static bool resume_from_report(checkpoint *self, const report *saved) {
    request *request = self->request;
    if (!saved->unread && !has_same_settings(self, saved))
        return checkpoint_refuse_other_work(self);
    if (saved->verdict == VERDICT_MISMATCH)
        return failure_mismatch(&request->failure, "it ended in a mismatch");
    request->started -= fmin(fmax(saved->run.seconds, 0), MOST_EARLIER_SECONDS);
    return self->resume(self->work, saved);
}

static bool resume_from_file(checkpoint *self, const char *path) {
    failure *failure = &self->request->failure;
    SCOPED(loaded_report, saved);
    if (!replay_load(self->request, path, &saved)) {
        if (failure->verdict == VERDICT_MISMATCH) /* the file is damaged, and no engine is at fault */
            failure->verdict = VERDICT_NONE;
        return failure_prefix(failure, CANNOT_RESUME);
    }
    if (!resume_from_report(self, saved.report))
        return failure_prefix(failure, CANNOT_RESUME "%s: ", path);
    return true;
}

static bool move_aside(request *request, const char *path) {
    owned char *aside = memory_format("%s.old", path);
    if (rename(path, aside) != 0)
        return failure_set(&request->failure,
                           "%s: cannot move this checkpoint aside: %s; add --resume, or remove it", path,
                           strerror(errno));
    request_note(request, "starting anew, as --resume was not given; the earlier checkpoint is now %s",
                 aside);
    return true;
}

bool checkpoint_open(checkpoint *self) {
    request *request = self->request;
    bool resumes = request_flag(request, "resume");
    self->path = choose_path(request);
    if (!self->path && resumes)
        return failure_set(
            &request->failure,
            "--resume needs the saved work; add the --out or --checkpoint of the run to resume");
    if (!self->path)
        return true;
    if (!file_check_writable(self->path, &request->failure))
        return false;
    if (file_is_regular(self->path))
        return resumes ? resume_from_file(self, self->path) : move_aside(request, self->path);
    const char *out = request_text(request, "out");
    if (resumes && out && file_is_regular(out))
        return resume_from_file(self, out);
    return true;
}

void checkpoint_clear(checkpoint *self) { free(self->path); }

void checkpoint_write(void *context) {
    checkpoint *self = context;
    if (!self->path)
        return;
    owned_report *so_far = self->report_so_far(self->work);
    request_stamp(self->request, so_far);
    if (!report_save(self->path, so_far, &self->failure))
        self->failed = true;
}

/* A kill loses at most a fifth of the work, or half a minute, unless saving would take over 2% of the time.
 */
static double seconds_to_next_save(double seconds_of_work, double seconds_of_saving) {
    double wanted = fmin(seconds_of_work / 4, 30);
    double affordable = 50 * seconds_of_saving;
    return fmax(wanted, affordable);
}

static void save(checkpoint *self, bool only_if_due) {
    const request *request = self->request;
    monitor_lock(request->monitor);
    bool failed_before = self->failed;
    double before = monitor_seconds();
    bool is_due = before >= self->due && before >= request->started + SECONDS_BEFORE_FIRST_SAVE;
    if (is_due || !only_if_due) {
        checkpoint_write(self);
        double after = monitor_seconds();
        self->due = after + seconds_to_next_save(after - request->started, after - before);
    }
    bool is_first_failure = self->failed && !failed_before;
    monitor_unlock(request->monitor);
    if (is_first_failure)
        request_note(request, "%s", self->failure.message);
}

void checkpoint_save(checkpoint *self) { save(self, false); }

void checkpoint_save_if_due(checkpoint *self) { save(self, true); }

/* A save that failed becomes the run's failure, unless the run has something graver to tell. */
static void pass_on_failure(const checkpoint *self, bool finished, verdict verdict) {
    request *request = self->request;
    if (!self->failed || request->unsaved)
        return;
    if (finished && verdict != VERDICT_HOLDS)
        return;
    request->unsaved = true;
    request->failure = self->failure;
}

report *checkpoint_finish(checkpoint *self, bool finished) {
    if (!finished)
        checkpoint_save(self);
    report *report = self->final_report(self->work, finished);
    bool is_safe = deliver(self->request, report);
    if (finished && !is_safe)
        checkpoint_save(self);
    if (self->path && finished && is_safe)
        remove(self->path);
    else if (self->path && !self->failed)
        request_note(self->request, "the work so far is in %s; run the same command with --resume to go on",
                     self->path);
    pass_on_failure(self, finished, report->verdict);
    return report;
}
