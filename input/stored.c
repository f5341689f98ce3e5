/* Reads the parts of a stored report that make it a job file. */
#include "input/stored.h"
#include "base/limits.h"
#include "input/jobs.h"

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

/* A number becomes a string, so that it stays exact. What is too long, or not strict JSON, becomes "?". */
static json_t *stated_value(span text) {
    json_t *value = NULL;
    if (is_digit(*text.at) || *text.at == '-')
        value = json_stringn(text.at, span_length(text));
    else if (span_length(text) < LIMIT_LINE)
        value = json_loadb(text.at, span_length(text), JSON_DECODE_ANY, NULL);
    return value != NULL ? value : json_string("?");
}

/* The members of an object that has an `eps`, or NULL. */
static json_t *statement_of(job_document *document, text_node object) {
    text_node eps;
    if (!document_find(document, &eps, object, "eps") || node_is_absent(eps) || node_is_container(eps))
        return NULL;
    json_t *stated = json_object();
    text_node place = scanner_enter(object);
    node_member member;
    while (scanner_next(&place, &member)) {
        shown key = span_show(document_text(document, member.key));
        if (json_object_set_new(stated, key.text, stated_value(member.value.text)) != 0)
            memory_exhausted();
    }
    return stated;
}

bool stored_begin(job_document *document, text_node holder, text_node root) {
    json_auto_t *stated = statement_of(document, holder);
    if (stated == NULL)
        stated = statement_of(document, root);
    document->is_report = json_object_get(stated, "policy") != NULL;
    return reader_begin(document->reader, stated);
}

static bool parse_tail(job_document *document, mpq_ptr values, text_node tail) {
    static const char *const keys[TAIL_VALUES] = {"start", "size", "count"};
    for (int i = 0; i < TAIL_VALUES; i++) {
        text_node value;
        if (!document_find(document, &value, tail, keys[i]))
            return false;
        span text = document_text(document, value);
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
