#include "report/json.h"

void object_put(json_t *object, const char *key, json_t *value) {
    if (json_object_set_new_nocheck(object, key, value) != 0)
        memory_exhausted();
}

void list_add(json_t *list, json_t *value) {
    if (json_array_append_new(list, value) != 0)
        memory_exhausted();
}

const char *object_text(const json_t *object, const char *key) {
    return json_string_value(json_object_get(object, key));
}

json_t *text_to_json(const char *text) {
    if (!text)
        return json_null();
    json_t *value = json_string(text);
    if (value)
        return value;
    owned char *ascii = text_copy(text);
    for (char *at = ascii; *at; at++)
        if ((unsigned char)*at > 0x7f)
            *at = '?';
    return json_string(ascii);
}

json_t *count_to_json(uint64_t count) { return json_integer((json_int_t)count); }

json_t *exact_to_json(mpq_srcptr value) {
    owned char *text = exact_text(value);
    return json_string_nocheck(text);
}

char *place_text(const place *self) {
    if (!self)
        return text_copy("");
    owned char *holder = place_text(self->holder);
    if (!self->key)
        return memory_format("%s[%zu]", holder, self->index);
    return memory_format("%s%s%s", holder, holder[0] ? "." : "", self->key);
}

bool place_differs(const place *self, const json_t *found, const char *due, failure *failure) {
    owned char *where = place_text(self);
    owned char *written = json_dumps(found, JSON_ENCODE_ANY);
    return failure_mismatch(failure, "%s: the report has %.120s, where %.120s is due", where,
                            text_or(written, "nothing"), due);
}
