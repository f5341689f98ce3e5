/* A program written against release 0b2886a. It calls each function of that release's header, and prints a
 * line of JSON for each result. With an argument, it prints the table of commands instead. */
#include "slfcheck.h"

#include <stdio.h>
#include <string.h>

static const char *truth(bool value) { return value ? "true" : "false"; }

/* The report spans lines, which are joined here. */
static void run_and_print(const char *name, slfcheck_request *request) {
    slfcheck_status status = slfcheck_run(request);
    const char *report = slfcheck_report(request);
    printf("{\"name\": \"%s\", \"status\": %d, \"error\": %s, \"report\": ", name, (int)status,
           truth(slfcheck_error(request) != NULL));
    for (const char *at = report != NULL ? report : "null"; *at != '\0'; at++)
        if (*at != '\n')
            putchar(*at);
    puts("}");
}

static void print_fact(const char *name, bool value) {
    printf("{\"name\": \"%s\", \"value\": %s}\n", name, truth(value));
}

static void change_one_request(void) {
    const int64_t releases[] = {1, 2, 3};
    const int64_t sizes[] = {3, 4, 5};
    slfcheck_request *request = slfcheck_new("check");
    slfcheck_add_job(request, "0", "201/2");
    slfcheck_add_jobs(request, releases, sizes, 3);
    run_and_print("no eps", request);
    slfcheck_set(request, "eps", "0.5");
    slfcheck_set(request, "lp", "");
    slfcheck_set(request, "completions", "true");
    run_and_print("holds", request);
    slfcheck_set(request, "lp", NULL);
    slfcheck_set(request, "policy", "fifo");
    run_and_print("violated", request);
    slfcheck_free(request);
}

static void add_predictions(void) {
    const int64_t releases[] = {1, 2};
    const int64_t sizes[] = {3, 4};
    const int64_t predictions[] = {6, 2};
    slfcheck_request *request = slfcheck_new("check");
    slfcheck_set(request, "eps", "0");
    slfcheck_set(request, "policy", "sprpt");
    slfcheck_add_predicted_job(request, "0", "5", "5/2");
    slfcheck_add_predicted_jobs(request, releases, sizes, predictions, 2);
    run_and_print("predictions", request);
    slfcheck_set(request, "policy", "ps");
    run_and_print("predictions passed over", request);
    slfcheck_add_job(request, "9", "1");
    run_and_print("one prediction missing", request);
    slfcheck_free(request);
}

static void add_files(void) {
    slfcheck_request *request = slfcheck_new("merge");
    slfcheck_add(request, "threads", "1");
    slfcheck_add_file(request, "reports/sweep-shard-0.json");
    slfcheck_add_file(request, "reports/sweep-shard-1.json");
    run_and_print("a shard missing", request);
    slfcheck_add_file(request, "reports/sweep-shard-2.json");
    run_and_print("all shards", request);
    slfcheck_free(request);

    request = slfcheck_new("replay");
    slfcheck_add_file(request, "reports/check.json");
    slfcheck_set(request, "input", "jobs/convoy.csv");
    printf("{\"name\": \"another input\", \"status\": %d}\n", (int)slfcheck_run(request));
    slfcheck_free(request);
}

typedef struct {
    char output[256];
    size_t length;
    bool noted, deaf;
} heard;

static bool listen_to(void *context, const slfcheck_event *event) {
    heard *self = context;
    if (event->kind == SLFCHECK_NOTE)
        self->noted = strlen(event->text) > 0;
    if (event->kind == SLFCHECK_PROGRESS)
        return event->done >= 0 && event->total >= 0;
    if (event->kind == SLFCHECK_OUTPUT && self->length + event->length < sizeof self->output) {
        memcpy(self->output + self->length, event->text, event->length);
        self->length += event->length;
    }
    return !self->deaf;
}

static void listen_to_runs(void) {
    heard heard = {0};
    slfcheck_request *request = slfcheck_new("gen");
    slfcheck_set(request, "family", "ties");
    slfcheck_set(request, "jobs", "3");
    slfcheck_set(request, "seed", "7");
    slfcheck_set(request, "index", "2");
    slfcheck_listen(request, listen_to, &heard);
    run_and_print("gen", request);
    print_fact("output is heard", strcmp(heard.output, "release,size\n0,4\n0,1\n8,4\n") == 0);
    heard.deaf = true;
    run_and_print("output that does not arrive", request);
    print_fact("gen can be cancelled", slfcheck_cancel(request));
    slfcheck_free(request);

    heard.deaf = false;
    request = slfcheck_new("check");
    slfcheck_set(request, "eps", "1/2");
    slfcheck_set(request, "policy", "0");
    slfcheck_add_file(request, "jobs/small.csv");
    slfcheck_listen(request, listen_to, &heard);
    run_and_print("a constant rule", request);
    print_fact("a note is heard", heard.noted);
    slfcheck_free(request);
}

static void cancel_a_run(void) {
    slfcheck_request *request = slfcheck_new("sweep");
    slfcheck_set(request, "instances", "100");
    slfcheck_set(request, "jobs", "4");
    print_fact("sweep can be cancelled", slfcheck_cancel(request));
    print_fact("it is interrupted", slfcheck_run(request) == SLFCHECK_INTERRUPTED);
    run_and_print("the run after", request);
    print_fact("salvage when no run is in progress", slfcheck_salvage(request));
    slfcheck_free(request);
}

static void make_mistakes(void) {
    slfcheck_request *request = slfcheck_new("no-such-command");
    run_and_print("unknown command", request);
    slfcheck_free(request);

    request = slfcheck_new("prove");
    slfcheck_set(request, "no-such-option", "1");
    run_and_print("unknown option", request);
    slfcheck_free(request);

    slfcheck_set(NULL, "eps", "1/2");
    run_and_print("no request", NULL);
    slfcheck_free(NULL);
}

int main(int count, char **arguments) {
    (void)arguments;
    if (count > 1) {
        puts(slfcheck_commands());
        return 0;
    }
    print_fact("there is a version", strlen(slfcheck_version()) > 0);
    change_one_request();
    add_predictions();
    add_files();
    listen_to_runs();
    cancel_a_run();
    make_mistakes();
    return 0;
}
