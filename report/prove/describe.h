/* From a proof's tallies to its result. */
#pragma once
#include "report/results/prove.h"
#include "verify/prove/proof.h"

/* Fills in all but the mismatch, the counterexample and the digest. The result of a merge also names the
 * shards that it lacks. */
void proof_describe(prove_result *result, const proof *proof, bool merged);
