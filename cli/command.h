/* The commands. Each parses its options, calls the library and prints; its result is the exit status. */
#pragma once

typedef struct {
    const char *name;
    const char *operands; /* "", "FILE" or "REPORT...": none, exactly one, at least one */
    const char *summary;  /* one line */
    const char *example;  /* the words after the command's name */
    int (*run)(int argc, char **argv);
} command;

extern const command command_check, command_gen, command_sweep, command_fuzz, command_shrink, command_tight,
    command_audit, command_prove, command_replay, command_merge, command_report, command_power;
