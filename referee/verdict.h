/* The "verdict" of a report, and what it implies about the evidence beside it.
 *
 *   holds         nothing broke the claim
 *   measured      no claim was broken, or is said to hold: there was none, or a tail gave only a bound
 *   violated      something broke the claim
 *   mismatch      two of slfcheck's engines disagreed, so the run shows nothing by its own word
 *   incomplete    part of the work is missing
 *   interrupted   the run was stopped */
#pragma once
#include "referee/model.h"
#include "referee/place.h"

/* Whether the object has this verdict. It is an objection if it has none of the six. */
bool verdict_is(json_place object, const char *verdict);

/* Whether the verdict is "holds" or "measured". */
bool verdict_says_unbroken(json_place object);

/* Objects unless the verdict is "violated" just if the claim was refuted. "mismatch" goes with anything. */
void verdict_expect_fit(json_place object, bool is_refuted);

/* The same for a report whose work can come in parts. If its "complete" is false, it may also have a
 * counterexample under the verdict "incomplete" or "interrupted". */
void verdict_expect_fit_unless_partial(json_place report, bool is_refuted);

/* Objects unless the report's "mismatch" is a message just if its verdict is "mismatch", and else null. */
void verdict_expect_mismatch_key(json_place report);

/* Objects if the verdict is "holds" with no claim, or "measured" with one. */
void verdict_expect_claim(json_place object, bool has_claim);
