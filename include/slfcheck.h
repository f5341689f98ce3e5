/* slfcheck as a library: each command of the program, with the same options and the same JSON reports.
 *
 * It never prints or exits, and installs no signal handler. Requests share nothing, so each thread may run
 * its own. Two things still end the process: GMP out of memory, and libgomp failing to start a thread.
 * docs/library.md has an example. */
#ifndef SLFCHECK_H
#define SLFCHECK_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The program's exit statuses. */
typedef enum {
    SLFCHECK_HOLDS = 0,
    SLFCHECK_VIOLATED = 1,
    SLFCHECK_REFUSED = 2, /* wrong usage, unreadable input, unwritable output, or too little memory */
    SLFCHECK_MISMATCH = 3,
    SLFCHECK_INCOMPLETE = 4,
    SLFCHECK_INTERRUPTED = 130
} slfcheck_status;

typedef struct slfcheck_request slfcheck_request;

const char *slfcheck_version(void);

/* A JSON list of the commands, each with its options. NULL only where memory has run out. */
const char *slfcheck_commands(void);

/* What --help prints for a command, or with NULL for the program. The caller frees it. NULL for a name that
 * is no command, and where memory has run out. */
char *slfcheck_help(const char *command);

/* What an option takes, such as "N"; "" for a flag; NULL if the command has no such option. */
const char *slfcheck_argument(const char *command_name, const char *option_name);

/* NULL only where memory has run out. All other functions take that as a request that is refused. */
slfcheck_request *slfcheck_new(const char *command);
void slfcheck_free(slfcheck_request *request);

/* These copy their arguments. A mistake in any of them is reported by slfcheck_run.
 * An option is named without its dashes. A flag takes "" or "true"; NULL takes any option back. */
void slfcheck_set(slfcheck_request *request, const char *option, const char *value);
void slfcheck_add_file(slfcheck_request *request, const char *path);

/* As slfcheck_set, but an option that may be repeated, such as the policy of ratio, keeps its earlier values.
 */
void slfcheck_add(slfcheck_request *request, const char *option, const char *value);

/* Jobs in place of a file. A text is an exact number, such as "3", "0.25" or "5/2". */
void slfcheck_add_job(slfcheck_request *request, const char *release, const char *size);
void slfcheck_add_jobs(slfcheck_request *request, const int64_t *releases, const int64_t *sizes,
                       size_t count);

/* The same, each with a prediction of its size. Either all jobs of a request have one, or none has.
 * A policy that uses no predictions passes them over. */
void slfcheck_add_predicted_job(slfcheck_request *request, const char *release, const char *size,
                                const char *prediction);
void slfcheck_add_predicted_jobs(slfcheck_request *request, const int64_t *releases, const int64_t *sizes,
                                 const int64_t *predictions, size_t count);

/* A request may be changed, and run again, however its last run ended. */
slfcheck_status slfcheck_run(slfcheck_request *request);

/* Of the last run: its report as JSON, and what went wrong. Each is NULL where there is none, and lasts until
 * the request is run again or freed. */
const char *slfcheck_report(slfcheck_request *request);
const char *slfcheck_error(const slfcheck_request *request);

/* Later versions may add kinds, and fields at the end of an event. */
typedef enum {
    SLFCHECK_PROGRESS, /* a line on the work so far */
    SLFCHECK_NOTE,     /* a line that the program would print on standard error */
    SLFCHECK_OUTPUT    /* the next bytes of what it would print on standard output */
} slfcheck_event_kind;

typedef struct {
    slfcheck_event_kind kind;
    const char *text; /* for output, not ended by a zero byte */
    size_t length;
    double done, total; /* of progress; the total is 0 where it is not known */
} slfcheck_event;

/* Called in the thread of slfcheck_run. Returning false cancels the run; for output, it says that the bytes
 * did not arrive, and the run is refused. */
typedef bool slfcheck_listener(void *context, const slfcheck_event *event);
void slfcheck_listen(slfcheck_request *request, slfcheck_listener *listener, void *context);

/* Cancels the run in progress, or else the next. Safe in any thread, and in a signal handler.
 * False for a command that runs to its end once it has begun. */
bool slfcheck_cancel(slfcheck_request *request);

/* For a program that would rather exit than wait for a cancelled run: call it from another thread. It saves
 * the checkpoint, if there is one. False if exiting now would lose work, such as a counterexample. */
bool slfcheck_salvage(slfcheck_request *request);

#ifdef __cplusplus
}
#endif

#endif
