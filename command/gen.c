/* `gen` prints one instance of a sweep. */
#include "command/cell_options.h"
#include "command/options.h"
#include "run/sweep/sweep.h"

static const option gen_options[] = {
    {"family", "NAME", "the kind of instance", FAMILY_OPTION},
    {"jobs", "N", "the number of jobs", JOBS_OPTION},
    {"eps", "E", "shapes staircase and nested", OPTION_EXACT, .usual = "1/2", .from = "0", .to = "1"},
    {"batch", NULL, "release every job at 0", .kind = OPTION_FLAG},
    {"error", "LO,HI", "give each job a prediction, from LO to HI times its size", .kind = OPTION_RANGE},
    {"index", "I", "which instance of the family, counted from 0", OPTION_COUNT, .usual = "0",
     .most = FAMILY_MOST_INDICES - 1},
    {0},
};

const command command_gen = {
    .name = "gen",
    .summary = "Print, as CSV, the instance that a sweep checks at one index",
    .example = "--family pareto --jobs 20 --seed 7 --index 3",
    .options = {gen_options, sampler_options},
    .run = run_gen,
};
