/* `sweep` checks many random instances. */
#include "run/sweep/sweep.h"
#include "command/cell_options.h"
#include "command/options.h"

static const option cell_options[] = {
    {"family", "LIST", "kinds of instance, or all", FAMILY_OPTION, .list = true},
    {"jobs", "LIST", "numbers of jobs in an instance", JOBS_OPTION, .list = true},
    {0},
};

static const option work_options[] = {
    {"instances", "N", "in each cell of eps, family and jobs", OPTION_COUNT, .key = "instances",
     .usual = "100000", .unless = "seconds", .most = FAMILY_MOST_INDICES},
    {"seconds", "S", "stop after S seconds, and record the indices reached", .kind = OPTION_SECONDS},
    {"shard", "I/N", "do only part I of N, counted from 0; merge joins the parts", OPTION_SHARD,
     .usual = "0/1"},
    {"cross-check", "N", "send each Nth index through the reference engine and GLPK; 0 for none",
     OPTION_COUNT, .key = "cross_check", .usual = "10000", .most = FAMILY_MOST_INDICES},
    {"audit", NULL, "also test the paper's lemmas on each instance", OPTION_FLAG, .key = "audit"},
    {"scalar", NULL, "use the kernel alone, without vector lanes; the result is the same",
     .kind = OPTION_FLAG},
    {0},
};

const command command_sweep = {
    .name = "sweep",
    .summary = "Check many random instances, on all cores",
    .example = "--eps 1/2,2/5 --family all --jobs 8,32 --out sweep.json",
    .options = {eps_list_options, cell_options, sampler_options, work_options, checkpoint_options,
                CLAIM_OPTIONS, threads_options, figure_options, output_options},
    .kind = KIND_SWEEP,
    .stops = STOPS_SOON,
    .run = run_sweep,
    .replay = replay_sweep,
    .replay_option = REPLAY_CELL,
    .merge = merge_sweeps,
};
