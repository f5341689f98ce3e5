/* A proof written out for `replay_certificate`: a head, one line of JSON for each cone, and a last line with
 * the totals. It is streamed both ways, and gzipped if its name ends in ".gz". docs/prove.md has the format.
 */
#pragma once
#include "report/file.h"
#include "verify/prove/proof.h"

typedef struct certificate certificate;

/* NULL if the file cannot be written. End with `certificate_close`. */
certificate *certificate_open(const char *path, const proof *proof, failure *failure);
transcript certificate_transcript(certificate *certificate);

/* Only a complete proof that holds replaces the file. False if that could not be written. */
bool certificate_close(certificate *certificate, const json_t *report, failure *failure);

/* Whether `path` is a regular file, or "-", that starts as a certificate does. `replay_certificate` then
 * reads it. Standard input can still be read from its start. */
bool certificate_recognise(const char *path);
