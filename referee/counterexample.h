/* A counterexample is a witness that breaks a claim. It stands alone, with the keys of its claim and these:
 *
 *   claim                  "local" or "flow", the part that it breaks
 *   instance, flow         its jobs, and {alg, opt, ratio}: the two flow times and their quotient
 *   time, alg, opt         when it first breaks the local claim, and the jobs held then; for "flow", all null
 *   tail, at_least         only for "flow": a tail as in tail.h, and true, since "flow" then has bounds
 *
 * A report has null in its place if it found none. Each function here confirms and prints a counterexample,
 * or else objects. Those that return a truth value say whether there is one, and not whether it is good. */
#pragma once
#include "referee/model.h"
#include "referee/place.h"

/* Checks one that has no report around it. */
void counterexample_check_alone(json_place keys);

/* Checks one in a report, which must be about the report's claim. */
bool counterexample_check_for_claim(json_place keys, const claim *claim);

/* Checks one in the report of a search, which must be about the claim that its config makes at that eps. */
bool counterexample_check_for_config(json_place keys, json_place config);

/* Some reports have a pair: "counterexample_found" as it was found, and "counterexample" after it was made
 * small. They have both or neither. */
bool counterexample_pair_check_for_claim(json_place report, const claim *claim);
bool counterexample_pair_check_for_config(json_place report, json_place config);
