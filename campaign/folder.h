/* The files in a campaign's folder; docs/nightly.md lists them. Any of them may be missing or damaged, since
 * a night can be killed at any moment. A damaged file is set aside, and the work goes on without it. */
#pragma once
#include "run/request.h"

bool path_exists(const char *path);

/* Adds the paths in `folder` that match a shell's pattern, in order. */
void folder_find(text_list *paths, const char *folder, const char *pattern);

/* Adds the names of the nights, oldest first. */
void folder_list_nights(text_list *names, const char *dir);

/* The name of the latest night, which the caller frees; or NULL. */
char *folder_latest_night(const char *dir);

/* Replaces the list with the files that were set aside, by their paths in `dir`. */
void folder_list_damaged(text_list *damaged, const char *dir);

/* Renames a damaged file, and says so. After a request to stop, anything may fail to load, so it stays. */
void folder_set_aside(const request *caller, const char *path, const char *why);

/* Reads a file that is no report into `value`, which is all zeros. False if the file is absent, or damaged
 * and now set aside. `complaint` is what to say of JSON that has another shape. */
bool folder_load(const request *caller, const char *path, const shape *shape, void *value,
                 const char *complaint);

/* The same for a report, which must be of this kind and must not contradict itself. */
bool folder_load_report(const request *caller, const char *path, report_kind kind, loaded_report *loaded);
