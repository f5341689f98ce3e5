#include "run/tight.h"
#include "command/options.h"

static const option tight_options[] = {
    {"within", "FRACTION", "reach a flow ratio of at least (1 - FRACTION) * ceil(1/eps)", OPTION_EXACT,
     .key = "within", .from = "0", .to = "1"},
    {"policy", "P", "rank rules, scaled:C or a name; any that reads no predictions", OPTION_TEXT,
     .key = "policy", .usual = "slf", .choice = policy_name},
    {"family", "NAME",
     "the kind of instance (default: for slf, staircase where that is enough; else adversary)", OPTION_CHOICE,
     .key = "family", .choice = tight_family_choice},
    {0},
};

const command command_tight = {
    .name = "tight",
    .summary = "Give a verified instance whose flow ratio is near ceil(1/eps)",
    .example = "--eps 2/5 --within 1/100",
    .options = {eps_options, tight_options, figure_options, output_options},
    .kind = KIND_TIGHT,
    .needs_slf_bound = true,
    .suits = tight_suits,
    .run = run_tight,
    .replay = replay_tight,
};
