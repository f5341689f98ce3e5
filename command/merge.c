/* `merge` joins the shards of a sweep or of a proof. */
#include "run/merge.h"
#include "command/options.h"

const command command_merge = {
    .name = "merge",
    .operands = SOME_REPORTS,
    .summary = "Join the shards of a sweep or of a proof",
    .example = "shard-*.json --out sweep.json",
    .options = {threads_options, output_options},
    .stops = STOPS_SOON,
    .updates = true,
    .run = run_merge,
};
