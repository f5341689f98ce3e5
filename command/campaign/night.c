#include "command/campaign/night.h"
#include "command/campaign/old_plan.h"
#include "command/deliver.h"
#include "command/recheck.h"
#include "command/table.h"

#include <errno.h>
#include <glob.h>
#include <stdarg.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

json_t *files_matching(const char *folder, const char *pattern) {
    text_stream text;
    memory_stream(&text);
    for (const char *at = folder; *at; at++)
        fprintf(text.stream, "%s%c", strchr("\\*?[", *at) ? "\\" : "", *at);
    fprintf(text.stream, "/%s", pattern);
    owned char *whole = memory_text(&text);
    glob_t found = {0};
    if (glob(whole, 0, NULL, &found) == GLOB_NOSPACE)
        memory_exhausted();
    json_t *paths = json_array();
    for (size_t i = 0; i < found.gl_pathc; i++)
        list_add(paths, json_string_nocheck(found.gl_pathv[i]));
    globfree(&found);
    return paths;
}

json_t *night_names(const char *dir) {
    json_auto_t *folders = files_matching(dir, "nights/[0-9]*T[0-9]*-[0-9]*/");
    json_t *names = json_array();
    for (size_t i = 0; i < json_array_size(folders); i++) {
        const char *name = json_string_value(json_array_get(folders, i)) + strlen(dir) + strlen("/nights/");
        if (name[strlen(name) - 1] == '/')
            list_add(names, json_stringn_nocheck(name, strlen(name) - 1));
    }
    return names;
}

char *night_file(const night *self, const char *format, ...) {
    text_stream text;
    fprintf(memory_stream(&text), "%s/", self->path);
    va_list arguments;
    va_start(arguments, format);
    vfprintf(text.stream, format, arguments);
    va_end(arguments);
    return memory_text(&text);
}

void set_aside(const request *caller, const char *path, const char *why) {
    if (monitor_stopped(caller->monitor))
        return;
    owned char *aside = memory_format("%s.damaged", path);
    for (int copy = 2; !access(aside, F_OK); copy++)
        free(aside), aside = memory_format("%s.%d.damaged", path, copy);
    if (rename(path, aside))
        request_note(caller, "cannot set %s aside: %s; it is damaged: %s", path, strerror(errno), why);
    else
        request_note(caller, "set aside as %s, since it is damaged: %s", aside, why);
}

json_t *load_object(const request *caller, const char *path) {
    if (access(path, F_OK))
        return NULL;
    json_error_t error;
    json_t *object = json_load_file(path, 0, &error);
    if (!object && json_error_code(&error) == json_error_out_of_memory)
        memory_exhausted();
    if (!json_is_object(object))
        set_aside(caller, path, object ? "it is no JSON object" : error.text);
    return report_if(json_is_object(object), object);
}

json_t *night_load(const night *self, const char *path) {
    if (access(path, F_OK))
        return NULL;
    request reader = {.monitor = self->caller->monitor, .threads = self->caller->threads};
    json_t *loaded = recheck_load(&reader, path);
    const char *command = object_text(json_object_get(loaded, "report"), "command");
    bool sound = loaded && strstr(strrchr(path, '/'), command);
    if (!sound)
        set_aside(self->caller, path,
                  loaded ? "it is the report of another command" : reader.failure.message);
    return report_if(sound, loaded);
}

static void keep_nothing(void *night, const json_t *counterexample) { (void)night, (void)counterexample; }

bool night_adopt(night *self, json_t *given, failure *failure) {
    request_clear(&self->plan);
    self->plan = (request){&command_campaign, self->caller->monitor, .keep = keep_nothing};
    bool sound = request_parse(&self->plan, given) &&
                 (request_text(&self->plan, "seed") || failure_set(&self->plan.failure, "it has no seed"));
    if (sound)
        self->given = json_incref(given), self->tasks = request_count(&self->plan, "slurm") ?: 1;
    else
        *failure = self->plan.failure;
    return sound;
}

void night_open(night *self, request *caller, const char *dir, const char *name) {
    *self = (night){caller, dir, memory_format("%s", name), .path = memory_format("%s/nights/%s", dir, name)};
    owned char *path = night_file(self, "plan"), *old_path = night_file(self, "options");
    bool old = access(path, F_OK) && !access(old_path, F_OK);
    json_auto_t *given = old ? old_plan_read(old_path) : load_object(caller, path);
    failure failure = {"it is cut short, or has a line of another form", VERDICT_NONE};
    if (given ? !night_adopt(self, given, &failure) : old)
        set_aside(caller, old ? old_path : path, failure.message);
}

void night_close(night *self) {
    request_clear(&self->plan);
    json_decref(self->given);
    free(self->name), free(self->path);
    *self = (night){0};
}

/* Names sort by time, so each is later than the last, even within one second or after the clock went back. */
static void choose_name(night *self) {
    json_auto_t *names = night_names(self->dir);
    const char *last = json_string_value(json_array_get(names, json_array_size(names) - 1));
    struct tm utc = {0};
    time_t now = time(NULL);
    if (last && strptime(last, "%FT%H%M%S", &utc) && timegm(&utc) >= now)
        now = timegm(&utc) + 1;
    char stamp[32];
    strftime(stamp, sizeof stamp, "%FT%H%M%S", gmtime_r(&now, &utc));
    self->name = memory_format("%s-%llu", stamp, (unsigned long long)request_count(&self->plan, "seed"));
    self->path = memory_format("%s/nights/%s", self->dir, self->name);
}

bool night_create(night *self, failure *failure) {
    choose_name(self);
    /* Under a name of its own first, so that no night is ever without its plan. */
    owned char *draft = memory_format("%s/nights/.new", self->dir), *parts = memory_format("%s/parts", draft),
               *plan = memory_format("%s/plan", draft);
    if (file_make_folders(parts) && !report_save(plan, self->given, failure))
        return false;
    return (file_is_regular(plan) && !rename(draft, self->path)) ||
           failure_set(failure, "%s: cannot make this folder: %s; choose another --dir", self->path,
                       strerror(errno));
}

static void add_part(json_t *parts, const char *command, long task, size_t index, char *path) {
    list_add(parts, json_pack("{ss sI so so}", "command", command, "task", (json_int_t)task, "index",
                              count_to_json(index), "path", json_string_nocheck(path)));
    free(path);
}

json_t *night_parts(const night *self) {
    json_t *parts = json_array();
    for (size_t task = 0; task < self->tasks; task++) {
        add_part(parts, "sweep", (long)task, task, night_file(self, "parts/sweep-%zu.json", task));
        add_part(parts, "fuzz", (long)task, task, night_file(self, "parts/fuzz-%zu.json", task));
    }
    for (size_t i = 0; self->given && !request_flag(&self->plan, "no-ratio") && i < self->plan.claim_count;
         i++)
        add_part(parts, "ratio", (long)(i % self->tasks), i, night_file(self, "parts/ratio-%zu.json", i));
    if (self->given && !request_flag(&self->plan, "no-power"))
        add_part(parts, "power", -1, 0, night_file(self, "power.json"));
    return parts;
}

static bool is_of_plan(const night *self, const json_t *report) {
    static const char *const keys[] = {"eps",   "policy", "speed",    "batch",
                                       "error", "bound",  "additive", "flow_bound"};
    json_auto_t *options = json_object();
    request_put_options(&self->plan, options);
    const json_t *planned = json_object_get(options, "config"), *used = json_object_get(report, "config");
    for (size_t i = 0; i < COUNT(keys); i++) {
        const json_t *a = json_object_get(planned, keys[i]), *b = json_object_get(used, keys[i]);
        if ((a || b) && !json_equal(a, b))
            return false;
    }
    return true;
}

bool night_has_finished(const night *self, const json_t *part) {
    json_auto_t *loaded = night_load(self, object_text(part, "path"));
    const json_t *report = json_object_get(loaded, "report");
    if (json_object_get(report, "cells") && !is_of_plan(self, report))
        return set_aside(self->caller, object_text(part, "path"), "it is of another night's claim"), false;
    return loaded && report_verdict(report) != VERDICT_INTERRUPTED;
}

bool night_is_over(const night *self) {
    json_auto_t *parts = night_parts(self);
    bool over = night_status(self) >= 0;
    for (size_t i = 0; over && i < json_array_size(parts); i++)
        over = night_has_finished(self, json_array_get(parts, i));
    return over || !self->given;
}

int night_status(const night *self) {
    owned char *path = night_file(self, "status");
    json_auto_t *status = json_load_file(path, JSON_DECODE_ANY, NULL);
    return json_is_integer(status) ? (int)json_integer_value(status) : -1;
}

bool night_set_status(const night *self, verdict status, failure *failure) {
    owned char *path = night_file(self, "status"), *text = memory_format("%d\n", status);
    return file_write_atomically(path, text, strlen(text), failure);
}

void night_note_failure(const night *self, const failure *cause) {
    owned char *path = night_file(self, "failure");
    json_auto_t *note = json_pack("{so sb}", "message", text_to_json(cause->message), "mismatch",
                                  cause->verdict == VERDICT_MISMATCH);
    if (cause->verdict == VERDICT_MISMATCH || access(path, F_OK))
        report_save(path, note, &(failure){0});
}

json_t *night_run(night *self, const char *command, json_t *given, const json_t *files,
                  void (*keep)(void *night, const json_t *counterexample), failure *failure) {
    monitor *monitor = self->caller->monitor;
    const char *threads = request_text(self->caller, "threads") ?: object_text(self->given, "threads");
    if (threads && !object_text(given, "threads"))
        object_put(given, "threads", json_string(threads));
    request part = {command_find(command), monitor, files, .keep = keep ?: keep_nothing, .keeper = self};
    monitor->started = monitor_seconds();
    json_t *report = request_parse(&part, given) ? part.command->run(&part) : NULL;
    if (report && !part.delivered)
        deliver(&part, report);
    monitor_set_salvage(monitor, NULL, NULL);
    if (part.unsaved)
        part.failure.verdict = VERDICT_NONE;
    if (!report || part.unsaved)
        *failure = part.failure;
    report = report_if(!part.unsaved, report);
    request_clear(&part);
    json_decref(given);
    return report;
}

bool night_keep(const night *self, const json_t *counterexample, failure *failure) {
    owned char *folder = night_file(self, "found");
    file_make_folders(folder);
    return deliver_to_folder(folder, counterexample, failure);
}
