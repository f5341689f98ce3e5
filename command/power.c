/* The command `power`. */
#include "run/power/power.h"
#include "command/options.h"
#include "run/power/suites.h"

static const option power_options[] = {
    {"suite", "NAME", "the claims to try (default: default)", OPTION_CHOICE, .key = "suite", .sparse = true,
     .choice = power_suite_name},
    {"seconds", "S", "a limit on the time for all claims together; each has a budget of runs", OPTION_SECONDS,
     .key = "milliseconds"},
    {0},
};

const command command_power = {
    .name = "power",
    .operands = NO_OPERANDS,
    .summary = "Show that the search refutes claims that are nearly true",
    .example = "--suite theorems --out power.json",
    .options = {power_options, search_options, workers_options, output_options},
    .kind = KIND_POWER,
    .stops = STOPS_AFTER_SAVING,
    .run = run_power,
    .replay = replay_power,
};
