/* The shapes of a campaign's own files, and the digest that guards its records. */
#include "report/campaign_files.h"
#include "base/file.h"
#include "report/document.h"
#include "report/report.h"

#include <string.h>

const shape noted_failure_shape =
    OBJECT_SHAPE(noted_failure, FIELD(noted_failure, message), FIELD(noted_failure, mismatch));

const shape records_file_shape =
    OBJECT_SHAPE(records_file, FIELD(records_file, format),
                 FIELD_AS(records_file, digest, &digest_shape, .only_if = FLAG(records_file, has_digest)),
                 FIELD_AS(records_file, nights, &name_set_shape, .presence = UNLESS_EMPTY),
                 FIELD_AS(records_file, records, LIST_OF(&record_shape)));

void noted_failure_init(noted_failure *self) { *self = (noted_failure){0}; }

void noted_failure_clear(noted_failure *self) { shape_clear(&noted_failure_shape, self); }

void records_file_init(records_file *self) { *self = (records_file){0}; }

void records_file_clear(records_file *self) { shape_clear(&records_file_shape, self); }

static uint64_t digest_of(const record_list *records) {
    return document_digest(LIST_OF(&record_shape), records);
}

bool records_file_is_intact(const records_file *self) {
    EACH (record, &self->records)
        if (record->jobs == 0)
            return false;
    return !self->has_digest || self->digest == digest_of(&self->records);
}

bool records_file_save(const char *path, const text_list *nights, const record_list *records,
                       failure *failure) {
    records_file file = {.format = REPORT_FORMAT,
                         .has_digest = true,
                         .digest = digest_of(records),
                         .nights = *nights,
                         .records = *records};
    owned char *text = document_text(&records_file_shape, &file);
    owned char *line = memory_format("%s\n", text);
    return file_write_atomically(path, line, strlen(line), failure);
}
