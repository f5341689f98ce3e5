#include "command/options.h"
#include "run/reproduce.h"

static const option replay_options[] = {
    {"quick", NULL, "recheck only the stored witnesses", .kind = OPTION_FLAG},
    {"cell", "C", "redo one cell of a sweep: its number from 0, or EPS,FAMILY,JOBS", .kind = OPTION_TEXT},
    {"rerun", NULL, "repeat a fuzz search that --runs bounded; needs the same build", .kind = OPTION_FLAG},
    {"input", "F", "the job file that the report must be of; needed if a large one has moved",
     .kind = OPTION_INPUT},
    {0},
};

const command command_replay = {
    .name = "replay",
    .operands = ONE_REPORT,
    .summary = "Reproduce a report, or check a certificate",
    .example = "sweep.json",
    .options = {replay_options, threads_options, output_options},
    .kind = KIND_REPLAY,
    .stops = STOPS_SOON,
    .run = run_replay,
};
