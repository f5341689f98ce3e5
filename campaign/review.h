/* What a night came to, however it ended. Each function fills a summary that is empty. */
#pragma once
#include "campaign/night.h"
#include "campaign/records.h"

/* Joins the shards of its sweep, moves its counterexamples to `found` and its witnesses to the records, and
 * saves those; only then does it save the summary. Its claims are also tried on the records, and on the
 * counterexamples of the `earlier` nights. The summary has `failure` if a write failed. False after a request
 * to stop. */
bool review_night(night_summary *summary, const night *night, records *records,
                  const night_summaries *earlier);

/* False if the night has no saved summary. */
bool review_load(night_summary *summary, const night *night);

/* For a night that has not ended. */
void review_unfinished(night_summary *summary, const night *night);
