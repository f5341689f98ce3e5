/* The work of `prove`, as the table of commands calls it. */
#pragma once
#include "run/request.h"

report *run_prove(request *request);
report *replay_proof(request *request);
report *merge_proofs(request *request, const loaded_reports *shards);

/* Refuses more jobs than the prover has room for in the request's model. */
bool proof_is_within_reach(request *request);
