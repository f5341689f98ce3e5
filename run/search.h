/* What `fuzz`, `ratio` and `power` share, since each runs the search of fuzz/search/. */
#pragma once
#include "fuzz/search/run.h"
#include "run/request.h"

/* A plan with the request's workers, seed and monitor. The caller adds the rest. */
search_plan search_plan_of(const request *request);

/* Refuses a claim that the search cannot work on. */
bool search_suits_claims(request *request);

/* Refuses a request that has both --seconds and --runs, or neither. */
bool search_has_one_budget(request *request);

/* For a report. NULL if the candidate has no jobs. */
instance *instance_new_of_candidate(const candidate *candidate);
