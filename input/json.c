/* Finds where in a JSON file the jobs are. */
#include "input/json.h"
#include "input/members.h"
#include "input/stored.h"

static bool has_key_among(job_document *document, node_member member, const char *keys) {
    return span_is(document_value_text(document, member.key), keys);
}

/* A list of strings under a key such as "columns" is a header, whatever the strings are. */
static bool is_called_header(job_document *document, node_member member) {
    if (!node_is_list(member.value) || !has_key_among(document, member, "columns header headers"))
        return false;
    text_node inside = scanner_enter(member.value);
    return scanner_has_more(&inside) && node_is_string(inside);
}

/* Data tools write the names apart from the rows, at any depth. */
static void find_header(job_document *document, text_node object) {
    text_node place = scanner_enter(object);
    node_member member;
    while (scanner_next(&place, &member)) {
        if (node_is_object(member.value)) {
            find_header(document, member.value);
        } else if (is_called_header(document, member) || members_is_header(document, member.value)) {
            if (node_is_none(document->header))
                document->header = member.value;
            else
                document->second_header = member.value;
        }
    }
}

static bool may_be_list_of_jobs(job_document *document, node_member member) {
    if (!node_is_list(member.value) || !scanner_opens_container(scanner_enter(member.value).text))
        return false;
    if (has_key_among(document, member, "warnings errors index"))
        return false;
    bool is_the_header = member.value.text.at == document->header.text.at;
    return !(is_the_header && has_key_among(document, member, "columns meta fields schema"));
}

typedef struct {
    size_t members, objects, job_lists;
    text_node first_value, job_list;
} object_contents;

static object_contents contents_of(job_document *document, text_node object) {
    object_contents contents = {.first_value = node_none(0), .job_list = node_none(0)};
    text_node place = scanner_enter(object);
    node_member member;
    while (scanner_next(&place, &member)) {
        if (contents.members == 0)
            contents.first_value = member.value;
        contents.members++;
        if (node_is_object(member.value))
            contents.objects++;
        if (may_be_list_of_jobs(document, member)) {
            contents.job_list = member.value;
            contents.job_lists++;
        }
    }
    return contents;
}

/* Whether the members are all objects, and the first has the names of a job's values. */
static bool has_jobs_by_label(job_document *document, const object_contents *contents) {
    if (contents->members == 0 || contents->objects < contents->members)
        return false;
    return !members_have_dotted_choice(document->reader) &&
           document_list_names(document, contents->first_value);
}

static bool read_list_and_tail(job_document *document, text_node list, text_node holder) {
    if (!members_read_list(document, list))
        return false;
    return stored_read_tail(document, holder);
}

/* An object that is not a report is one job, columns, jobs by their labels, or a wrapper such as
 * {"jobs": [...]}. */
static bool read_other_object(job_document *document, text_node root) {
    if (document_list_names(document, root))
        return members_read_columns(document, root);
    object_contents contents = contents_of(document, root);
    if (contents.job_lists > 1)
        return document_refuse(document, root,
                               "holds several lists; keep that of the jobs, or name it \"instance\"");
    if (contents.job_lists == 1)
        return read_list_and_tail(document, contents.job_list, root);
    if (!has_jobs_by_label(document, &contents))
        return members_read_columns(document, root);
    if (contents.members == 1)
        return members_read_columns(document, contents.first_value);
    return members_read_list(document, root);
}

/* Reads a file that is one object. */
static bool read_object(job_document *document, text_node root) {
    text_node holder, instance, command, verdict;
    if (!stored_find_instance(document, &holder, &instance, root))
        return false;
    if (!document_find(document, &command, root, "command"))
        return false;
    if (!document_find(document, &verdict, root, "verdict"))
        return false;
    if (node_is_none(holder) && !node_is_absent(command) && !node_is_absent(verdict))
        return failure_set(
            document->reader->failure,
            "this %s report carries no counterexample and no instance; give the job file itself, "
            "or pick a witness, as with jq .cells[0].worst_flow",
            span_show(document_value_text(document, command)).text);
    if (node_is_absent(command))
        find_header(document, root);
    if (!stored_begin(document, holder, root))
        return false;
    if (node_is_none(holder))
        return read_other_object(document, root);
    return read_list_and_tail(document, instance, holder);
}

static bool take_value(job_document *document, text_node *place, text_node *value) {
    if (scanner_take(place, value, document->reader->failure))
        return true;
    document->reader->line = place->line;
    return false;
}

/* Reads JSON Lines: the `first` value is a job, and so is each that follows at `place`. */
static bool read_lines(job_document *document, text_node first, text_node place) {
    text_node instance;
    if (!document_find(document, &instance, first, "instance"))
        return false;
    if (node_is_list(instance))
        return document_refuse(document, first, "is the first of several instances; give one at a time");
    if (!members_read_job(document, first))
        return false;
    while (scanner_has_more(&place)) {
        text_node job;
        if (!take_value(document, &place, &job))
            return false;
        if (!members_read_job(document, job))
            return false;
    }
    return true;
}

/* A list of plain values is not a list of jobs, but one job. */
static bool is_list_of_jobs(text_node list) {
    text_node inside = scanner_enter(list);
    return !scanner_has_more(&inside) || node_is_container(inside);
}

static bool read_document(job_document *document, span text) {
    text_node place = {text, 1};
    text_node first;
    if (!take_value(document, &place, &first))
        return false;
    bool is_alone = !scanner_has_more(&place);
    if (is_alone && node_is_object(first))
        return read_object(document, first);
    if (!reader_begin(document->reader, NULL))
        return false;
    if (is_alone && is_list_of_jobs(first))
        return members_read_list(document, first);
    return read_lines(document, first, place);
}

bool document_read_jobs(job_reader *reader, window *window) {
    if (!window_fill(window, SIZE_MAX, reader->failure))
        return false;
    job_document document;
    document_init(&document, reader);
    bool read = read_document(&document, window->text);
    document_clear(&document);
    return read;
}
