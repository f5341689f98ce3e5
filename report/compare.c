#include "report/compare.h"

static bool is_nested(const json_t *value) { return json_is_array(value) || json_is_object(value); }

static bool compare_key(const place *at, const char *key, const json_t *stored, const json_t *fresh,
                        failure *failure) {
    return compare_json(&(place){at, key, 0}, json_object_get(stored, key), json_object_get(fresh, key),
                        failure);
}

/* Lists and objects come first, so that a difference is named where it arises, and not in a total. */
static bool compare_objects(const place *at, const json_t *stored, const json_t *fresh, failure *failure) {
    const char *key;
    const json_t *member;
    json_object_foreach ((json_t *)fresh, key, member)
        if (is_nested(member) && !compare_key(at, key, stored, fresh, failure))
            return false;
    json_object_foreach ((json_t *)fresh, key, member)
        if (!is_nested(member) && !compare_key(at, key, stored, fresh, failure))
            return false;
    json_object_foreach ((json_t *)stored, key, member)
        if (!compare_key(at, key, stored, fresh, failure))
            return false;
    return true;
}

/* Users know a cell by what is in it, and not by its number. */
static bool name_cell(const json_t *cell, size_t index, failure *failure) {
    return failure_prefix(failure, "cell %zu (eps %.40s, %.40s, %lld jobs): ", index,
                          text_or(object_text(cell, "eps"), "?"), text_or(object_text(cell, "family"), "?"),
                          json_integer_value(json_object_get(cell, "jobs")));
}

static bool compare_lists(const place *at, const json_t *stored, const json_t *fresh, failure *failure) {
    bool of_cells = at && !at->holder && text_equals(at->key, "cells");
    for (size_t i = 0; i < json_array_size(fresh); i++) {
        const json_t *item = json_array_get(fresh, i);
        if (compare_json(&(place){at, NULL, i}, json_array_get(stored, i), item, failure))
            continue;
        return of_cells ? name_cell(item, i, failure) : false;
    }
    return true;
}

bool compare_json(const place *at, const json_t *stored, const json_t *fresh, failure *failure) {
    if (json_equal(stored, fresh))
        return true;
    if (json_is_object(stored) && json_is_object(fresh))
        return compare_objects(at, stored, fresh, failure);
    if (json_is_array(stored) && json_is_array(fresh) && json_array_size(stored) == json_array_size(fresh))
        return compare_lists(at, stored, fresh, failure);
    owned char *due = json_dumps(fresh, JSON_ENCODE_ANY);
    return place_differs(at, stored, text_or(due, "nothing"), failure);
}
