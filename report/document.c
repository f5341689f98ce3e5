#include "report/document.h"
#include "report/compare.h"
#include "report/print.h"
#include "report/read.h"
#include "report/write.h"

static json_t *json_of(const shape *shape, const void *value) {
    return memory_present(write_value(shape, value, RELEASE_LATEST));
}

char *document_text(const shape *shape, const void *value) {
    json_auto_t *json = json_of(shape, value);
    return memory_present(json_dumps(json, JSON_COMPACT | JSON_ENCODE_ANY));
}

uint64_t document_digest(const shape *shape, const void *value) {
    json_auto_t *json = json_of(shape, value);
    return json_digest(json);
}

bool document_save(const char *path, const shape *shape, const void *value, failure *failure) {
    json_auto_t *json = json_of(shape, value);
    return json_save(path, json, failure);
}

static bool read_all(const json_t *stored, const shape *shape, void *value, option_lists options,
                     failure *failure) {
    reader reader = {.options = options, .release = RELEASE_LATEST, .failure = failure};
    if (!read_value(&reader, NULL, shape, value, stored))
        return false;
    json_auto_t *again = write_value(shape, value, reader.release);
    return compare_json(NULL, stored, again, failure);
}

bool document_load(const char *path, const shape *shape, void *value, option_lists options,
                   failure *failure) {
    json_error_t error;
    json_auto_t *stored = json_load_file(path, JSON_DECODE_ANY, &error);
    if (!stored && json_error_code(&error) == json_error_out_of_memory)
        memory_exhausted();
    if (!stored)
        return failure_set(failure, "%s", error.text);
    if (read_all(stored, shape, value, options, failure))
        return true;
    shape_clear(shape, value);
    return false;
}

bool document_equals(const shape *shape, const void *a, const void *b) {
    json_auto_t *first = json_of(shape, a);
    json_auto_t *second = json_of(shape, b);
    return json_equal(first, second);
}

bool document_compare(const char *where, const shape *shape, const void *stored, const void *fresh,
                      failure *failure) {
    json_auto_t *first = json_of(shape, stored);
    json_auto_t *second = json_of(shape, fresh);
    return compare_json(&(place){.key = where}, first, second, failure);
}
