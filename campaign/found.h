/* A night's folder `found`, which has each of its counterexamples in a file of its own. */
#pragma once
#include "campaign/night.h"

/* The counterexample has been confirmed. */
bool found_keep(const night *night, const reported_counterexample *counterexample, failure *failure);

/* The first release tried no tails, so a witness in its reports may break the claim with one. A summary that
 * release 0b2886a saved does not tell of that. This keeps any such counterexample. It loads the reports only
 * once, and then leaves the empty file `tails-tried`. */
void found_try_tails(const night *night);

/* Confirms them all again, and sets aside any that fails. The list, which is empty, gets the one with the
 * fewest jobs at each epsilon, with its `file`. The smallest comes first. */
void found_list(counterexample_list *smallest, const night *night);

/* The one of the list that is at this epsilon, or NULL. */
reported_counterexample *found_at(const counterexample_list *list, mpq_srcptr eps);
