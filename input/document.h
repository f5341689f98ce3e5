/* The state of reading a JSON file, and the looking up of its members. */
#pragma once
#include "input/reader.h"
#include "input/scanner.h"

typedef struct {
    job_reader *reader;
    char **strings; /* the texts that are not in the file as they stand, for the current job */
    size_t string_count, string_capacity;
    span *names; /* those listed last; from the first job on, its members' */
    size_t name_count, name_capacity;
    bool keyed;              /* the jobs are objects */
    char *keys[CELLS];       /* of the chosen members, or NULL */
    text_node header;        /* a list that names the values of jobs that are lists; or none */
    text_node second_header; /* another such list, or none */
    bool is_report;          /* so a third value is a prediction */
} job_document;

void document_init(job_document *self, job_reader *reader);
void document_clear(job_document *document);

/* A value as it stands; or a string's text, trimmed and with its escapes undone. That lasts until
 * `document_forget_strings`. */
span document_value_text(job_document *document, text_node value);
void document_forget_strings(job_document *document);

/* Quotes the value, and gives the reason. Returns false. */
bool document_refuse(job_document *document, text_node value, const char *reason);

/* Sets `found` to the member's value. Refuses if it had one already. */
bool document_set_once(job_document *document, text_node *found, node_member member);

/* `found` is none unless `object` is an object that has the key. Refuses a key that is given twice. */
bool document_find(job_document *document, text_node *found, text_node object, const char *key);

/* Sets the names to an object's keys; or to a list's values, of which an object stands for its `name`.
 * Returns whether there are names for the release and the size among them. */
bool document_list_names(job_document *document, text_node container);

/* Adds the names of members inside the object's members, such as time.elapsed. */
void document_list_dotted_names(job_document *document, text_node object);
