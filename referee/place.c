/* Strict reading of a JSON file. */
#include "referee/place.h"

#include <stdarg.h>
#include <string.h>

void inspection_init(inspection *self) { *self = (inspection){.paths_read = memory_present(json_object())}; }

void inspection_clear(inspection *self) {
    json_decref(self->paths_read);
    free(self->last_heading);
}

json_place inspection_top(inspection *self, const json_t *file) {
    return (json_place){.inspection = self, .value = file};
}

static bool is_top(json_place self) { return self.path[0] == '\0'; }

bool place_has_failed(json_place self) { return self.inspection->objection[0] != '\0'; }

void place_refuse(json_place self, const char *reason) {
    if (place_has_failed(self))
        return;
    const char *separator = is_top(self) ? "" : ": ";
    snprintf(self.inspection->objection, OBJECTION_ROOM, "%s%s%s", self.path, separator, reason);
}

/* `reason` says what the value should have been, and is for a value that is present. */
static void refuse_type(json_place self, const char *reason) {
    place_expect_present(self);
    place_refuse(self, reason);
}

void place_expect_present(json_place self) {
    if (!place_is_present(self))
        place_refuse(self, "it is missing");
}

void place_expect_number(json_place self, mpq_srcptr expected, const char *reason) {
    SCOPED(mpq_t, stored);
    place_number(stored, self);
    if (!mpq_equal(stored, expected))
        place_refuse(self, reason);
}

void place_expect_count(json_place self, size_t expected, const char *reason) {
    if (place_count(self) != expected)
        place_refuse(self, reason);
}

/* Adds to the end of the path, as printf would. No path that the referee reads comes near the limit. */
__attribute__((format(printf, 2, 3))) static void extend_path(json_place *self, const char *format, ...) {
    size_t length = strlen(self->path);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(self->path + length, sizeof self->path - length, format, arguments);
    va_end(arguments);
}

json_place place_member_on_trust(json_place object, const char *key) {
    if (!json_is_object(object.value))
        refuse_type(object, "it is not an object");
    json_place member = object;
    member.value = json_object_get(object.value, key);
    extend_path(&member, "%s%s", is_top(object) ? "" : ".", key);
    return member;
}

json_place place_member(json_place object, const char *key) {
    json_place member = place_member_on_trust(object, key);
    if (json_object_set_new(object.inspection->paths_read, member.path, json_true()) != 0)
        memory_exhausted();
    return member;
}

const json_t *place_peek(json_place object, const char *key) { return json_object_get(object.value, key); }

size_t place_length(json_place list) {
    if (!json_is_array(list.value))
        refuse_type(list, "it is not a list");
    return json_array_size(list.value);
}

json_place place_item(json_place list, size_t index) {
    json_place item = list;
    item.value = json_array_get(list.value, index);
    extend_path(&item, "[%zu]", index);
    return item;
}

bool place_is_present(json_place self) { return self.value != NULL; }

bool place_is_null(json_place self) {
    place_expect_present(self);
    return json_is_null(self.value);
}

bool place_flag(json_place self) {
    if (!json_is_boolean(self.value))
        refuse_type(self, "it is neither true nor false");
    return json_is_true(self.value);
}

bool place_optional_flag(json_place self) { return place_is_present(self) && place_flag(self); }

size_t place_count(json_place self) {
    if (!json_is_integer(self.value) || json_integer_value(self.value) < 0) {
        refuse_type(self, "it is not a count");
        return 0;
    }
    return (size_t)json_integer_value(self.value);
}

const char *place_string(json_place self) {
    if (!json_is_string(self.value)) {
        refuse_type(self, "it is not a string");
        return "";
    }
    return json_string_value(self.value);
}

bool place_says(json_place self, const char *text) { return strcmp(place_string(self), text) == 0; }

void place_number(mpq_ptr value, json_place self) {
    if (!number_read(value, self.value))
        refuse_type(self, "it is not an exact number in a string, such as \"5/2\"");
}

bool places_have_same_number(json_place a, json_place b) {
    SCOPED(mpq_t, number_of_a, number_of_b);
    place_number(number_of_a, a);
    place_number(number_of_b, b);
    return mpq_equal(number_of_a, number_of_b);
}

/* GMP alone would skip white space, and take a denominator of 0. */
static bool parse_fraction(mpq_ptr value, const json_t *string) {
    if (!json_is_string(string))
        return false;
    const char *text = json_string_value(string);
    if (strspn(text, "-/0123456789") != json_string_length(string))
        return false;
    if (mpq_set_str(value, text, 10) != 0)
        return false;
    return mpz_sgn(mpq_denref(value)) > 0;
}

bool number_read(mpq_ptr value, const json_t *string) {
    if (!parse_fraction(value, string)) {
        mpq_set_ui(value, 0, 1);
        return false;
    }
    mpq_canonicalize(value);
    return true;
}
