/* Finds the members of JSON objects, and the text of their keys and strings. */
#include "input/document.h"

#include <jansson.h>

void document_init(job_document *self, job_reader *reader) {
    *self = (job_document){.reader = reader, .header = node_none(0), .second_header = node_none(0)};
}

void document_clear(job_document *document) {
    document_forget_strings(document);
    free(document->strings);
    free(document->names);
    for (role role = RELEASE; role < CELLS; role++)
        free(document->keys[role]);
}

void document_forget_strings(job_document *document) {
    for (size_t i = 0; i < document->string_count; i++)
        free(document->strings[i]);
    document->string_count = 0;
}

static span keep_string(job_document *document, const char *text) {
    document->strings = memory_reserve(document->strings, &document->string_capacity,
                                       document->string_count + 1, sizeof(char *));
    char *copy = memory_format("%s", text);
    document->strings[document->string_count++] = copy;
    return span_of(copy);
}

/* A string with a wrong escape is taken as it stands. */
static span undo_escapes(job_document *document, text_node string) {
    json_auto_t *decoded = json_loadb(string.text.at, span_length(string.text), JSON_DECODE_ANY, NULL);
    if (decoded == NULL)
        return scanner_enter(string).text;
    return keep_string(document, json_string_value(decoded));
}

span document_value_text(job_document *document, text_node value) {
    if (!node_is_string(value))
        return value.text;
    if (span_has(value.text, '\\'))
        return span_trim(undo_escapes(document, value));
    return span_trim(scanner_enter(value).text);
}

bool document_refuse(job_document *document, text_node value, const char *reason) {
    document->reader->line = value.line;
    return failure_set(document->reader->failure, "%s %s", span_show(value.text).text, reason);
}

bool document_set_once(job_document *document, text_node *found, node_member member) {
    bool had_one = !node_is_none(*found);
    *found = member.value;
    if (had_one)
        return document_refuse(document, member.key, "is given twice; keep one");
    return true;
}

bool document_find(job_document *document, text_node *found, text_node object, const char *key) {
    *found = node_none(object.line);
    if (!node_is_object(object))
        return true;
    text_node place = scanner_enter(object);
    node_member member;
    while (scanner_next(&place, &member)) {
        if (!span_is(document_value_text(document, member.key), key))
            continue;
        if (!document_set_once(document, found, member))
            return false;
    }
    return true;
}

static void add_name(job_document *document, span name) {
    document->names =
        memory_reserve(document->names, &document->name_capacity, document->name_count + 1, sizeof(span));
    document->names[document->name_count++] = name;
}

bool document_list_names(job_document *document, text_node container) {
    document->name_count = 0;
    text_node place = scanner_enter(container);
    node_member member;
    while (scanner_next(&place, &member)) {
        text_node name = node_is_object(container) ? member.key : member.value;
        if (node_is_list(container) && node_is_object(member.value))
            document_find(document, &name, member.value, "name");
        add_name(document, document_value_text(document, name));
    }
    return columns_recognised(document->names, document->name_count, document->reader->wanted) ==
           BASIC_VALUES;
}

static void list_names_below(job_document *document, text_node object, const char *path) {
    enum { MOST_NAMES = 2000, LONGEST_NAME = 500 };
    bool at_top = *path == '\0';
    text_node place = scanner_enter(object);
    node_member member;
    while (document->name_count < MOST_NAMES && scanner_next(&place, &member)) {
        span key = document_value_text(document, member.key);
        owned char *name = memory_format("%s%s%.*s", path, at_top ? "" : ".", (int)span_length(key), key.at);
        if (node_is_object(member.value) && strlen(name) < LONGEST_NAME)
            list_names_below(document, member.value, name);
        else if (!at_top)
            add_name(document, keep_string(document, name));
    }
}

void document_list_dotted_names(job_document *document, text_node object) {
    list_names_below(document, object, "");
}
