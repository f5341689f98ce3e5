#include "report/read.h"
#include "report/option_keys.h"
#include "report/values.h"

#include <assert.h>
#include <string.h>

enum { DIGEST_DIGITS = 16 };

static bool expected(reader *self, const place *at, const json_t *found, const char *due) {
    return place_differs(at, found, due, self->failure);
}

/* Puts the place in front of the message of a reader that does not know it. A key at the top, which has no
 * `holder`, says what the report is about, and is refused like any bad input. Further down it is evidence,
 * and bad evidence is a mismatch. */
static bool failed_at(reader *self, const place *at) {
    if (!at)
        return false;
    if (at->holder)
        self->failure->verdict = VERDICT_MISMATCH;
    owned char *where = place_text(at);
    return failure_prefix(self->failure, "%s: ", where);
}

static bool read_flag(reader *self, const place *at, bool *flag, const json_t *json) {
    if (!json_is_boolean(json))
        return expected(self, at, json, "true or false");
    *flag = json_is_true(json);
    return true;
}

static bool read_optional_flag(reader *self, const place *at, optional_flag *flag, const json_t *json) {
    flag->known = read_flag(self, at, &flag->value, json);
    return flag->known;
}

static bool read_count(reader *self, const place *at, uint64_t *count, const json_t *json) {
    if (!json_is_integer(json) || json_integer_value(json) < 0)
        return expected(self, at, json, "a count");
    *count = (uint64_t)json_integer_value(json);
    return true;
}

static bool read_optional_count(reader *self, const place *at, optional_count *count, const json_t *json) {
    count->known = read_count(self, at, &count->value, json);
    return count->known;
}

static bool read_digest(reader *self, const place *at, uint64_t *digest, const json_t *json) {
    const char *text = text_or(json_string_value(json), "");
    if (strlen(text) != DIGEST_DIGITS || strspn(text, "0123456789abcdef") != DIGEST_DIGITS)
        return expected(self, at, json, "a digest of 16 hexadecimal digits");
    *digest = strtoull(text, NULL, 16);
    return true;
}

static bool read_seconds(reader *self, const place *at, double *seconds, const json_t *json) {
    if (!json_is_number(json))
        return expected(self, at, json, "a number");
    *seconds = json_number_value(json);
    return true;
}

static bool read_text(reader *self, const place *at, char **text, const json_t *json) {
    if (!json_is_string(json))
        return expected(self, at, json, "a text");
    *text = text_copy(json_string_value(json));
    return true;
}

static bool read_rational(reader *self, const place *at, rational **number, const json_t *json) {
    *number = rational_read(json_string_value(json));
    if (!*number)
        return expected(self, at, json, "an exact number such as \"5/2\"");
    return true;
}

static bool read_conclusion(reader *self, const place *at, conclusion *conclusion, const json_t *json) {
    conclusion->verdict = verdict_from_name(json_string_value(json));
    conclusion->measured = text_equals(json_string_value(json), MEASURED);
    if (conclusion->verdict == VERDICT_NONE)
        return expected(self, at, json, "a verdict");
    return true;
}

static bool read_choice(reader *self, const place *at, const shape *shape, void *value, const json_t *json) {
    const char *name = json_string_value(json);
    for (unsigned index = 0; name && index < shape->length; index++) {
        if (text_equals(shape->name(index), name)) {
            memcpy(value, &index, sizeof index);
            return true;
        }
    }
    return expected(self, at, json, "one of the names in docs/schema");
}

static bool read_instance(reader *self, const place *at, instance **jobs, const json_t *json) {
    *jobs = NEW(instance);
    instance_init(*jobs);
    if (!instance_from_json(*jobs, json, self->failure))
        return failed_at(self, at);
    return true;
}

static bool read_tail(reader *self, const place *at, tail **found, const json_t *json) {
    *found = NEW(tail);
    tail_init(*found);
    if (!tail_from_json(*found, json, self->failure))
        return failed_at(self, at);
    return true;
}

static bool read_claim(reader *self, const place *at, claim **found, const json_t *json) {
    *found = NEW(claim);
    claim_init(*found);
    if (claim_from_json(*found, json, self->failure))
        return true;
    if (at)
        self->failure->verdict = VERDICT_MISMATCH;
    return failed_at(self, at);
}

static bool read_settings(reader *self, const shape *shape, settings *found, const json_t *json) {
    assert(self->options);
    return settings_from_json(found, self->options, json, shape->prefix, false, self->failure);
}

static bool read_arguments(reader *self, const place *at, arguments *given, const json_t *json) {
    const char *name;
    const json_t *text;
    json_object_foreach ((json_t *)json, name, text) {
        if (!json_is_string(text))
            return expected(self, &(place){at, name, 0}, text, "a text");
        arguments_add(given, name, json_string_value(text));
    }
    return true;
}

static bool read_names(text_list *names, const json_t *json) {
    const char *name;
    const json_t *value;
    json_object_foreach ((json_t *)json, name, value)
        text_list_add(names, name);
    return true;
}

/* A flat field is there if its first key is. */
static bool is_there(const field *row, const json_t *object) {
    if (!row->flat)
        return json_object_get(object, field_key(row)) != NULL;
    return row->shape->form != FORM_OBJECT || is_there(row->shape->fields, object);
}

static bool read_member(reader *self, const place *at, const field *field, void *holder,
                        const json_t *object) {
    void *member = field_member(field, holder);
    if (field->flat)
        return read_value(self, at, field->shape, member, object);
    const json_t *json = json_object_get(object, field_key(field));
    if (json_is_null(json) && field->presence == OR_NULL)
        return true;
    return read_value(self, &(place){at, field_key(field), 0}, field->shape, member, json);
}

/* A fault in a field is a mismatch. But a replay cannot even start without a `given` one, so that is refused
 * like bad input. It is read as if it were at the top, and its holder's place is put in front. */
static bool read_field(reader *self, const place *at, const field *field, void *holder,
                       const json_t *object) {
    if (!field->given)
        return read_member(self, at, field, holder, object);
    if (read_member(self, NULL, field, holder, object))
        return true;
    failed_at(self, at);
    self->failure->verdict = VERDICT_NONE;
    return false;
}

static bool may_be_absent(const field *field, const void *holder) {
    const bool *flag = field_flag(field, holder);
    if (flag)
        return !*flag;
    if (field->flat)
        return false;
    return field->presence == UNLESS_EMPTY || field->since != RELEASE_FIRST;
}

/* A report that lacks a key which its release would always write is of an earlier release. */
static void note_release_without(reader *self, const field *field) {
    bool is_always_written = !field->only_if && field->presence != UNLESS_EMPTY;
    if (is_always_written && self->release >= field->since)
        self->release = field->since - 1;
}

static bool read_fields(reader *self, const place *at, const shape *shape, void *holder,
                        const json_t *object) {
    for (const field *field = shape->fields; field->member; field++)
        if (field->only_if && is_there(field, object))
            *field_flag(field, holder) = true;
    for (const field *field = shape->fields; field->member; field++) {
        if (!is_there(field, object) && may_be_absent(field, holder)) {
            note_release_without(self, field);
            continue;
        }
        if (read_field(self, at, field, holder, object))
            continue;
        if (!self->lenient)
            return false;
        shape_clear(field->shape, field_member(field, holder));
    }
    return true;
}

/* An empty item is left out, but an object is never empty. */
static bool read_table(reader *self, const place *at, const shape *shape, void *table, const json_t *object) {
    for (size_t i = 0; i < shape->length; i++) {
        void *item = shape_item(shape, table, i);
        const json_t *json = json_object_get(object, shape->name(i));
        if (!json && shape_is_empty(shape->item, item))
            continue;
        if (!read_value(self, &(place){at, shape->name(i), 0}, shape->item, item, json))
            return false;
    }
    return true;
}

static bool read_object(reader *self, const place *at, const shape *shape, void *value, const json_t *json) {
    if (!json_is_object(json))
        return expected(self, at, json, "an object");
    switch (shape->form) {
    case FORM_OBJECT:
        return read_fields(self, at, shape, value, json);
    case FORM_TABLE:
        return read_table(self, at, shape, value, json);
    case FORM_CLAIM:
        return read_claim(self, at, value, json);
    case FORM_SETTINGS:
        return read_settings(self, shape, value, json);
    case FORM_ARGUMENTS:
        return read_arguments(self, at, value, json);
    default:
        assert(shape->form == FORM_NAME_SET);
        return read_names(value, json);
    }
}

static bool read_tuple(reader *self, const place *at, const shape *shape, void *holder, const json_t *json) {
    if (!json_is_array(json))
        return expected(self, at, json, "a list");
    for (size_t i = 0; shape->fields[i].member; i++) {
        const field *field = &shape->fields[i];
        if (!read_value(self, &(place){at, NULL, i}, field->shape, field_member(field, holder),
                        json_array_get(json, i)))
            return false;
    }
    return true;
}

static bool read_list(reader *self, const place *at, const shape *shape, void *list, const json_t *json) {
    if (!json_is_array(json))
        return expected(self, at, json, "a list");
    for (size_t i = 0; i < json_array_size(json); i++) {
        void *item = list_grow(list, shape->item->size);
        bool read = read_value(self, &(place){at, NULL, i}, shape->item, item, json_array_get(json, i));
        if (!read && !self->lenient)
            return false;
    }
    return true;
}

bool read_value(reader *self, const place *at, const shape *shape, void *value, const json_t *json) {
    switch (shape->form) {
    case FORM_FLAG:
        return read_flag(self, at, value, json);
    case FORM_OPTIONAL_FLAG:
        return read_optional_flag(self, at, value, json);
    case FORM_COUNT:
        return read_count(self, at, value, json);
    case FORM_OPTIONAL_COUNT:
        return read_optional_count(self, at, value, json);
    case FORM_DIGEST:
        return read_digest(self, at, value, json);
    case FORM_SECONDS:
        return read_seconds(self, at, value, json);
    case FORM_TEXT:
        return read_text(self, at, value, json);
    case FORM_RATIONAL:
        return read_rational(self, at, value, json);
    case FORM_CONCLUSION:
        return read_conclusion(self, at, value, json);
    case FORM_CHOICE:
        return read_choice(self, at, shape, value, json);
    case FORM_INSTANCE:
        return read_instance(self, at, value, json);
    case FORM_TAIL:
        return read_tail(self, at, value, json);
    case FORM_POINTER:
        return read_value(self, at, shape->item, shape_new_target(shape, value), json);
    case FORM_TUPLE:
        return read_tuple(self, at, shape, value, json);
    case FORM_LIST:
        return read_list(self, at, shape, value, json);
    default:
        return read_object(self, at, shape, value, json);
    }
}
