/* The command `ratio`. */
#include "run/ratio/ratio.h"
#include "command/options.h"
#include "fuzz/search/candidate.h"

static const option ratio_options[] = {
    {"policy", "P", "rank rules, scaled:C or a name; give it again to compare policies", OPTION_TEXT,
     .key = "policies", .usual = "slf", .choice = policy_name, .repeats = true},
    {"jobs", "MAX", "the most jobs in a witness, without its tail", OPTION_COUNT, .key = "jobs",
     .usual = "64", .least = 1, .most = CANDIDATE_MOST_JOBS},
    {"seconds", "S", "the time for all policies together", OPTION_SECONDS, .key = "milliseconds",
     .usual = "10", .unless = "runs"},
    {"runs", "N", "instead, check N instances for each policy; such a search repeats", OPTION_COUNT,
     .key = "runs", .least = 1, .most = INT64_MAX / 2},
    {"no-seeds", NULL, "do not start from the built-in families; the adversary still plays", OPTION_FLAG,
     .key = "seeds"},
    {0},
};

const command command_ratio = {
    .name = "ratio",
    .operands = NO_OPERANDS,
    .summary = "Find a lower bound on a policy's competitive ratio",
    .example = "--eps 1/2 --policy scaled:11/10 --jobs 32",
    .options = {eps_options, ratio_options, model_options, search_options, workers_options, figure_options,
                output_options},
    .kind = KIND_RATIO,
    .stops = STOPS_AFTER_SAVING,
    .run = run_ratio,
    .replay = replay_ratio,
};
