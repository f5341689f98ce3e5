/* A report of `ratio` in the making. A search and a replay both build it here, policy by policy. */
#pragma once
#include "run/request.h"

/* A report with no policy yet. NULL, with the refusal, if no search can do what is asked. */
report *ratio_draft_new(request *request);

/* The place for the next policy, which is the request's at `index`. It is good until the one after. */
policy_bounds *ratio_draft_add_policy(report *draft, const request *request, size_t index);

/* Once each policy has its witnesses. `mismatch` may be NULL. */
void ratio_draft_finish(report *draft, verdict verdict, const char *mismatch);
