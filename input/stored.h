/* A report of slfcheck as a job file: where its jobs are, their tail, and the claim that it states. */
#pragma once
#include "input/document.h"

/* Finds the object that holds the `instance` which a report stands for. `holder` is none if there is none. */
bool stored_find_instance(job_document *document, text_node *holder, text_node *instance, text_node root);

/* Calls `reader_begin` with the claim that the holder states, or else the root. */
bool stored_begin(job_document *document, text_node holder, text_node root);

/* Reads the holder's `tail`, if it has one. Call it after the jobs. */
bool stored_read_tail(job_document *document, text_node holder);
