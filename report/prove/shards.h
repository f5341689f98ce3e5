/* Joins the stored shards of a proof. */
#pragma once
#include "report/report.h"
#include "verify/prove/proof.h"

/* There is at least one shard, and `claim` and `jobs` are those of each. An interrupted shard counts as
 * missing. It initialises `sum`, whatever it returns. A failure names the file. */
bool proof_join_shards(proof *sum, const claim *claim, int jobs, const loaded_reports *shards,
                       failure *failure);
