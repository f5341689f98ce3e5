#include "command/table.h"

extern const command command_check, command_ratio, command_gen, command_sweep, command_fuzz, command_power,
    command_campaign, command_shrink, command_tight, command_audit, command_prove, command_replay,
    command_merge, command_report;

const command *const all_commands[] = {
    &command_check, &command_ratio,    &command_gen,    &command_sweep,  &command_fuzz,
    &command_power, &command_campaign, &command_shrink, &command_tight,  &command_audit,
    &command_prove, &command_replay,   &command_merge,  &command_report, NULL,
};

const char *operands_name(operands operands) {
    static const char *const names[] = {
        [NO_OPERANDS] = "", [ONE_JOB_FILE] = "FILE", [ONE_REPORT] = "REPORT", [SOME_REPORTS] = "REPORT..."};
    return names[operands];
}
