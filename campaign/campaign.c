/* The order of a night's steps, in one process or in Slurm's jobs. */
#include "campaign/campaign.h"
#include "campaign/begin.h"
#include "campaign/end.h"
#include "campaign/parts.h"
#include "campaign/slurm.h"
#include "campaign/task.h"

#include <errno.h>
#include <string.h>

enum { STAGE_TASK, STAGE_MERGE, STAGES };

const char *campaign_stage_name(size_t index) {
    static const char *const names[STAGES] = {"task", "merge"};
    return index < STAGES ? names[index] : NULL;
}

static report *run_here(journal *journal) {
    request *request = journal->tonight.caller;
    if (request_flag(request, "wait"))
        request_note(request, "--wait has no effect without --slurm; the night runs here");
    task_runner runner = {.journal = journal};
    task_run(&runner, 0);
    task_run(&runner, LAST_STEP);
    return end_night(journal, &runner.first_failure);
}

/* The night ends here, unless its array may have been queued and is still at work. */
static report *give_up_on_slurm(journal *journal, const failure *cause) {
    const night *tonight = &journal->tonight;
    night_note_failure(tonight, cause);
    if (slurm_ask(tonight->dir, &(failure){0}) == SLURM_IDLE)
        return end_night(journal, cause);
    tonight->caller->failure = *cause;
    return NULL;
}

static report *run_on_slurm(journal *journal) {
    const night *tonight = &journal->tonight;
    request *request = tonight->caller;
    failure cause = {0};
    if (!slurm_submit(tonight, &cause))
        return give_up_on_slurm(journal, &cause);
    if (!request_flag(request, "wait"))
        return request_without_report(request);
    if (!slurm_wait(tonight, &request->failure))
        return NULL;
    if (!journal_read_records_again(journal)) /* the merge job has changed them, unless it was killed */
        return NULL;
    return end_night(journal, &(failure){0});
}

static report *run_night(journal *journal, request *request, const char *dir) {
    if (!begin_night(journal, request, dir))
        return NULL;
    if (request_text(&journal->tonight.plan, "slurm"))
        return run_on_slurm(journal);
    return run_here(journal);
}

static bool read_task_number(size_t *task, const night *tonight) {
    const char *number = text_or(getenv("SLURM_ARRAY_TASK_ID"), "");
    char *rest;
    *task = strtoul(number, &rest, 10);
    return *number != '\0' && *rest == '\0' && *task < tonight->tasks;
}

static report *run_task_job(journal *journal) {
    const night *tonight = &journal->tonight;
    request *request = tonight->caller;
    size_t task;
    if (!read_task_number(&task, tonight))
        return request_refuse(request, "--stage task needs SLURM_ARRAY_TASK_ID, from 0 to %zu",
                              tonight->tasks - 1);
    task_runner runner = {.journal = journal};
    verdict status = task_run(&runner, task);
    if (task_has_failed(&runner)) {
        request->failure = runner.first_failure;
        request->unsaved = !is_finding(status);
    }
    report *made = report_new(KIND_CAMPAIGN, status == VERDICT_NONE ? VERDICT_INCOMPLETE : status);
    made->campaign.is_task = true;
    made->campaign.task = task;
    return made;
}

static report *run_merge_job(journal *journal) {
    if (!journal_read(journal))
        return NULL;
    task_runner runner = {.journal = journal};
    task_run(&runner, LAST_STEP);
    return end_night(journal, &runner.first_failure);
}

/* A job reads the night's options from its folder, so that a requeued one does just what the first did. */
static report *run_stage(journal *journal, request *request, const char *dir) {
    owned char *path = realpath(text_or(request_text(request, "night"), ""), NULL);
    if (path)
        night_open(&journal->tonight, request, dir, strrchr(path, '/') + 1);
    if (!journal->tonight.has_plan)
        return request_refuse(request, "--stage needs --night, with the folder of a night in %s", dir);
    if (text_equals(request_text(request, "stage"), campaign_stage_name(STAGE_MERGE)))
        return run_merge_job(journal);
    return run_task_job(journal);
}

/* Its absolute path, which the caller frees; or NULL, and errno says why. */
static char *make_folder(const char *dir) {
    if (dir[0] == '\0') {
        errno = ENOENT;
        return NULL;
    }
    owned char *nights = memory_format("%s/nights", dir);
    if (!file_make_folders(nights))
        return NULL;
    return realpath(dir, NULL);
}

report *run_campaign(request *request) {
    const char *named = request_text(request, "dir");
    owned char *dir = make_folder(named);
    if (!dir)
        return request_refuse(request, "cannot write in \"%s\": %s; choose another --dir", named,
                              strerror(errno));
    /* A step that gives up without a failure of its own was asked to stop. */
    failure_format_as(&request->failure, VERDICT_INTERRUPTED,
                      "stopped; --resume goes on with any night that began");
    SCOPED(journal, journal);
    if (request_text(request, "stage"))
        return run_stage(&journal, request, dir);
    return run_night(&journal, request, dir);
}
