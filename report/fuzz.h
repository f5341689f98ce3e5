/* The report on a fuzz campaign, with one cell for each epsilon. */
#pragma once
#include "fuzz/search/campaign.h"
#include "report/replay.h"

typedef struct {
    claim_text text; /* but for `eps` */
    const char *const *eps;
    size_t cells;
    campaign_plan plan;     /* `seconds` is for all cells together, `runs` for each */
    bool seeds;             /* start from the families, too */
    const char *corpus;     /* a folder; may be NULL */
    const json_t *starting; /* for a rerun: each cell's starting corpus */
    progress_listener *listener;
} fuzz_request;

/* NULL if the work cannot begin. A corpus that cannot be written ends the campaign as incomplete, with the
 * reason in the report's `run.unsaved`. */
json_t *fuzz_report(const fuzz_request *request, failure *failure);
