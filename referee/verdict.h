/* The "verdict" of a report, and what it implies about the evidence beside it.
 *
 *   holds         nothing broke the claim
 *   measured      there was no claim, or a tail gave only a lower bound, which did not break it
 *   violated      something broke the claim
 *   mismatch      two of slfcheck's engines disagreed, so the report gives no verdict on the claim
 *   incomplete    part of the work is missing
 *   interrupted   the run was stopped */
#pragma once
#include "referee/model.h"
#include "referee/place.h"

/* Whether the object has this verdict. It is an objection if it has none of the six. */
bool verdict_is(json_place object, const char *verdict);

/* Whether the verdict is "holds" or "measured". */
bool verdict_says_unbroken(json_place object);

/* The verdict must be "violated" if the claim was refuted, and must not be otherwise. "mismatch" is always
 * allowed. */
void verdict_expect_fit(json_place object, bool is_refuted);

/* The same for a report whose work can come in parts. If its "complete" is false, it may also have a
 * counterexample under the verdict "incomplete" or "interrupted". */
void verdict_expect_fit_unless_partial(json_place report, bool is_refuted);

/* The report's key "mismatch" must be a message if that is its verdict, and null otherwise. */
void verdict_expect_mismatch_key(json_place report);

/* Objects if the verdict is "holds" with no claim, or "measured" with one. */
void verdict_expect_claim(json_place object, bool has_claim);
