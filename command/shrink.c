#include "command/options.h"
#include "run/check/check.h"

const command command_shrink = {
    .name = "shrink",
    .operands = ONE_JOB_FILE,
    .summary = "Make a counterexample as small as it will go",
    .example = "jobs.csv --eps 1/2 --policy lifo",
    .options = {eps_options, figure_options, CLAIM_OPTIONS, job_file_options, output_options},
    .kind = KIND_SHRINK,
    .stops = STOPS_SOON,
    .reads_predictions = true,
    .run = run_shrink,
    .replay = run_shrink,
    .replay_option = REPLAY_INPUT,
};
