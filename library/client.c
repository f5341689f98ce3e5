/* The part of slfcheck.h that makes a request, and gives it its options and files. */
#include "library/client.h"
#include "command/table.h"

slfcheck_request *slfcheck_new(const char *command) {
    slfcheck_request *self = malloc(sizeof *self);
    if (!self)
        return NULL;
    *self = (slfcheck_request){.command = command_named(all_commands, command), .monitor = monitor_new()};
    instance_init(&self->jobs);
    if (!self->command)
        failure_format(&self->mistake, "\"%.60s\" is not a command; 'slfcheck --help' lists them",
                       text_or(command, ""));
    return self;
}

void client_forget_run(slfcheck_request *self) {
    report_free(self->report);
    self->report = NULL;
    free(self->report_text);
    self->report_text = NULL;
    self->error.message[0] = '\0';
}

void slfcheck_free(slfcheck_request *request) {
    if (!request)
        return;
    client_forget_run(request);
    arguments_clear(&request->given);
    text_list_clear(&request->files);
    instance_clear(&request->jobs);
    free(request);
}

void client_guard(slfcheck_request *self, void (*work)(void *context), void *context) {
    if (!self || memory_guard(work, context))
        return;
    if (!client_has_mistake(self))
        failure_format(&self->mistake, OUT_OF_MEMORY);
}

/* The arguments of one call. */
typedef struct {
    slfcheck_request *request;
    const char *name, *text;
} call;

static void set_option(void *context) {
    const call *call = context;
    arguments_set(&call->request->given, call->name, call->text);
}

void slfcheck_set(slfcheck_request *request, const char *option, const char *value) {
    client_guard(request, set_option, &(call){request, text_or(option, ""), value});
}

static bool repeats(const slfcheck_request *request, const char *name) {
    if (!request || !request->command)
        return false;
    const option *option = option_find(request->command->options, name);
    return option && option->repeats;
}

static void add_option(void *context) {
    const call *call = context;
    arguments_add(&call->request->given, call->name, call->text);
}

void slfcheck_add(slfcheck_request *request, const char *option, const char *value) {
    if (value && repeats(request, option))
        client_guard(request, add_option, &(call){request, option, value});
    else
        slfcheck_set(request, option, value);
}

static void add_file(void *context) {
    const call *call = context;
    text_list_add(&call->request->files, call->text);
}

void slfcheck_add_file(slfcheck_request *request, const char *path) {
    client_guard(request, add_file, &(call){request, NULL, text_or(path, "")});
}

void slfcheck_listen(slfcheck_request *request, slfcheck_listener *listener, void *context) {
    if (!request)
        return;
    request->monitor.listener = listener;
    request->monitor.context = context;
}
