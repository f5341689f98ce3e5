#include "run/check/audit.h"
#include "command/options.h"

static const option audit_options[] = {
    {"at", "T", "list the steps for this one target time (default: count lemmas over all targets)",
     OPTION_EXACT, .key = "at", .from = "0"},
    {0},
};

const command command_audit = {
    .name = "audit",
    .operands = ONE_JOB_FILE,
    .summary = "Run the paper's proof on one instance, lemma by lemma",
    .example = "jobs.csv --eps 1/2 --at 7",
    .options = {eps_options, audit_options, figure_options, model_options, local_claim_options,
                job_file_options, output_options},
    .kind = KIND_AUDIT,
    .stops = STOPS_SOON,
    .suits = claim_can_be_audited,
    .run = run_audit,
    .replay = replay_audit,
    .replay_option = REPLAY_INPUT,
};
