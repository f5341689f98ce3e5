/* The part of slfcheck.h that describes the commands to programs. */
#include "command/table.h"
#include "report/document.h"
#include "version.h"

const char *slfcheck_version(void) { return SLFCHECK_VERSION; }

const char *slfcheck_argument(const char *command_name, const char *option_name) {
    const command *command = command_named(all_commands, command_name);
    if (!command)
        return NULL;
    const option *option = option_find(command->options, option_name);
    return option ? text_or(option->argument, "") : NULL;
}

typedef struct {
    char *name, *argument, *help, *usual, *unless;
    bool list;
    text_list choices;
} described_option;

typedef struct {
    char *name, *operands, *summary, *example;
    LIST(described_option) options;
} described_command;

/* clang-format off */
static const shape option_shape = OBJECT_SHAPE(described_option,
    FIELD(described_option, name),
    FIELD(described_option, argument, .presence = OR_NULL),
    FIELD(described_option, help),
    FIELD(described_option, usual, .key = "default", .presence = OR_NULL),
    FIELD(described_option, unless, .presence = OR_NULL),
    FIELD(described_option, list),
    FIELD(described_option, choices));

static const shape command_shape = OBJECT_SHAPE(described_command,
    FIELD(described_command, name),
    FIELD(described_command, operands),
    FIELD(described_command, summary),
    FIELD(described_command, example),
    FIELD_AS(described_command, options, LIST_OF(&option_shape)));
/* clang-format on */

static void describe_option(described_option *self, const option *option) {
    self->name = text_copy(option->name);
    self->argument = text_copy(option->argument);
    self->help = text_copy(option->help);
    self->usual = text_copy(option->usual);
    self->unless = text_copy(option->unless);
    self->list = option->list;
    for (size_t i = 0; option->choice && option->choice(i); i++)
        text_list_add(&self->choices, option->choice(i));
}

static void describe_command(described_command *self, const command *command) {
    self->name = text_copy(command->name);
    self->operands = text_copy(operands_name(command->operands));
    self->summary = text_copy(command->summary);
    self->example = text_copy(command->example);
    EACH_OPTION (row, command->options)
        describe_option(list_push(&self->options), row);
}

static void describe_commands(void *text) {
    LIST(described_command) commands = {0};
    for (command_table at = all_commands; *at; at++)
        describe_command(list_push(&commands), *at);
    *(char **)text = document_text(LIST_OF(&command_shape), &commands);
    shape_clear(LIST_OF(&command_shape), &commands);
}

const char *slfcheck_commands(void) {
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    static char *text;
    pthread_mutex_lock(&lock);
    if (!text)
        memory_guard(describe_commands, &text);
    const char *described = text;
    pthread_mutex_unlock(&lock);
    return described;
}
