/* A certificate is a proof written out for the referee: a head, one line of JSON for each cone, and a last
 * line with the totals. It is streamed both ways, and gzipped if its name ends in ".gz".
 * docs/internals/certificates.md has the format. */
#pragma once
#include "report/stored.h"
#include "verify/prove/proof.h"

typedef struct certificate certificate;

/* NULL if the file cannot be written. End with `commit` or `discard`. */
certificate *certificate_open(const char *path, const proof *proof, failure *failure);

/* What `proof_run` needs to write the cones. */
transcript certificate_transcript(certificate *self);

/* For a complete proof that holds: the certificate replaces the file. False if it could not be written. */
bool certificate_commit(certificate *self, const prove_result *result, failure *failure);

/* For any other: the file stays as it was. A pipe, which has had the cones already, gets the totals too. */
void certificate_discard(certificate *self, const prove_result *result);

/* What a certificate has proved. */
typedef struct {
    claim claim;
    uint64_t jobs, cones;
    char *flow_supremum;
} certified;

void certified_init(certified *self);
void certified_clear(certified *self);

/* Reads the file, which has been opened and is a certificate, to the referee. False unless that is convinced.
 */
bool certificate_check(certified *proved, const stored_file *file, monitor *monitor, failure *failure);
