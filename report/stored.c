#include "report/stored.h"
#include "report/compare.h"
#include "report/json_file.h"
#include "report/option_keys.h"
#include "report/print.h"
#include "report/read.h"
#include "report/write.h"

static json_t *json_without_run(const report *self) {
    json_t *object = memory_present(json_object());
    object_put(object, "format", count_to_json(REPORT_FORMAT));
    object_put(object, "command", text_to_json(report_command(self)));
    object_put(object, "verdict", text_to_json(report_verdict_name(self)));
    if (self->unread)
        object_put(object, "mismatch", text_to_json(self->unread));
    else
        write_keys(object, report_kinds[self->kind].shape, report_result(self), self->release);
    return object;
}

static json_t *json_with_run(const report *self) {
    json_t *object = json_without_run(self);
    if (self->has_run)
        object_put(object, "run", write_value(&run_shape, &self->run, RELEASE_LATEST));
    return object;
}

void report_print(FILE *stream, const report *self) {
    json_auto_t *json = json_with_run(self);
    json_print(stream, json);
}

bool report_save(const char *path, const report *self, failure *failure) {
    json_auto_t *json = json_with_run(self);
    return json_save(path, json, failure);
}

uint64_t report_digest(const report *self) {
    json_auto_t *json = json_without_run(self);
    json_object_del(json, "digest");
    return json_digest(json);
}

bool report_compare(const report *stored, const report *fresh, failure *failure) {
    json_auto_t *first = json_without_run(stored);
    json_auto_t *second = json_without_run(fresh);
    return compare_json(NULL, first, second, failure);
}

bool report_settings(settings *found, const report *self, option_lists options, failure *failure) {
    json_auto_t *json = json_without_run(self);
    if (report_kinds[self->kind].has_config)
        return settings_from_json(found, options, json_object_get(json, "config"), "", false, failure);
    return settings_from_json(found, options, json, "", true, failure);
}

void stored_file_init(stored_file *self) { *self = (stored_file){0}; }

void stored_file_clear(stored_file *self) {
    json_file_close(self->json);
    stored_file_init(self);
}

static bool read_head(stored_file *self, failure *failure) {
    const json_t *first = self->json->first;
    long long format = json_integer_value(json_object_get(first, "format"));
    if (format > REPORT_FORMAT)
        return failure_set(failure, "it has format %lld, later than this version's %d; upgrade slfcheck",
                           format, REPORT_FORMAT);
    const char *verdict = object_text(first, "verdict");
    self->conclusion = (conclusion){verdict_from_name(verdict), text_equals(verdict, MEASURED)};
    self->command = object_text(first, "command");
    self->kind = report_kind_named(self->command);
    if (format < 1 || !self->command || self->conclusion.verdict == VERDICT_NONE)
        return failure_set(failure,
                           "not a report: no format, command or verdict; give a file that --out wrote");
    return true;
}

static bool has_no_more(json_file *file, failure *failure) {
    json_auto_t *more = json_file_next(file, failure);
    if (!more)
        return false;
    if (!json_is_null(more))
        return failure_set(failure, "line %zu: there is more after the report; give one in each file",
                           file->line);
    return true;
}

static bool open_and_check(stored_file *self, const char *path, failure *failure) {
    self->json = json_file_open(path, failure);
    if (!self->json)
        return false;
    if (!read_head(self, failure))
        return false;
    return self->kind == KIND_CERTIFICATE || has_no_more(self->json, failure);
}

bool stored_file_open(stored_file *self, const char *path, failure *failure) {
    if (!open_and_check(self, path, failure))
        return failure_prefix(failure, "%s: ", path);
    return true;
}

static void read_run(report *self, const json_t *run) {
    failure unused;
    reader reader = {.lenient = true, .release = RELEASE_LATEST, .failure = &unused};
    self->has_run = read_value(&reader, NULL, &run_shape, &self->run, run);
}

/* So the struct is all that the file says, and no key is passed over. */
static bool has_lost_nothing(const report *self, const json_t *stored, failure *failure) {
    json_auto_t *original = memory_present(json_copy((json_t *)stored));
    json_object_del(original, "run");
    json_auto_t *again = json_without_run(self);
    return compare_json(NULL, original, again, failure);
}

report *stored_file_read(const stored_file *self, option_lists options, failure *failure) {
    const json_t *stored = self->json->first;
    owned_report *found = report_new(self->kind, self->conclusion.verdict);
    found->measured = self->conclusion.measured;
    reader reader = {.options = options, .release = RELEASE_LATEST, .failure = failure};
    if (!read_value(&reader, NULL, report_kinds[self->kind].shape, report_result(found), stored))
        return NULL;
    found->release = reader.release;
    if (!has_lost_nothing(found, stored, failure))
        return NULL;
    read_run(found, json_object_get(stored, "run"));
    return report_take(&found);
}

report *stored_file_read_mismatch(const stored_file *self, const failure *why) {
    assert(self->conclusion.verdict == VERDICT_MISMATCH);
    const json_t *stored = self->json->first;
    report *found = report_new(self->kind, VERDICT_MISMATCH);
    found->unread = text_copy(text_or(object_text(stored, "mismatch"), why->message));
    read_run(found, json_object_get(stored, "run"));
    return found;
}
