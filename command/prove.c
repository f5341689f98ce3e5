/* `prove` decides both claims for all instances of a few jobs. */
#include "run/prove/prove.h"
#include "command/options.h"
#include "verify/prove/proof.h"

static const option prove_options[] = {
    {"jobs", "N", "cover up to N jobs; for SLF, 5 take seconds and 6 take minutes", OPTION_COUNT,
     .key = "jobs", .usual = "4", .least = 1, .most = PROVE_MOST_JOBS},
    {"certificate", "F", "write the proof to F, for replay to check; gzipped if F ends in .gz", OPTION_OUTPUT,
     .dash = true},
    {"shard", "I/N", "do only the I-th of N shares, counted from 0; merge joins them", .kind = OPTION_SHARD},
    {0},
};

const command command_prove = {
    .name = "prove",
    .summary = "Prove both claims for all real instances of up to N jobs",
    .example = "--eps 1/2 --jobs 4 --certificate proof.jsonl.gz",
    .options = {eps_options, prove_options, checkpoint_options, threads_options, CLAIM_OPTIONS,
                figure_options, output_options},
    .kind = KIND_PROVE,
    .stops = STOPS_AFTER_SAVING,
    .run = run_prove,
    .replay = replay_proof,
    .merge = merge_proofs,
};
