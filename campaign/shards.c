/* Chooses what stands for each shard of a night's sweep, and joins the shards. */
#include "campaign/shards.h"
#include "campaign/folder.h"
#include "campaign/parts.h"
#include "report/stored.h"

#include <string.h>
#include <unistd.h>

static bool is_checkpoint(const loaded_report *shard) {
    return shard->report->sweep.checkpoint && text_equals(strrchr(shard->name, '.'), ".checkpoint");
}

/* The report that the checkpoint is saved beside, if the list has it. */
static loaded_report *report_beside(const loaded_reports *shards, const loaded_report *checkpoint) {
    owned char *path = text_copy(checkpoint->name);
    *strrchr(path, '.') = '\0';
    EACH (shard, shards)
        if (text_equals(shard->name, path))
            return shard;
    return NULL;
}

static bool has_overtaken(const report *checkpoint, const report *earlier) {
    return earlier->verdict == VERDICT_INTERRUPTED && checkpoint->sweep.instances > earlier->sweep.instances;
}

/* It takes the shard over if it has a use for it. */
static void consider(loaded_reports *shards, loaded_report *shard) {
    loaded_report *place = is_checkpoint(shard) ? report_beside(shards, shard) : NULL;
    if (!place)
        place = list_push(shards);
    else if (has_overtaken(shard->report, place->report))
        loaded_report_clear(place);
    else
        return;
    *place = *shard;
    loaded_report_init(shard);
}

void shards_load(loaded_reports *shards, const night *night) {
    SCOPED(text_list, paths);
    folder_find(&paths, night->path, "parts/sweep-*.json");
    folder_find(&paths, night->path, "parts/sweep-*.json.checkpoint");
    EACH (path, &paths) {
        SCOPED(loaded_report, shard);
        if (folder_load_report(night->caller, *path, KIND_SWEEP, &shard))
            consider(shards, &shard);
    }
}

static bool is_joined_for_good(const night *night, const char *path) {
    if (!night_status(night).known)
        return false;
    SCOPED(loaded_report, joined);
    return folder_load_report(night->caller, path, KIND_SWEEP, &joined);
}

static void merge_into(const char *path, const loaded_reports *shards, const night *night, failure *failure) {
    SCOPED(text_list, files);
    EACH (shard, shards)
        text_list_add(&files, shard->name);
    SCOPED(arguments, given);
    arguments_set(&given, "out", path);
    request merge = request_within(night->caller, command_named(night->caller->commands, "merge"));
    merge.files = &files;
    report_free(night_run(night, &merge, &given, failure));
}

void shards_join(const loaded_reports *shards, const night *night, failure *failure) {
    owned char *path = night_file(night, JOINED_SWEEP);
    if (is_joined_for_good(night, path) || shards->count == 0 || night_is_stopped(night))
        return;
    unlink(path); /* of an earlier attempt */
    const loaded_report *first = &shards->items[0];
    if (night->tasks == 1 && shards->count == 1 && !is_checkpoint(first))
        report_save(path, first->report, failure);
    else
        merge_into(path, shards, night, failure);
}
