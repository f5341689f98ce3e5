/* Reads a certificate to the referee, which checks all of it. */
#include "referee/referee.h"
#include "report/certificate.h"
#include "report/json_file.h"
#include "report/values.h"

enum { LINES_BETWEEN_NEWS = 256 };

void certified_init(certified *self) {
    *self = (certified){0};
    claim_init(&self->claim);
}

void certified_clear(certified *self) {
    claim_clear(&self->claim);
    free(self->flow_supremum);
}

static bool submit_line(referee *referee, const json_t *line, const json_file *file, failure *failure) {
    const char *objection = referee_read(referee, line);
    if (objection)
        return failure_mismatch(failure, "line %zu: %s", file->line, objection);
    return true;
}

static void tell_progress(monitor *monitor, const json_file *file) {
    progress progress = {.done = (double)gzoffset(file->file), .total = file->bytes, .unit = "bytes"};
    monitor_tell(monitor, &progress);
}

/* The last line, which has the totals, if the referee is convinced; otherwise NULL. */
static json_t *submit_all_lines(referee *referee, json_file *file, monitor *monitor, failure *failure) {
    if (!submit_line(referee, file->first, file, failure))
        return NULL;
    json_auto_t *last = NULL;
    for (uint64_t lines = 1;; lines++) {
        json_auto_t *line = json_file_next(file, failure);
        if (!line)
            return NULL;
        bool is_the_end = json_is_null(line);
        if (is_the_end && referee_is_convinced(referee))
            return json_incref(last);
        if (!submit_line(referee, line, file, failure)) /* it objects to an early end too */
            return NULL;
        json_decref(last);
        last = json_incref(line);
        if (lines % LINES_BETWEEN_NEWS == 0)
            tell_progress(monitor, file);
        if (monitor_stopped(monitor)) {
            failure_format_as(failure, VERDICT_INTERRUPTED, "stopped at line %zu", file->line);
            return NULL;
        }
    }
}

bool certificate_check(certified *proved, const stored_file *file, monitor *monitor, failure *failure) {
    referee *referee = referee_new();
    json_auto_t *totals = submit_all_lines(referee, file->json, monitor, failure);
    referee_free(referee);
    if (!totals)
        return false;
    const json_t *head = file->json->first;
    if (!claim_from_json(&proved->claim, head, failure))
        return failure_prefix(failure, "line 1: ");
    proved->jobs = json_integer_value(json_object_get(head, "jobs"));
    proved->cones = json_integer_value(json_object_get(totals, "cones"));
    proved->flow_supremum = text_copy(object_text(json_object_get(totals, "flow"), "supremum"));
    return true;
}
