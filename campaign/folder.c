/* Finds and loads the files of a campaign, and sets aside those that are damaged. */
#include "campaign/folder.h"
#include "report/document.h"
#include "run/replay.h"

#include <errno.h>
#include <glob.h>
#include <string.h>
#include <unistd.h>

bool path_exists(const char *path) { return access(path, F_OK) == 0; }

/* The folder's own name is no pattern, whatever it holds. */
static char *pattern_in(const char *folder, const char *pattern) {
    text_stream text;
    FILE *stream = memory_stream(&text);
    for (const char *at = folder; *at; at++) {
        if (strchr("\\*?[", *at))
            fputc('\\', stream);
        fputc(*at, stream);
    }
    fprintf(stream, "/%s", pattern);
    return memory_text(&text);
}

void folder_find(text_list *paths, const char *folder, const char *pattern) {
    owned char *full_pattern = pattern_in(folder, pattern);
    glob_t found = {0};
    if (glob(full_pattern, 0, NULL, &found) == GLOB_NOSPACE)
        memory_exhausted();
    for (size_t i = 0; i < found.gl_pathc; i++)
        text_list_add(paths, found.gl_pathv[i]);
    globfree(&found);
}

void folder_list_nights(text_list *names, const char *dir) {
    SCOPED(text_list, paths);
    folder_find(&paths, dir, "nights/[0-9]*T[0-9]*-[0-9]*/");
    EACH (path, &paths) {
        char *name = *path + strlen(dir) + strlen("/nights/");
        char *slash = strchr(name, '/');
        if (!slash) /* it is no folder */
            continue;
        *slash = '\0';
        text_list_add(names, name);
    }
}

char *folder_latest_night(const char *dir) {
    SCOPED(text_list, names);
    folder_list_nights(&names, dir);
    if (names.count == 0)
        return NULL;
    return text_copy(names.items[names.count - 1]);
}

void folder_list_damaged(text_list *damaged, const char *dir) {
    SCOPED(text_list, paths);
    folder_find(&paths, dir, "*.damaged");
    folder_find(&paths, dir, "nights/*/*.damaged");
    folder_find(&paths, dir, "nights/*/*/*.damaged");
    text_list_clear(damaged);
    EACH (path, &paths)
        text_list_add(damaged, *path + strlen(dir) + 1);
}

/* It never takes the place of a file that was set aside before. */
static char *path_aside(const char *path) {
    char *aside = memory_format("%s.damaged", path);
    for (int copy = 2; path_exists(aside); copy++) {
        free(aside);
        aside = memory_format("%s.%d.damaged", path, copy);
    }
    return aside;
}

void folder_set_aside(const request *caller, const char *path, const char *why) {
    if (monitor_stopped(caller->monitor))
        return;
    owned char *aside = path_aside(path);
    if (rename(path, aside) == 0)
        request_note(caller, "set aside as %s, since it is damaged: %s", aside, why);
    else
        request_note(caller, "cannot set %s aside: %s; it is damaged: %s", path, strerror(errno), why);
}

bool folder_load(const request *caller, const char *path, const shape *shape, void *value,
                 const char *complaint) {
    if (!path_exists(path))
        return false;
    failure failure;
    if (document_load(path, shape, value, caller->command->options, &failure))
        return true;
    bool has_other_shape = failure.verdict == VERDICT_MISMATCH;
    folder_set_aside(caller, path, has_other_shape ? complaint : failure.message);
    return false;
}

bool folder_load_report(const request *caller, const char *path, report_kind kind, loaded_report *loaded) {
    if (!path_exists(path))
        return false;
    request reader = request_within(caller, caller->command);
    reader.threads = caller->threads;
    if (!replay_load(&reader, path, loaded)) {
        folder_set_aside(caller, path, reader.failure.message);
        return false;
    }
    if (loaded->report->kind != kind) {
        loaded_report_clear(loaded);
        folder_set_aside(caller, path, "it is the report of another command");
        return false;
    }
    return true;
}
