/* A report of `power` in the making. A run and a replay both build it here, claim by claim. */
#pragma once
#include "run/power/suites.h"
#include "run/request.h"

power_suite power_suite_of(const request *request);

/* A report with no claim yet. */
report *power_draft_new(const request *request);

/* `claim` is the one that `row` spells. `found` may be none. */
void power_draft_add(report *draft, const power_claim *row, const claim *claim, const counterexample *found);

/* Whether each false claim was refuted, and each control stood after a real search. A stored `run` may lack
 * some searches, or all. */
bool power_has_passed(const power_result *result, const run_details *run);

void power_draft_finish(report *draft, verdict verdict);
