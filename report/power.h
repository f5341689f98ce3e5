/* The power check: what the search achieves against claims that are nearly true. */
#pragma once
#include "fuzz/search/campaign.h"
#include "report/replay.h"

/* A false claim, which the search must refute, or a control, which it must not. */
typedef struct {
    claim_text text;
    bool control;
} power_claim;

/* The false claims come first. */
extern const power_claim power_claims[];
extern const size_t power_claim_count;

/* Searches from nothing, on each claim in turn. `plan.seconds` is for all of them together. */
json_t *power_report(const campaign_plan *plan, progress_listener *listener);
