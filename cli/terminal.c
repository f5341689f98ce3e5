/* The terminal while a request runs: its output, its notes, its line of progress, and signals. */
#include "cli/terminal.h"

#include <errno.h>
#include <gmp.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { GRACE_MILLISECONDS = 400, MILLISECONDS_BETWEEN_LOOKS = 10, USUAL_COLUMNS = 80 };

static slfcheck_request *_Atomic running;
static sem_t woken; /* by a signal, and by the end of the run */
static atomic_bool progress_visible, signalled;
static int output_error;

static void erase_progress(void) {
    if (progress_visible)
        fputs("\r\033[K", stderr);
    progress_visible = false;
}

static void print_note(const char *text) {
    erase_progress();
    fprintf(stderr, "slfcheck: %s\n", text);
}

void terminal_complain(const char *format, ...) {
    char text[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    for (char *at = text; *at; at++)
        if (*at < ' ' || *at > '~')
            *at = '?';
    print_note(text);
}

static void *exit_if_null(void *block) {
    if (block)
        return block;
    print_note("out of memory; use fewer jobs or threads, or raise the memory limit");
    _exit(SLFCHECK_REFUSED);
}

static void *allocate(size_t size) { return exit_if_null(malloc(size)); }

static void *reallocate(void *block, size_t old_size, size_t size) {
    (void)old_size;
    return exit_if_null(realloc(block, size));
}

/* libgomp calls exit(1) when it cannot start a thread, and 1 means a counterexample. */
static void on_exit_in_a_run(void) {
    if (!running)
        return;
    print_note("a thread could not be started; use fewer --threads, or raise the memory limit");
    _exit(SLFCHECK_REFUSED);
}

void terminal_prepare(void) {
    mp_set_memory_functions(allocate, reallocate, NULL);
    atexit(on_exit_in_a_run);
    signal(SIGCHLD, SIG_DFL); /* were it ignored, a crashed worker would leave no status */
}

static void show_progress(const slfcheck_event *event) {
    struct winsize window;
    bool is_terminal = ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0;
    if (event->done <= 0 || !is_terminal)
        return;
    int columns = window.ws_col > 0 ? window.ws_col : USUAL_COLUMNS;
    fprintf(stderr, "\r%.*s\033[K", columns - 1, event->text);
    progress_visible = true;
}

static void handle_stop_signals(void (*handler)(int)) {
    struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
}

/* The work is over, and a reader may block us for ever. So a signal now ends the program, unless one has
 * already asked for the report that is about to be written. */
static void prepare_for_output(void) {
    if (!signalled)
        handle_stop_signals(SIG_DFL);
    erase_progress();
}

static bool write_output(const slfcheck_event *event) {
    prepare_for_output();
    if (output_error != 0)
        return false;
    size_t written = fwrite(event->text, 1, event->length, stdout);
    if (written != event->length || fflush(stdout) != 0)
        output_error = errno;
    return output_error == 0;
}

static bool hear(void *context, const slfcheck_event *event) {
    (void)context;
    if (event->kind == SLFCHECK_PROGRESS)
        show_progress(event);
    if (event->kind == SLFCHECK_NOTE)
        print_note(event->text);
    if (event->kind == SLFCHECK_OUTPUT)
        return write_output(event);
    return true;
}

static void on_signal(int number) {
    /* NOLINTNEXTLINE(bugprone-signal-handler): it is made for this */
    if (slfcheck_cancel(running)) {
        signalled = true;
        sem_post(&woken);
    } else {
        signal(number, SIG_DFL);
        raise(number);
    }
}

/* One step of a run may take hours, and does not look for the request to stop. */
static void *watch_for_stop(void *request) {
    while (sem_wait(&woken) != 0) /* a signal broke the wait */
        continue;
    for (int waited = 0; running; waited += MILLISECONDS_BETWEEN_LOOKS) {
        if (waited >= GRACE_MILLISECONDS && slfcheck_salvage(request)) {
            print_note("interrupted in the middle of a long step, so there is no report; a checkpoint, if "
                       "any, has the work before it");
            _exit(SLFCHECK_INTERRUPTED);
        }
        usleep(MILLISECONDS_BETWEEN_LOOKS * 1000);
    }
    return NULL;
}

slfcheck_status terminal_run(slfcheck_request *request) {
    slfcheck_listen(request, hear, NULL);
    running = request;
    sem_init(&woken, 0, 0);
    pthread_t watcher;
    bool watched = pthread_create(&watcher, NULL, watch_for_stop, request) == 0;
    handle_stop_signals(on_signal);
    slfcheck_status status = slfcheck_run(request);
    handle_stop_signals(SIG_IGN); /* All is written, so the status stands. */
    running = NULL;
    sem_post(&woken);
    if (watched)
        pthread_join(watcher, NULL);
    if (slfcheck_error(request) && output_error == 0)
        print_note(slfcheck_error(request));
    return status;
}

int terminal_close(slfcheck_status status) {
    prepare_for_output();
    if (output_error == 0) {
        if (fflush(stdout) == 0 && !ferror(stdout))
            return (int)status;
        output_error = errno;
    }
    terminal_complain("standard output: cannot write: %s; send it elsewhere", strerror(output_error));
    return SLFCHECK_REFUSED;
}
