/* The part of slfcheck.h that runs a request, stops it, and gives its results. */
#include "command/table.h"
#include "library/client.h"
#include "report/stored.h"
#include "run/deliver.h"
#include "run/figure.h"
#include "run/outputs.h"

#include <locale.h>

/* Only whole names count: an abbreviation in a user's script would break when an option is added. */
static bool knows_options(const slfcheck_request *self, failure *failure) {
    const char *command = self->command->name;
    EACH (argument, &self->given)
        if (!option_find(self->command->options, argument->name))
            return failure_set(failure, "%s has no option --%.60s; 'slfcheck %s --help' lists its options",
                               command, argument->name, command);
    return true;
}

static bool has_operands(const slfcheck_request *self, failure *failure) {
    const command *command = self->command;
    size_t files = self->files.count;
    bool has_jobs = self->jobs.jobs > 0;
    if (has_jobs && (files > 0 || command->operands != ONE_JOB_FILE))
        return failure_set(failure, "%s takes no jobs%s; leave them out", command->name,
                           files > 0 ? " beside a file" : "");
    size_t needed = command->operands == NO_OPERANDS || has_jobs ? 0 : 1;
    if (files < needed)
        return failure_set(failure, "%s needs %s, as in: slfcheck %s %s", command->name,
                           operands_name(command->operands), command->name, command->example);
    if (files > needed && command->operands != SOME_REPORTS)
        return failure_set(failure,
                           "\"%s\" is one word too many for %s; 'slfcheck %s --help' shows the usage",
                           self->files.items[needed], command->name, command->name);
    return true;
}

static bool may_begin(slfcheck_request *self, request *request) {
    failure *failure = &request->failure;
    *failure = self->mistake;
    if (client_has_mistake(self))
        return false;
    if (!knows_options(self, failure) || !has_operands(self, failure))
        return false;
    if (!request_parse(request, &self->given))
        return false;
    if (!figure_check(request) || !outputs_check(request))
        return false;
    failure_format_as(failure, VERDICT_INTERRUPTED, "cancelled before the work began");
    return !monitor_stopped(&self->monitor);
}

static void save_nothing(void *work) { (void)work; }

static report *run_and_deliver(slfcheck_request *self, request *request) {
    if (!may_begin(self, request))
        return NULL;
    monitor_set_salvage(&self->monitor, self->command->stops == STOPS_SOON ? save_nothing : NULL, NULL);
    report *made = self->command->run(request);
    if (!made)
        return NULL;
    if (!request->delivered)
        deliver(request, made);
    figure_draw(request, made);
    return made;
}

static void keep_failure(slfcheck_request *self, verdict verdict, const char *message) {
    assert(verdict != VERDICT_HOLDS && verdict != VERDICT_VIOLATED);
    self->verdict = verdict;
    owned char *safe = text_for_terminal(message, true);
    failure_format(&self->error, "%s", safe);
}

static void run(void *context) {
    slfcheck_request *self = context;
    request request = {.command = self->command,
                       .commands = all_commands,
                       .monitor = &self->monitor,
                       .files = &self->files,
                       .jobs = self->jobs.jobs > 0 ? &self->jobs : NULL,
                       .output = self->output};
    self->report = run_and_deliver(self, &request);
    deliver_output(&request);
    if (request.unsaved)
        keep_failure(self, VERDICT_NONE, request.failure.message);
    else if (self->report)
        self->verdict = self->report->verdict;
    else if (request.without_report)
        self->verdict = VERDICT_HOLDS;
    else
        keep_failure(self, request.failure.verdict, request.failure.message);
    request_clear(&request);
}

static ssize_t write_output(void *context, const char *bytes, size_t length) {
    const monitor *monitor = context;
    slfcheck_event event = {.kind = SLFCHECK_OUTPUT, .text = bytes, .length = length};
    return monitor->listener(monitor->context, &event) ? (ssize_t)length : 0;
}

/* False if memory ran out. */
static bool run_with_output(slfcheck_request *self) {
    self->output = NULL;
    if (!self->monitor.listener)
        return memory_guard(run, self);
    self->output = fopencookie(&self->monitor, "w", (cookie_io_functions_t){.write = write_output});
    return self->output && memory_guard(run, self);
}

/* Memory may have run out anywhere, so this assumes nothing of how the run ended. */
static void tidy_up(slfcheck_request *self) {
    monitor_unlock(&self->monitor);
    monitor_set_salvage(&self->monitor, NULL, NULL);
    file_release_locks(&self->monitor.files);
    if (self->output)
        fclose(self->output);
}

slfcheck_status slfcheck_run(slfcheck_request *request) {
    if (!request)
        return SLFCHECK_REFUSED;
    client_forget_run(request);
    monitor *monitor = &request->monitor;
    monitor->owner = pthread_self();
    monitor->started = monitor_seconds();
    monitor->told = 0;

    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0); /* the caller's may have a decimal comma */
    locale_t callers = uselocale(plain);
    if (!run_with_output(request)) {
        request->verdict = VERDICT_NONE;
        failure_format(&request->error, OUT_OF_MEMORY);
    }
    tidy_up(request);
    uselocale(callers);
    freelocale(plain);
    monitor->stop = false;
    return (slfcheck_status)request->verdict;
}

bool slfcheck_cancel(slfcheck_request *request) {
    if (!request || !request->command)
        return false;
    request->monitor.stop = true;
    return request->command->stops != STOPS_NEVER;
}

bool slfcheck_salvage(slfcheck_request *request) {
    if (!request)
        return false;
    monitor *monitor = &request->monitor;
    monitor_lock(monitor);
    bool saved = monitor->salvage && memory_guard(monitor->salvage, monitor->work);
    monitor_unlock(monitor);
    return saved;
}

static void print_report(void *context) {
    slfcheck_request *self = context;
    text_stream text;
    report_print(memory_stream(&text), self->report);
    self->report_text = memory_text(&text);
}

const char *slfcheck_report(slfcheck_request *request) {
    if (!request)
        return NULL;
    if (request->report && !request->report_text)
        memory_guard(print_report, request);
    return request->report_text;
}

const char *slfcheck_error(const slfcheck_request *request) {
    if (!request)
        return OUT_OF_MEMORY;
    return request->error.message[0] != '\0' ? request->error.message : NULL;
}
