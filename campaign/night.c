/* Opens and creates nights, keeps their small files, and runs other commands for them. */
#include "campaign/night.h"
#include "campaign/folder.h"
#include "campaign/old_plan.h"
#include "report/campaign_files.h"
#include "report/document.h"
#include "run/deliver.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <time.h>

/* How a night's name begins. */
#define TIME_FORMAT "%FT%H%M%S"

void night_init(night *self) { *self = (night){0}; }

static void forget_plan(night *self) {
    request_clear(&self->plan);
    arguments_clear(&self->given);
    self->has_plan = false;
    self->tasks = 0;
}

void night_clear(night *self) {
    forget_plan(self);
    free(self->name);
    free(self->path);
    night_init(self);
}

char *night_file(const night *self, const char *name) { return memory_format("%s/%s", self->path, name); }

static bool parse_plan(request *plan, const arguments *given) {
    if (!request_parse(plan, given))
        return false;
    if (!request_text(plan, "seed"))
        return failure_set(&plan->failure, "it has no seed");
    return true;
}

bool night_set_plan(night *self, const arguments *given, failure *failure) {
    forget_plan(self);
    arguments_copy(&self->given, given);
    self->plan = request_within(self->caller, self->caller->command);
    self->plan.is_part = true;
    if (!parse_plan(&self->plan, &self->given)) {
        *failure = self->plan.failure;
        forget_plan(self);
        return false;
    }
    self->has_plan = true;
    self->tasks = request_text(&self->plan, "slurm") ? request_count(&self->plan, "slurm") : 1;
    return true;
}

static void set_stored_plan(night *self, const arguments *given, const char *path) {
    failure failure;
    if (!night_set_plan(self, given, &failure))
        folder_set_aside(self->caller, path, failure.message);
}

static void load_plan(night *self, const char *path) {
    SCOPED(arguments, given);
    if (folder_load(self->caller, path, &arguments_shape, &given, "it is no plan of a night"))
        set_stored_plan(self, &given, path);
}

static void load_old_plan(night *self, const char *path) {
    SCOPED(arguments, given);
    if (old_plan_read(&given, path))
        set_stored_plan(self, &given, path);
    else
        folder_set_aside(self->caller, path, "it is cut short, or has a line of another form");
}

static void set_name(night *self, const char *name) {
    self->name = text_copy(name);
    self->path = memory_format("%s/nights/%s", self->dir, name);
}

void night_open(night *self, request *caller, const char *dir, const char *name) {
    *self = (night){.caller = caller, .dir = dir};
    set_name(self, name);
    owned char *path = night_file(self, "plan");
    owned char *old_path = night_file(self, "options");
    self->is_of_first_release = !path_exists(path) && path_exists(old_path);
    if (self->is_of_first_release)
        load_old_plan(self, old_path);
    else
        load_plan(self, path);
}

/* Names sort by time, so each is later than the last, even within one second or after the clock went back. */
static time_t time_of_new_night(const char *dir) {
    owned char *latest = folder_latest_night(dir);
    time_t now = time(NULL);
    struct tm utc = {0};
    if (!latest || !strptime(latest, TIME_FORMAT, &utc))
        return now;
    time_t then = timegm(&utc);
    return then < now ? now : then + 1;
}

static void choose_name(night *self) {
    time_t start = time_of_new_night(self->dir);
    struct tm utc;
    char stamp[32];
    strftime(stamp, sizeof stamp, TIME_FORMAT, gmtime_r(&start, &utc));
    owned char *name = memory_format("%s-%" PRIu64, stamp, request_count(&self->plan, "seed"));
    set_name(self, name);
}

static bool cannot_create(const night *self, failure *failure) {
    return failure_set(failure, "%s: cannot make this folder: %s; choose another --dir", self->path,
                       strerror(errno));
}

/* The folder has another name at first, so that no night is ever without its plan. */
bool night_create(night *self, failure *failure) {
    choose_name(self);
    owned char *draft = memory_format("%s/nights/.new", self->dir);
    owned char *parts = memory_format("%s/parts", draft);
    owned char *plan = memory_format("%s/plan", draft);
    if (!file_make_folders(parts))
        return cannot_create(self, failure);
    if (!document_save(plan, &arguments_shape, &self->given, failure))
        return false;
    if (rename(draft, self->path) != 0)
        return cannot_create(self, failure);
    return true;
}

optional_count night_status(const night *self) {
    owned char *path = night_file(self, "status");
    optional_count status = {0};
    document_load(path, &optional_count_shape, &status, NULL, &(failure){0});
    return status;
}

bool night_set_status(const night *self, verdict status, failure *failure) {
    owned char *path = night_file(self, "status");
    uint64_t number = status;
    return document_save(path, &count_shape, &number, failure);
}

void night_note_failure(const night *self, const failure *cause) {
    owned char *path = night_file(self, "failure");
    SCOPED(noted_failure, note);
    note.message = text_copy(cause->message);
    note.mismatch = cause->verdict == VERDICT_MISMATCH;
    if (note.mismatch || !path_exists(path))
        document_save(path, &noted_failure_shape, &note, &(failure){0});
}

/* This is the one option that a later call may change. */
static void add_threads(const night *self, arguments *given) {
    if (arguments_text(given, "threads"))
        return;
    const char *planned = arguments_text(&self->given, "threads");
    arguments_set(given, "threads", text_or(request_text(self->caller, "threads"), planned));
}

static report *run_and_save(request *part, const arguments *given) {
    if (!request_parse(part, given))
        return NULL;
    owned_report *made = part->command->run(part);
    if (made && !part->delivered)
        deliver(part, made);
    if (part->unsaved) {
        part->failure.verdict = VERDICT_NONE;
        return NULL;
    }
    return report_take(&made);
}

report *night_run(const night *self, request *part, arguments *given, failure *failure) {
    add_threads(self, given);
    part->is_part = true;
    part->monitor->started = monitor_seconds();
    report *made = run_and_save(part, given);
    monitor_set_salvage(part->monitor, NULL, NULL);
    if (!made)
        *failure = part->failure;
    request_clear(part);
    return made;
}
