#include "command/options.h"
#include "fuzz/family/family.h"
#include "report/results/source.h"
#include "sim/policy.h"

const option eps_options[] = {
    {"eps", "E", "the fraction of a job that remains when it becomes known, in [0, 1]", OPTION_EXACT,
     .key = "eps"},
    {0},
};

const option eps_list_options[] = {
    {"eps", "LIST", "values of eps, each in [0, 1]", OPTION_EXACT, .key = "eps", .usual = "1/2",
     .list = true},
    {0},
};

const option model_options[] = {
    {"speed", "S", "the work that ALG does in a unit of time, against OPT's 1", OPTION_EXACT, .key = "speed",
     .usual = "1", .sparse = true},
    {"batch", NULL, "release every job at 0", OPTION_FLAG, .key = "batch", .sparse = true},
    {"error", "LO,HI", "each prediction is from LO to HI times its job's size", OPTION_RANGE, .key = "error",
     .sparse = true},
    {0},
};

const option local_claim_options[] = {
    {"policy", "P", "rank rules such as 'elapsed - release', scaled:C or a name", OPTION_TEXT,
     .key = "policy", .usual = "slf", .choice = policy_name},
    {"bound", "K",
     "claim |ALG(t)| <= K*|OPT(t)| + A; arithmetic in eps and speed, or none (default 1/eps, rounded up)",
     OPTION_FORMULA, .key = "bound"},
    {"additive", "A", "the A of that claim", OPTION_FORMULA, .key = "additive", .usual = "0"},
    {0},
};

const option flow_claim_options[] = {
    {"flow-bound", "X", "claim a flow ratio of at most X, or none (default K if A is 0, else none)",
     OPTION_FORMULA, .key = "flow_bound"},
    {0},
};

#define THREADS "threads", "T", "workers (default: the cores that this process may use)", OPTION_THREADS

const option threads_options[] = {{THREADS, .key = NULL}, {0}};
const option workers_options[] = {{THREADS, .key = "workers"}, {0}};

#define READING(name) OPTION_TEXT, .key = JOB_FILE_OPTIONS name, .sparse = true

const option job_file_options[] = {
    {"release-column", "C", "the column of release times: a name, or a number from 1",
     READING("release_column")},
    {"size-column", "C", "the column of sizes: a name, or a number from 1", READING("size_column")},
    {"prediction-column", "C", "the column of predicted sizes, for a policy that uses them",
     READING("prediction_column")},
    {"end-column", "C", "in place of sizes: the column of ends, less the start or else the release",
     READING("end_column")},
    {"start-column", "C", "the column of starts, for --end-column", READING("start_column")},
    {"gap-column", "C", "in place of releases: the column of times since the release before",
     READING("gap_column")},
    {"skip-missing", NULL, "leave out and count the jobs whose size is empty, -1, Unknown or the like",
     OPTION_FLAG, .key = JOB_FILE_OPTIONS "skip_missing", .sparse = true},
    {"size-scale", "X", "multiply each size, and its prediction, by X", READING("size_scale")},
    {"load", "L", "scale the sizes so that their total is L times the span of the releases", READING("load")},
    {"max-jobs", "N", "move the limit on jobs in a file", READING("max_jobs")},
    {"max-bytes", "N", "move the limit on a file's unpacked size", READING("max_bytes")},
    {0},
};

const option sampler_options[] = {
    {"load", "L", "work arriving in a unit of time", OPTION_EXACT, .key = "load", .usual = "0.9",
     .from = "0.001", .to = "1000"},
    {"seed", "S", "a whole number that picks the instances", OPTION_COUNT, .key = "seed", .usual = "1",
     .most = INT64_MAX},
    {"grid-from", "N", "pass over the first N instances of the family grid", OPTION_COUNT, .key = "grid_from",
     .usual = "0", .sparse = true, .most = FAMILY_MOST_INDICES - 1},
    {0},
};

const option search_options[] = {
    {"seed", "S", "the seed of the search", OPTION_COUNT, .key = "seed", .usual = "1", .most = INT64_MAX},
    {0},
};

const option checkpoint_options[] = {
    {"checkpoint", "F", "where to save the work as it goes (default: --out, with .checkpoint added)",
     OPTION_OUTPUT, .locks = true},
    {"resume", NULL, "go on from the saved work, if there is any", .kind = OPTION_FLAG},
    {0},
};

const option figure_options[] = {
    {"svg", "F", "draw the result in the file F", .kind = OPTION_OUTPUT},
    {"window", "A,B", "draw the schedules from time A to time B only", .kind = OPTION_TEXT},
    {"bare", NULL, "draw a figure for a paper, with no title or prose", .kind = OPTION_FLAG},
    {0},
};

const option output_options[] = {
    {"json", NULL, "print the result as JSON, and nothing else", .kind = OPTION_FLAG},
    {"out", "F", "also write that JSON to the file F", OPTION_OUTPUT, .locks = true},
    {0},
};
