/* Keeps a night's counterexamples, and believes none of them until it has confirmed it again. */
#include "campaign/found.h"
#include "campaign/folder.h"
#include "campaign/parts.h"
#include "run/deliver.h"

#include <string.h>

bool found_keep(const night *night, const reported_counterexample *counterexample, failure *failure) {
    owned char *folder = night_file(night, "found");
    file_make_folders(folder);
    return deliver_to_folder(folder, counterexample, failure);
}

/* False if a counterexample could not be kept. */
static bool keep_refutations(const night *night) {
    SCOPED(text_list, paths);
    folder_find(&paths, night->path, FUZZ_REPORTS);
    EACH (path, &paths) {
        SCOPED(loaded_report, loaded);
        if (!folder_load_report(night->caller, *path, KIND_FUZZ, &loaded) || !loaded.refutation)
            continue;
        failure failure;
        if (!found_keep(night, loaded.refutation, &failure)) {
            request_note(night->caller, "%s", failure.message);
            return false;
        }
    }
    return true;
}

void found_try_tails(const night *night) {
    owned char *mark = night_file(night, "tails-tried");
    if (!night->is_of_first_release || path_exists(mark))
        return;
    bool kept = keep_refutations(night);
    if (kept && !night_is_stopped(night))
        file_write_atomically(mark, "", 0, &(failure){0});
}

/* Its figures are computed afresh. NULL if the file has been set aside. */
static reported_counterexample *load_and_confirm(const night *night, const char *path) {
    owned_counterexample *stored = NEW(reported_counterexample);
    if (!folder_load(night->caller, path, &counterexample_shape, stored, "it is no counterexample"))
        return NULL;
    SCOPED(counterexample, found);
    failure failure = {"its jobs do not break its claim", VERDICT_NONE};
    if (counterexample_confirm_stored(&found, stored->claim, stored->instance, stored->tail, &failure) !=
        VERDICT_VIOLATED) {
        folder_set_aside(night->caller, path, failure.message);
        return NULL;
    }
    reported_counterexample *confirmed = reported_counterexample_new(&found, stored->claim);
    confirmed->file = text_copy(path + strlen(night->dir) + 1);
    return confirmed;
}

reported_counterexample *found_at(const counterexample_list *list, mpq_srcptr eps) {
    EACH (listed, list)
        if (mpq_equal(listed->claim->policy.eps, eps))
            return listed;
    return NULL;
}

static bool has_fewer_jobs(const reported_counterexample *a, const reported_counterexample *b) {
    return a->instance->jobs < b->instance->jobs;
}

static void keep_if_smallest(counterexample_list *smallest, const reported_counterexample *confirmed) {
    reported_counterexample *place = found_at(smallest, confirmed->claim->policy.eps);
    if (!place)
        place = list_push(smallest);
    else if (has_fewer_jobs(confirmed, place))
        shape_clear(&counterexample_shape, place);
    else
        return;
    shape_copy(&counterexample_shape, place, confirmed);
}

/* By insertion, since those of one size are to keep their order. */
static void sort_by_jobs(counterexample_list *list) {
    for (size_t i = 1; i < list->count; i++) {
        reported_counterexample moved = list->items[i];
        size_t place = i;
        for (; place > 0 && has_fewer_jobs(&moved, &list->items[place - 1]); place--)
            list->items[place] = list->items[place - 1];
        list->items[place] = moved;
    }
}

void found_list(counterexample_list *smallest, const night *night) {
    SCOPED(text_list, paths);
    folder_find(&paths, night->path, "found/*.json");
    EACH (path, &paths) {
        owned_counterexample *confirmed = load_and_confirm(night, *path);
        if (confirmed)
            keep_if_smallest(smallest, confirmed);
    }
    sort_by_jobs(smallest);
}
