/* The one way through: a request is run, and gives a report, from which all else is made.
 * The program, the library's clients, a campaign's parts and `replay` all take it. */
#pragma once
#include "base/monitor.h"
#include "report/report.h"

typedef struct request request;

/* What a command does when it is cancelled. */
typedef enum {
    STOPS_NEVER,
    STOPS_SOON,        /* and loses nothing if the process ends first */
    STOPS_AFTER_SAVING /* what it has found */
} stopping;

/* What a user may ask of a replay, beside --quick. A command takes one at most. */
typedef enum { REPLAY_PLAIN, REPLAY_CELL, REPLAY_RERUN, REPLAY_INPUT } replay_option;

typedef enum { NO_OPERANDS, ONE_JOB_FILE, ONE_REPORT, SOME_REPORTS } operands;

enum { MOST_OPTION_LISTS = 12 };

typedef struct {
    const char *name;
    operands operands;
    const char *summary; /* one line */
    const char *example; /* the words after the command's name */
    const option *options[MOST_OPTION_LISTS];
    report_kind kind; /* of its report; KIND_NONE if it has none of its own */
    stopping stops;
    bool reads_predictions; /* any other command chooses them, and so needs --error */
    bool needs_slf_bound;   /* which does not exist at eps = 0 */
    bool updates;           /* an output may take the place of an input */

    /* Unless NULL, refuses a claim that the command cannot work on. */
    bool (*suits)(const claim *claim, failure *failure);

    /* The report without `run`. NULL is a failure, unless it came from `request_without_report`. */
    report *(*run)(request *request);

    /* The same as `run`, for a request that was read from a report. NULL where that is not replayed. */
    report *(*replay)(request *request);
    replay_option replay_option;

    /* Joins shards, which all have the settings of `request`. */
    report *(*merge)(request *request, const loaded_reports *shards);
} command;

/* All commands, up to a NULL. Only command/ knows them, so it hands the table down with each request. */
typedef const command *const *command_table;

struct request {
    /* Whoever makes a request sets these. All but the first three may stay empty. */
    const command *command;
    command_table commands;
    monitor *monitor;
    const text_list *files; /* the operands */
    const instance *jobs;   /* in place of a file */
    FILE *output;           /* NULL where nobody listens */
    struct replay *replay;  /* NULL in a first run */
    bool is_part;           /* of a campaign, which tells the user what matters itself */
    /* Takes each counterexample when it is confirmed, long before the report. */
    void (*keep)(void *keeper, const reported_counterexample *counterexample);
    void *keeper;

    /* `request_parse` or `request_read` sets these. */
    const arguments *given; /* in a first run */
    const report *stored;   /* that it was read from */
    settings settings;
    claim *claims; /* one for each epsilon, or for each policy that is compared */
    size_t claim_count;
    int threads;
    double started;

    /* The work sets these. */
    run_details run;    /* what the command adds to that part of its report */
    instance *examined; /* the jobs of its FILE, where --svg is to draw those */
    failure failure;
    bool without_report;
    bool unsaved;     /* there is a report, but a write failed */
    bool delivered;   /* or tried to be */
    bool kept_beside; /* a counterexample is in a file beside --out, until the report has it */
};

/* A new request that shares the table and the monitor of `caller`. */
request request_within(const request *caller, const command *command);

/* NULL if there is none. */
const command *command_named(command_table commands, const char *name);
const command *command_of_kind(command_table commands, report_kind kind);

/* Each fills in the settings and the claims. Always end with `clear`. `given` and `stored` must outlive the
 * request. `threads` is for a command whose results do not depend on them. */
bool request_parse(request *self, const arguments *given);
bool request_read(request *self, const report *stored, int threads);
void request_clear(request *self);

/* A command on a FILE that has no --eps has no claim yet. This gives it the one that the file states, but for
 * the options that the user gave. */
bool request_adopt(request *self, const claim_text *stated);

/* An option by its name; see base/settings.h. */
static inline const char *request_text(const request *self, const char *name) {
    return settings_text(&self->settings, name);
}

static inline bool request_flag(const request *self, const char *name) {
    return settings_flag(&self->settings, name);
}

static inline uint64_t request_count(const request *self, const char *name) {
    return settings_count(&self->settings, name);
}

static inline double request_seconds(const request *self, const char *name) {
    return settings_seconds(&self->settings, name);
}

/* An operand, or NULL past the last. */
const char *request_file(const request *self, size_t index);

/* Of the command's kind, with an empty result. What holds is "measured" if it has claims, and none says
 * anything. In a replay it is of the stored report's release, and so has that release's keys. */
report *request_new_report(const request *self, verdict verdict);

/* Gives the report its key `run`. */
void request_stamp(const request *self, report *report);

/* Both give NULL, for a `run` to return: after a refusal, and after work that has no report. */
report *request_refuse(request *self, const char *format, ...) __attribute__((format(printf, 2, 3)));
report *request_without_report(request *self);

/* A line for the user, while the work goes on. */
void request_note(const request *self, const char *format, ...) __attribute__((format(printf, 2, 3)));
