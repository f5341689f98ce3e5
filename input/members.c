/* Chooses the members that hold a job's values, by the first job, and reads them from each. */
#include "input/members.h"
#include "base/limits.h"
#include "input/jobs.h"
#include "input/number.h"
#include "input/sacct.h"

/* What is read of a job: the chosen members, by their roles, and sacct's two. */
enum { MEMBER_ID = CELLS, MEMBER_NAME, MEMBERS };

bool members_have_dotted_choice(const job_reader *reader) {
    for (role role = RELEASE; role < CELLS; role++)
        if (reader_wants(reader, role) && strchr(reader->wanted[role], '.') != NULL)
            return true;
    return false;
}

bool members_is_header(job_document *document, text_node list) {
    return node_is_list(list) && span_length(list.text) < LIMIT_LINE && document_list_names(document, list);
}

static bool make_up_both_names(const job_reader *reader, const char *usual, span name) {
    span names[] = {span_of(usual), name};
    return columns_recognised(names, COUNT(names), reader->wanted) == BASIC_VALUES;
}

/* Whether the header has two names of which some are not known, and none says that the size comes first. */
static bool is_in_usual_order(job_document *document) {
    const job_reader *reader = document->reader;
    bool known = document_list_names(document, document->header);
    if (known || document->name_count != BASIC_VALUES || reader_has_choice(reader))
        return false;
    bool size_is_first = make_up_both_names(reader, "release", document->names[0]);
    bool release_is_second = make_up_both_names(reader, "size", document->names[1]);
    return !size_is_first && !release_is_second;
}

/* Chooses among the names of `source`, which is the first job or a header. */
static bool choose_among_names(job_document *document, text_node source, bool named) {
    job_reader *reader = document->reader;
    bool known = document_list_names(document, source);
    size_t undotted = document->name_count;
    if (document->keyed && (!known || members_have_dotted_choice(reader)))
        document_list_dotted_names(document, source);
    first_cells first = {document->names, document->name_count, named};
    /* A report's predictions are passed over where none are needed. */
    if (document->is_report && !named && undotted == JOB_VALUES && !reader_has_choice(reader))
        first.count = reader->job_values;
    if (reader_choose_columns(reader, first))
        return true;
    if (document->name_count == undotted)
        return false;
    failure cause = *reader->failure;
    return failure_set(reader->failure, "%s; a dotted name, such as %s, reaches into an object",
                       cause.message, span_show(document->names[undotted]).text);
}

static bool choose_members(job_document *document, text_node first_job) {
    job_reader *reader = document->reader;
    document->keyed = node_is_object(first_job);
    bool by_header = !document->keyed && node_is_list(document->header);
    if (by_header && node_is_list(document->second_header))
        return document_refuse(document, document->second_header,
                               "names the values, but so does another list; keep one");
    if (by_header && is_in_usual_order(document)) {
        by_header = false;
        reader->noted[NOTED_UNKNOWN_NAMES] = BASIC_VALUES;
    }
    bool named = document->keyed || by_header;
    if (!choose_among_names(document, by_header ? document->header : first_job, named))
        return false;
    for (role role = RELEASE; role < CELLS; role++) {
        size_t index = reader->columns[role].index;
        if (index != NO_COLUMN)
            document->keys[role] = span_copy(document->names[index]);
    }
    reader->has_columns = named || reader_has_choice(reader);
    return true;
}

/* Follows a dotted `path` into the member called `name`, as far as it leads there. */
static bool follow_path(job_document *document, text_node *found, const char *path, span name,
                        node_member member) {
    if (strncmp(path, name.at, span_length(name)) != 0)
        return true;
    const char *rest = path + span_length(name);
    if (*rest == '\0')
        return document_set_once(document, found, member);
    if (*rest != '.' || !node_is_object(member.value))
        return true;
    text_node place = scanner_enter(member.value);
    node_member inner;
    while (scanner_next(&place, &inner))
        if (!follow_path(document, found, rest + 1, document_value_text(document, inner.key), inner))
            return false;
    return true;
}

static bool match_by_key(job_document *document, text_node found[MEMBERS], span name, node_member member) {
    for (role role = RELEASE; role < CELLS; role++) {
        const char *path = document->keys[role];
        if (path == NULL || *path != span_peek(name, 0))
            continue;
        if (!follow_path(document, &found[role], path, name, member))
            return false;
    }
    return true;
}

static void match_by_place(const job_document *document, text_node found[MEMBERS], size_t index,
                           text_node value) {
    for (role role = RELEASE; role < CELLS; role++)
        if (document->reader->columns[role].index == index)
            found[role] = value;
}

static void match_sacct_names(text_node found[MEMBERS], span name, text_node value) {
    if (lower_case(span_peek(name, 0)) != 'j')
        return;
    if (sacct_names_id(name))
        found[MEMBER_ID] = value;
    else if (sacct_names_job_name(name))
        found[MEMBER_NAME] = value;
}

static bool check_shape(job_document *document, text_node job, size_t members) {
    bool as_first =
        document->keyed ? node_is_object(job) : node_is_list(job) && members == document->name_count;
    if (as_first)
        return true;
    if (node_is_list(document->header))
        return document_refuse(document, job, "does not have one value for each name; write all alike");
    return document_refuse(document, job, "has another shape than the first job; write all alike");
}

/* A member that the job does not have is none. */
static bool find_members(job_document *document, text_node found[MEMBERS], text_node job) {
    document->reader->line = job.line;
    document_forget_strings(document);
    for (size_t i = 0; i < MEMBERS; i++)
        found[i] = node_none(job.line);
    if (!node_is_container(job))
        return document_refuse(document, job,
                               "is not a job; write [release, size] or {\"release\": 0, \"size\": 8}");
    bool is_first_job = document->keys[SIZE] == NULL;
    if (is_first_job && !choose_members(document, job))
        return false;
    text_node place = scanner_enter(job);
    node_member member;
    size_t index = 0;
    for (; scanner_next(&place, &member); index++) {
        span name = document_value_text(document, member.key);
        match_sacct_names(found, name, member.value);
        if (!document->keyed)
            match_by_place(document, found, index, member.value);
        else if (!match_by_key(document, found, name, member))
            return false;
    }
    return check_shape(document, job, index);
}

/* A point in one of JSON's own numbers is a decimal point, and shows that for the strings too. */
static bool check_value(job_document *document, text_node value) {
    if (node_is_none(value) || node_is_string(value) || node_is_list(value))
        return true;
    if (node_is_object(value))
        return document_refuse(
            document, value,
            "is an object; choose a member by its dotted name, as in --size-column time.elapsed");
    failure cause;
    if (span_has(value.text, '.') && !number_show_mark(&document->reader->conventions, '.', &cause))
        return document_refuse(document, value, cause.message);
    return true;
}

static bool add_job(job_document *document, const text_node found[MEMBERS]) {
    job_reader *reader = document->reader;
    span cells[CELLS];
    for (role role = RELEASE; role < CELLS; role++) {
        if (!check_value(document, found[role]))
            return false;
        cells[role] = document_value_text(document, found[role]);
    }
    if (reader->sacct || !node_is_absent(found[MEMBER_ID]) || !node_is_absent(found[MEMBER_NAME])) {
        bool is_step;
        span id = document_value_text(document, found[MEMBER_ID]);
        span name = document_value_text(document, found[MEMBER_NAME]);
        if (!sacct_find_step(reader, &is_step, id, name, cells[SIZE]))
            return false;
        if (is_step)
            return true;
    }
    return jobs_add(reader, cells);
}

bool members_read_job(job_document *document, text_node job) {
    text_node found[MEMBERS];
    if (!find_members(document, found, job))
        return false;
    return add_job(document, found);
}

bool members_read_list(job_document *document, text_node list) {
    text_node place = scanner_enter(list);
    node_member job;
    for (size_t number = 1; scanner_next(&place, &job); number++) {
        if (number == 1 && members_is_header(document, job.value)) {
            document->header = job.value;
        } else if (!members_read_job(document, job.value)) {
            /* Where all is on one line, the line does not say which job it is. */
            if (number > 1 && !span_has(list.text, '\n'))
                failure_prepend(document->reader->failure, "job %zu: ", number);
            return false;
        }
    }
    return true;
}

static bool are_in_one_row(node_member a, node_member b) {
    return span_equal(a.key.text, b.key.text) && node_is_none(a.value) == node_is_none(b.value);
}

/* Takes the next value of each column. It is none where the column has ended. */
static bool take_row(job_document *document, text_node values[MEMBERS], text_node places[MEMBERS],
                     size_t number) {
    node_member row[MEMBERS];
    for (size_t i = 0; i < MEMBERS; i++) {
        if (!scanner_next(&places[i], &row[i]))
            row[i] = (node_member){node_none(places[i].line), node_none(places[i].line)};
        values[i] = row[i].value;
    }
    const column *columns = document->reader->columns;
    for (role role = RELEASE; role < CELLS; role++)
        if (document->keys[role] != NULL && !are_in_one_row(row[role], row[RELEASE]))
            return failure_set(
                document->reader->failure,
                "\"%s\" and \"%s\" part at row %zu; give each column the same rows, in one order",
                columns[RELEASE].name.text, columns[role].name.text, number);
    return true;
}

bool members_read_columns(job_document *document, text_node object) {
    text_node found[MEMBERS];
    if (!find_members(document, found, object))
        return false;
    if (!node_is_container(found[RELEASE]) || !node_is_container(found[SIZE]))
        return add_job(document, found);
    text_node places[MEMBERS];
    for (size_t i = 0; i < MEMBERS; i++)
        places[i] = node_is_container(found[i]) ? scanner_enter(found[i]) : node_none(object.line);
    for (size_t number = 1;; number++) {
        document_forget_strings(document);
        text_node values[MEMBERS];
        if (!take_row(document, values, places, number))
            return false;
        if (node_is_none(values[RELEASE]))
            return true;
        document->reader->line = values[SIZE].line;
        if (!add_job(document, values))
            return failure_prefix(document->reader->failure, "job %zu: ", number);
    }
}
