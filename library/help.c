/* The part of slfcheck.h that describes the commands to people. */
#include "command/table.h"

enum { HELP_COLUMN = 22 };

static const char policies[] =
    "Policies:\n"
    "  A policy gives each job a rank, and the least rank runs. P is a name, one RULE, or\n"
    "  'unknown = RULE; known = RULE'. A job is known once at most eps of it remains.\n"
    "    RULE  RANK, or (TIER, RANK); a lower whole TIER goes first\n"
    "    RANK  share, or a piecewise linear formula in + - * / ( ) min max abs, numbers, eps,\n"
    "          elapsed, release and prediction, and for a known job remaining and size\n"
    "  slf is 'unknown = eps/(1-eps)*elapsed; known = remaining', and scaled:C has C times\n"
    "  that first rank. setf is 'elapsed', fifo 'release', ps 'share', and srpt 'remaining'.\n\n";

static void print_commands(FILE *stream) {
    fputs("Usage: slfcheck COMMAND [OPTION]...\n"
          "Tests, in exact arithmetic, that the scheduler SLF never holds more than ceil(1/eps) times\n"
          "as many jobs as the optimum.\n\nCommands:\n",
          stream);
    for (command_table at = all_commands; *at; at++)
        fprintf(stream, "  %-10s%s\n", (*at)->name, (*at)->summary);
    fputs("\nExit status: 0 holds, 1 violated, 2 wrong usage or unusable file, 3 mismatch, 4 incomplete,\n"
          "130 interrupted. 'slfcheck COMMAND --help' lists a command's options.\n",
          stream);
}

static void print_option(FILE *stream, const option *option) {
    owned char *usage = memory_format("  --%s %s  ", option->name, text_or(option->argument, ""));
    fprintf(stream, "%-*s%s", HELP_COLUMN, usage, option->help);
    if (option->unless)
        fprintf(stream, " (default %s, without --%s)", option->usual, option->unless);
    else if (option->usual)
        fprintf(stream, " (default %s)", option->usual);
    for (size_t i = 0; option->choice && option->choice(i); i++)
        fprintf(stream, "%s%s", i > 0 ? ", " : ": ", option->choice(i));
    fputc('\n', stream);
}

static void print_command(FILE *stream, const command *command) {
    fprintf(stream, "Usage: slfcheck %s", command->name);
    if (command->operands != NO_OPERANDS)
        fprintf(stream, " %s", operands_name(command->operands));
    fprintf(stream, " [OPTION]...\n%s.\n\nOptions:\n", command->summary);
    EACH_OPTION (row, command->options)
        print_option(stream, row);
    fputs("  --help              show this text\n\n", stream);
    if (option_find(command->options, "policy"))
        fputs(policies, stream);
    fputs("Numbers are read exactly, and may be written 3, 0.25, 2/5 or 1e-3.\n\n", stream);
    fprintf(stream, "Example:\n  slfcheck %s %s\n", command->name, command->example);
}

typedef struct {
    const command *command; /* NULL for the program */
    char *text;
} help;

static void write_help(void *context) {
    help *self = context;
    text_stream text;
    FILE *stream = memory_stream(&text);
    if (self->command)
        print_command(stream, self->command);
    else
        print_commands(stream);
    self->text = memory_text(&text);
}

char *slfcheck_help(const char *command) {
    help self = {.command = command_named(all_commands, command)};
    if (command && !self.command)
        return NULL;
    memory_guard(write_help, &self);
    return self.text;
}
