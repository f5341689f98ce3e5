/* From a stored report back to a proof: all that a merge, a replay or a resumed proof needs. */
#pragma once
#include "report/report.h"
#include "verify/prove/proof.h"

/* `claim` and `jobs` are those of the report. Refuses what no run can give, but runs no instance. It
 * initialises the proof, whatever it returns. */
bool proof_restore(proof *proof, const claim *claim, int jobs, const report *stored, failure *failure);
