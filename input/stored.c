/* Reads the parts of a stored report that make it a job file. */
#include "input/stored.h"
#include "base/limits.h"
#include "base/list.h"
#include "base/text.h"
#include "input/jobs.h"

#include <jansson.h>

bool stored_find_instance(job_document *document, text_node *holder, text_node *instance, text_node root) {
    /* The first of these that has an instance is taken. NULL stands for the root itself. */
    static const char *const keys[] = {"counterexample", NULL, "lower_bound", "flow", "failed_lemma"};
    for (size_t i = 0; i < COUNT(keys); i++) {
        *holder = root;
        if (keys[i] != NULL && !document_find(document, holder, root, keys[i]))
            return false;
        if (!document_find(document, instance, *holder, "instance"))
            return false;
        if (node_is_list(*instance))
            return true;
        bool is_counterexample = i == 0 && node_is_object(*holder);
        if (is_counterexample)
            return document_refuse(
                document, *holder,
                "is a counterexample that does not carry its jobs; print them with slfcheck gen");
    }
    *holder = node_none(root.line);
    return true;
}

/* A number stays as it is written, and so exact. NULL for anything but a number or a string. */
static char *stated_text(span text) {
    if (is_digit(*text.at) || *text.at == '-')
        return memory_format("%.*s", (int)span_length(text), text.at);
    if (span_length(text) >= LIMIT_LINE)
        return text_copy("?");
    json_auto_t *value = json_loadb(text.at, span_length(text), JSON_DECODE_ANY, NULL);
    if (value == NULL)
        return text_copy("?");
    return text_copy(json_string_value(value));
}

/* A list such as ["1/2", 2] becomes "1/2,2". */
static char *stated_range(text_node list) {
    SCOPED(text_list, ends);
    text_node place = scanner_enter(list);
    node_member member;
    while (scanner_next(&place, &member)) {
        owned char *end = stated_text(member.value.text);
        text_list_add(&ends, text_or(end, "?"));
    }
    return text_list_join(&ends, ",");
}

/* The text of the option that would give this member of a report, or NULL for its default. */
static char *stated_part(const char *key, text_node value) {
    bool is_bound = text_equals(key, "bound") || text_equals(key, "flow_bound");
    if (node_is_absent(value))
        return text_copy(is_bound ? "none" : NULL);
    if (text_equals(key, "batch"))
        return text_copy(span_is(value.text, "false") ? NULL : "true");
    if (text_equals(key, "error") && node_is_list(value))
        return stated_range(value);
    return stated_text(value.text);
}

/* False unless it is an object that has an `eps`. */
static bool read_statement(claim_text *stated, job_document *document, text_node object) {
    text_node eps;
    if (!document_find(document, &eps, object, "eps") || node_is_absent(eps) || node_is_container(eps))
        return false;
    text_node place = scanner_enter(object);
    node_member member;
    while (scanner_next(&place, &member)) {
        shown key = span_show(document_value_text(document, member.key));
        size_t part = claim_part_named(key.text);
        if (part == CLAIM_PARTS)
            continue;
        free((char *)claim_text_get(stated, part));
        claim_text_set(stated, part, stated_part(key.text, member.value));
    }
    return true;
}

bool stored_begin(job_document *document, text_node holder, text_node root) {
    SCOPED(claim_text, stated);
    if (!read_statement(&stated, document, holder) && !read_statement(&stated, document, root))
        return reader_begin(document->reader, NULL);
    document->is_report = stated.policy != NULL;
    return reader_begin(document->reader, &stated);
}

static bool parse_tail(job_document *document, mpq_ptr values, text_node tail) {
    static const char *const keys[TAIL_VALUES] = {"start", "size", "count"};
    for (int i = 0; i < TAIL_VALUES; i++) {
        text_node value;
        if (!document_find(document, &value, tail, keys[i]))
            return false;
        span text = document_value_text(document, value);
        failure unused;
        if (!exact_read(values + i, text.at, span_length(text), &unused) || mpq_sgn(values + i) < 0)
            return false;
    }
    return mpq_sgn(values + TAIL_SIZE) > 0 && mpz_cmp_ui(mpq_denref(values + TAIL_COUNT), 1) == 0;
}

/* The tail of a witness marked `at_least` is handed on as it is. Any other is written out, job by job. */
bool stored_read_tail(job_document *document, text_node holder) {
    job_reader *reader = document->reader;
    text_node tail, at_least;
    if (!document_find(document, &tail, holder, "tail"))
        return false;
    if (!document_find(document, &at_least, holder, "at_least"))
        return false;
    if (node_is_absent(tail))
        return true;
    bool handed_on = span_is(at_least.text, "true");
    if (handed_on && reader->scaled)
        return document_refuse(document, tail,
                               "is a tail, which fits only these sizes; leave out --size-scale and --load");
    if (!handed_on && reader_predicts(reader))
        return document_refuse(document, tail,
                               "is a tail, whose jobs have no predictions; give a policy that uses none");
    mpq_ptr values = exact_array_new(TAIL_VALUES);
    if (!parse_tail(document, values, tail)) {
        exact_array_free(values, TAIL_VALUES);
        return document_refuse(document, tail,
                               "is not a tail; give its start, its size above 0 and a whole count");
    }
    reader->line = tail.line;
    if (handed_on) {
        reader->input->tail = values;
        return true;
    }
    bool added =
        jobs_add_tail(reader, values + TAIL_START, values + TAIL_SIZE, mpq_numref(values + TAIL_COUNT));
    exact_array_free(values, TAIL_VALUES);
    return added;
}
