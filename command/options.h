/* The options that several commands have. */
#pragma once
#include "base/option.h"

/* A command with a claim takes one of the first two. */
extern const option eps_options[], eps_list_options[], model_options[], local_claim_options[],
    flow_claim_options[];
#define CLAIM_OPTIONS model_options, local_claim_options, flow_claim_options

/* A result depends on the number of `workers`, but not on that of `threads`. */
extern const option threads_options[], workers_options[];

extern const option job_file_options[], sampler_options[], search_options[], checkpoint_options[],
    figure_options[], output_options[];
