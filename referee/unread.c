/* Accounts for the parts of a file that its check did not read. */
#include "referee/unread.h"

#include <ctype.h>
#include <string.h>

/* The keys of a file are its author's. They must not be able to print a line that looks like the referee's,
 * nor to spell the path of another place, as an empty key or one with a dot could. */
static bool is_plain_key(const char *key) {
    if (key[0] == '\0')
        return false;
    for (const char *at = key; *at != '\0'; at++)
        if (!isalnum((unsigned char)*at) && *at != '_')
            return false;
    return true;
}

/* Like `place_member`, but it does not count as reading. A key that is not plain shows as "?". */
static json_place look_at_member(json_place object, const char *key) {
    json_place member = object;
    member.value = place_peek(object, key);
    size_t length = strlen(member.path);
    const char *separator = length > 0 ? "." : "";
    const char *name = is_plain_key(key) ? key : "?";
    snprintf(member.path + length, sizeof member.path - length, "%s%s", separator, name);
    return member;
}

static bool was_read(json_place member) {
    return json_object_get(member.inspection->paths_read, member.path) != NULL;
}

static bool has_unread_member(json_place object, const char *key) {
    json_place member = look_at_member(object, key);
    return place_is_present(member) && !was_read(member);
}

/* Evidence is an instance with a `claim` that it is said to break, or with a `tail`. A report on very many
 * jobs has null in place of them, and then its tail shows nothing. */
static bool is_unread_evidence(json_place object) {
    const json_t *instance = place_peek(object, "instance");
    if (instance == NULL || json_is_null(instance))
        return false;
    return has_unread_member(object, "claim") || has_unread_member(object, "tail");
}

/* Here and below, Jansson takes a value that is no object as having no members, and one that is no list as
 * having no items. */
void unread_refuse_evidence(json_place part) {
    if (is_unread_evidence(part))
        place_refuse(part, "it has a claim or a tail, which this kind of file does not have here");
    const char *key;
    json_t *value;
    json_object_foreach ((json_t *)part.value, key, value) {
        unread_refuse_evidence(look_at_member(part, key));
    }
    for (size_t i = 0; i < json_array_size(part.value); i++)
        unread_refuse_evidence(place_item(part, i));
}

/* Adds the path to `set` without the digits between its brackets. */
static void add_without_indices(json_t *set, const char *path) {
    char shortened[PLACE_PATH_ROOM] = {0};
    size_t length = 0;
    for (const char *at = path; *at != '\0'; at++) {
        bool is_in_brackets = length > 0 && shortened[length - 1] == '[';
        if (is_in_brackets && isdigit((unsigned char)*at))
            continue;
        shortened[length] = *at;
        length++;
    }
    if (json_object_set_new(set, shortened, json_true()) != 0)
        memory_exhausted();
}

static void collect_unread_keys(json_t *set, json_place part) {
    const char *key;
    json_t *value;
    json_object_foreach ((json_t *)part.value, key, value) {
        json_place member = look_at_member(part, key);
        if (was_read(member))
            collect_unread_keys(set, member);
        else
            add_without_indices(set, member.path);
    }
    for (size_t i = 0; i < json_array_size(part.value); i++)
        collect_unread_keys(set, place_item(part, i));
}

void unread_print_keys(json_place file) {
    FILE *stream = file.inspection->stream;
    json_t *set = memory_present(json_object());
    collect_unread_keys(set, file);
    const char *before = "Keys not checked: ";
    const char *path;
    json_t *unused;
    json_object_foreach (set, path, unused) {
        fprintf(stream, "%s%s", before, path);
        before = ", ";
    }
    if (json_object_size(set) > 0)
        fputs(".\n", stream);
    json_decref(set);
}
