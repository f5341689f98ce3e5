#include "run/check/check.h"
#include "command/options.h"

static const option check_options[] = {
    {"lp", NULL, "check the optimum with GLPK", OPTION_FLAG, .key = "lp", .sparse = true},
    {"completions", NULL, "list each job's completion in both schedules", OPTION_FLAG, .key = "completions",
     .sparse = true},
    {"segments", NULL, "list when each job runs, and at what rate, in both schedules", OPTION_FLAG,
     .key = "segments", .sparse = true},
    {0},
};

const command command_check = {
    .name = "check",
    .operands = ONE_JOB_FILE,
    .summary = "Check one instance: both schedules, both claims",
    .example = "jobs.csv --eps 1/2 --lp",
    .options = {eps_options, check_options, figure_options, CLAIM_OPTIONS, job_file_options, output_options},
    .kind = KIND_CHECK,
    .stops = STOPS_SOON,
    .reads_predictions = true,
    .run = run_check,
    .replay = run_check,
    .replay_option = REPLAY_INPUT,
};
