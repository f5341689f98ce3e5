/* The command `campaign`. */
#include "campaign/campaign.h"
#include "base/limits.h"
#include "command/options.h"
#include "fuzz/family/family.h"

/* The bound steps at each 1/k, so those come with a value 1% to either side. */
#define AROUND(k) ", 99/" #k "00, 1/" #k ", 101/" #k "00"
#define USUAL_EPS                                                                                            \
    "2/5, 3/4, 9/10, 99/100, 1" AROUND(2) AROUND(3) AROUND(4) AROUND(5) AROUND(6) AROUND(7) AROUND(8)        \
        AROUND(9) AROUND(10)

/* These are of one call, and campaign/begin.c leaves them out of the plan. */
static const option call_options[] = {
    {"dir", "DIR", "where the nights, the corpus, the records and the page are kept", OPTION_TEXT,
     .usual = "slfcheck-nights"},
    {"resume", NULL, "finish the latest night, with its own options, if it was cut short",
     .kind = OPTION_FLAG},
    {"wait", NULL, "with --slurm: wait for the jobs, and exit with the night's status", .kind = OPTION_FLAG},
    {0},
};

static const option plan_options[] = {
    {"seconds", "S", "the time for the searches; confirming and the power check come on top", OPTION_SECONDS,
     .usual = "60"},
    {"seed", "S", "the seed of the searches (default: a fresh one)", OPTION_COUNT, .most = INT64_MAX},
    {"eps", "LIST", "values of eps, each in [0, 1]", OPTION_EXACT, .key = "eps", .usual = USUAL_EPS,
     .list = true},
    {"jobs", "LIST", "numbers of jobs in the sweep's instances", OPTION_COUNT, .key = "jobs",
     .usual = "4,8,16,32,128", .list = true, .least = 1, .most = LIMIT_INDEXED_JOBS},
    {"instances", "N", "in each cell of the sweep, instead of its share of the time", OPTION_COUNT,
     .most = FAMILY_MOST_INDICES},
    {"grid-from", "N", "where to start in the family grid (default: where the earlier nights stopped)",
     OPTION_COUNT, .most = FAMILY_MOST_INDICES - 1},
    {"no-ratio", NULL, "leave out the lower bounds on the competitive ratio", .kind = OPTION_FLAG},
    {"no-power", NULL, "leave out the power check", .kind = OPTION_FLAG},
    {"slurm", "N", "submit the work as a job array of N tasks, with a dependent merge job", OPTION_COUNT,
     .least = 1, .most = LIMIT_SHARDS},
    {0},
};

static const option stage_options[] = {
    {"stage", "NAME", "for Slurm's jobs: do only this step", OPTION_CHOICE, .choice = campaign_stage_name},
    {"night", "DIR", "for Slurm's jobs: the folder of that step's night", .kind = OPTION_TEXT},
    {0},
};

const command command_campaign = {
    .name = "campaign",
    .operands = NO_OPERANDS,
    .summary = "Sweep, fuzz and keep the records and the page, night after night",
    .example = "--dir nights --seconds 21600 --resume",
    .options = {call_options, plan_options, CLAIM_OPTIONS, threads_options, output_options, stage_options},
    .kind = KIND_CAMPAIGN,
    .stops = STOPS_AFTER_SAVING,
    .run = run_campaign,
};
