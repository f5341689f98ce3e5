/* The end of a night. */
#pragma once
#include "campaign/journal.h"

/* Such a verdict is the exit status, whatever else has failed. */
static inline bool is_finding(verdict verdict) {
    return verdict == VERDICT_VIOLATED || verdict == VERDICT_MISMATCH;
}

/* Reviews tonight, writes the page, delivers the report and saves the exit status. It does so after a request
 * to stop too, so that the page is true; NULL after a second request. `cause` is the first failure of this
 * call, or has no message. */
report *end_night(journal *journal, const failure *cause);
