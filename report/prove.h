/* The report of `prove`. */
#pragma once
#include "report/file.h"
#include "verify/prove/proof.h"

/* All but `run`. Each instance in it has been through the reference engine. */
json_t *prove_report(const proof *proof);

/* Joins shards, or earlier merges of them; the result has no `run`. An interrupted shard counts as missing.
 * NULL for a malformed report, a repeated shard or differing configurations. */
json_t *prove_merge(json_t *const *reports, size_t count, failure *failure);

/* The same for one proof; `prove_report` with `missing_shards`, where any are. */
json_t *prove_report_merged(const proof *proof);

/* Fills a freshly initialised proof. */
bool proof_from_json(proof *proof, const json_t *report, failure *failure);
