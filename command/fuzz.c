/* The command `fuzz`. */
#include "run/fuzz/fuzz.h"
#include "command/options.h"
#include "fuzz/search/candidate.h"

static const option fuzz_options[] = {
    {"jobs", "MAX",
     "the most jobs in an instance (default max(16, 4*ceil(1/eps)), at most 1000; 32 at eps 0)", OPTION_COUNT,
     .key = "jobs", .least = 1, .most = CANDIDATE_MOST_JOBS},
    {"goal", "G", "break either claim, or climb the flow ratio alone", OPTION_CHOICE, .key = "goal",
     .usual = "local", .choice = fuzz_goal_name},
    {"seconds", "S", "the time for all values of epsilon together", OPTION_SECONDS, .key = "milliseconds",
     .usual = "10", .unless = "runs"},
    {"runs", "N", "instead, check N instances for each epsilon; such a search repeats", OPTION_COUNT,
     .key = "runs", .least = 1, .most = INT64_MAX / 2},
    {"corpus", "DIR", "start from the instances in DIR, and add the best ones found", .kind = OPTION_TEXT},
    {"no-seeds", NULL, "do not start from the built-in families; the adversary still plays", OPTION_FLAG,
     .key = "seeds"},
    {"keep-going", NULL, "go on after a counterexample, to find how bad it gets", OPTION_FLAG,
     .key = "keep_going"},
    {"audit", NULL, "also test the lemmas of the proof on each instance", OPTION_FLAG, .key = "audit"},
    {0},
};

const command command_fuzz = {
    .name = "fuzz",
    .operands = NO_OPERANDS,
    .summary = "Search for a counterexample with libFuzzer",
    .example = "--eps 1/2,2/5 --seconds 20 --corpus corpus",
    .options = {eps_list_options, fuzz_options, search_options, CLAIM_OPTIONS, workers_options,
                figure_options, output_options},
    .kind = KIND_FUZZ,
    .stops = STOPS_AFTER_SAVING,
    .run = run_fuzz,
    .replay = replay_fuzz,
    .replay_option = REPLAY_RERUN,
};
