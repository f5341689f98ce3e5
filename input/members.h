/* Jobs in JSON. A job is a list of values, or an object with named members. */
#pragma once
#include "input/document.h"

/* Whether the user has chosen a member by a name such as time.elapsed. */
bool members_have_dotted_choice(const job_reader *reader);

/* Whether this is a list of names, among them those of the release and the size. */
bool members_is_header(job_document *document, text_node list);

bool members_read_job(job_document *document, text_node job);

/* Reads a list of jobs, or an object that has its jobs by their labels. */
bool members_read_list(job_document *document, text_node list);

/* Reads one job; or all, where each chosen member is a whole column: a list, or an object with the rows'
 * labels. */
bool members_read_columns(job_document *document, text_node object);
