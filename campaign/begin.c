/* Chooses tonight, makes its plan if it is new, and readies its folder. */
#include "campaign/begin.h"
#include "campaign/folder.h"
#include "campaign/index.h"
#include "campaign/parts.h"
#include "campaign/slurm.h"
#include "fuzz/family/family.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <sys/random.h>
#include <unistd.h>

static bool refuse_busy_folder(const char *dir, failure *failure) {
    return failure_set(failure, "another night is running in %s; wait for it, or choose another --dir", dir);
}

/* A night that is with Slurm holds no lock, so the queue is asked too. */
static bool lock_folder(request *request, const char *dir) {
    failure *failure = &request->failure;
    owned char *path = memory_format("%s/lock", dir);
    lock_result lock = file_lock(&request->monitor->files, path, true);
    if (lock == LOCK_UNOPENED)
        return failure_set(failure, "%s: cannot write: %s; choose another --dir", path, strerror(errno));
    if (lock == LOCK_BUSY)
        return refuse_busy_folder(dir, failure);
    slurm_state state = slurm_ask(dir, failure);
    if (state == SLURM_BUSY)
        return refuse_busy_folder(dir, failure);
    return state == SLURM_IDLE;
}

static uint64_t fresh_seed(void) {
    uint32_t bits;
    if (getrandom(&bits, sizeof bits, 0) != sizeof bits)
        bits = (uint32_t)(uint64_t)(monitor_seconds() * 1e6);
    return (uint64_t)bits + 1;
}

/* The plan has the defaults too, so that a later version finishes the night as it was begun. */
static void draft_plan(arguments *plan, const request *request) {
    static const char *const of_one_call[] = {"dir", "resume", "wait", "stage", "night", "json", "out"};
    EACH (setting, &request->settings)
        arguments_set(plan, setting->option->name, setting->text);
    for (size_t i = 0; i < COUNT(of_one_call); i++)
        arguments_set(plan, of_one_call[i], NULL);
    if (!arguments_text(plan, "seed"))
        arguments_format(plan, "seed", "%" PRIu64, fresh_seed());
}

static bool can_be_run(const night *tonight, failure *failure) {
    if (!parts_check(tonight, failure))
        return false;
    return !request_text(&tonight->plan, "slurm") || slurm_check(failure);
}

static bool create_night(journal *journal, request *request, const char *dir) {
    failure *failure = &request->failure;
    night *tonight = &journal->tonight;
    *tonight = (night){.caller = request, .dir = dir};
    SCOPED(arguments, plan);
    draft_plan(&plan, request);
    if (!night_set_plan(tonight, &plan, failure))
        return false;
    if (!can_be_run(tonight, failure))
        return false;
    if (!journal_read(journal))
        return false;
    if (!arguments_text(&plan, "grid-from"))
        arguments_format(&plan, "grid-from", "%" PRIu64, journal_grid_reached(journal) % FAMILY_MOST_INDICES);
    if (!night_set_plan(tonight, &plan, failure))
        return false;
    return night_create(tonight, failure);
}

/* False if there is no night to go on with. */
static bool reopen_latest(night *tonight, request *request, const char *dir) {
    owned char *latest = folder_latest_night(dir);
    if (!latest)
        return false;
    night_open(tonight, request, dir, latest);
    if (night_is_over(tonight)) {
        night_clear(tonight);
        return false;
    }
    request_note(request, "going on with the night %s, with its own policy, claim and other options", latest);
    return true;
}

static bool choose_night(journal *journal, request *request, const char *dir) {
    if (request_flag(request, "resume") && reopen_latest(&journal->tonight, request, dir))
        return journal_read(journal);
    return create_night(journal, request, dir);
}

/* What an earlier attempt came to is no longer true. */
static void ready_folder(const night *tonight) {
    static const char *const outdated[] = {"status", "summary", "failure"};
    for (size_t i = 0; i < COUNT(outdated); i++) {
        owned char *path = night_file(tonight, outdated[i]);
        unlink(path);
    }
    owned char *parts = night_file(tonight, "parts");
    file_make_folders(parts);
}

static void link_as_latest(const night *tonight) {
    owned char *link = memory_format("%s/latest", tonight->dir);
    owned char *target = memory_format("nights/%s", tonight->name);
    unlink(link);
    if (symlink(target, link) != 0)
        request_note(tonight->caller, "cannot make the link %s: %s", link, strerror(errno));
}

bool begin_night(journal *journal, request *request, const char *dir) {
    if (!lock_folder(request, dir))
        return false;
    if (!choose_night(journal, request, dir))
        return false;
    ready_folder(&journal->tonight);
    link_as_latest(&journal->tonight);
    failure failure;
    if (!index_write_unfinished(journal, &failure)) /* the search is worth more than its page */
        request_note(request, "%s", failure.message);
    return true;
}
