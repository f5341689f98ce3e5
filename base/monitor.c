/* Words the progress of long work for its listener, and runs work in threads. */
#include "base/monitor.h"
#include "base/memory.h"

#include <omp.h>
#include <string.h>
#include <time.h>

double monitor_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

figure figure_amount(double amount) {
    static const char *const prefixes[] = {"", "k", "M", "G", "T", "P"};
    const double rounds_to_a_thousand = 999.5;
    size_t prefix = 0;
    while (amount >= rounds_to_a_thousand && prefix + 1 < COUNT(prefixes)) {
        amount /= 1000;
        prefix++;
    }
    figure figure;
    snprintf(figure.text, sizeof figure.text, "%.3g%s", amount, prefixes[prefix]);
    return figure;
}

figure figure_duration(double seconds) {
    enum { MINUTE = 60, HOUR = 60 * MINUTE, LONGEST = 1000000000 };
    int rounded = seconds < LONGEST ? (int)(seconds + 0.5) : LONGEST;
    figure figure;
    if (rounded >= HOUR)
        snprintf(figure.text, sizeof figure.text, "%dh%02dm", rounded / HOUR, rounded % HOUR / MINUTE);
    else if (rounded >= MINUTE)
        snprintf(figure.text, sizeof figure.text, "%dm%02ds", rounded / MINUTE, rounded % MINUTE);
    else if (seconds >= 10)
        snprintf(figure.text, sizeof figure.text, "%.0fs", seconds);
    else
        snprintf(figure.text, sizeof figure.text, "%.1fs", seconds);
    return figure;
}

/* Whether there is a listener, and this thread may call it. */
static bool is_heard(const monitor *monitor) {
    return monitor->listener != NULL && pthread_equal(monitor->owner, pthread_self());
}

static void send_event(monitor *monitor, slfcheck_event event) {
    event.length = strlen(event.text);
    if (!monitor->listener(monitor->context, &event))
        monitor->stop = true;
}

static double rate_of(const progress *progress, const monitor *monitor, double now) {
    double started = progress->started != 0 ? progress->started : monitor->started;
    return now > started ? progress->done / (now - started) : 0;
}

/* The work ends when its time is up or all is done, whichever comes first. Returns 0 if neither is known. */
static double estimate_seconds_left(const progress *progress, double rate) {
    if (rate <= 0 || progress->total <= 0)
        return progress->seconds_left;
    double until_done = (progress->total - progress->done) / rate;
    if (progress->seconds_left > 0 && progress->seconds_left <= until_done)
        return progress->seconds_left;
    return until_done;
}

/* Such as "1.2M of 5M jobs, 300k/s, 13s left". */
static void describe_progress(char *line, size_t room, const progress *progress, double rate) {
    char total[32] = "";
    if (progress->total > 0)
        snprintf(total, sizeof total, " of %s", figure_amount(progress->total).text);
    char left[40] = "";
    double seconds_left = estimate_seconds_left(progress, rate);
    if (seconds_left > 0)
        snprintf(left, sizeof left, ", %s left", figure_duration(seconds_left).text);
    const char *before_detail = progress->detail[0] != '\0' ? ", " : "";
    snprintf(line, room, "%s%s %s, %s/s%s%s%s", figure_amount(progress->done).text, total, progress->unit,
             figure_amount(rate).text, left, before_detail, progress->detail);
}

void monitor_tell(monitor *monitor, const progress *progress) {
    if (!is_heard(monitor))
        return;
    double now = monitor_seconds();
    if (now - monitor->told < monitor->pause)
        return;
    monitor->told = now;
    char line[320];
    describe_progress(line, sizeof line, progress, rate_of(progress, monitor, now));
    send_event(monitor, (slfcheck_event){SLFCHECK_PROGRESS, line, 0, progress->done, progress->total});
}

bool monitor_advance(monitor *monitor, progress *stage, double done) {
    if (monitor != NULL && stage->unit != NULL && is_heard(monitor)) {
        double now = monitor_seconds();
        stage->done = done;
        if (stage->started == 0)
            stage->started = now;
        if (now - stage->started >= monitor->pause)
            monitor_tell(monitor, stage);
    }
    return !monitor_stopped(monitor);
}

void monitor_note(monitor *monitor, const char *text) {
    if (is_heard(monitor))
        send_event(monitor, (slfcheck_event){.kind = SLFCHECK_NOTE, .text = text});
}

void monitor_set_salvage(monitor *monitor, void (*salvage)(void *work), void *work) {
    monitor_lock(monitor);
    monitor->salvage = salvage;
    monitor->work = work;
    monitor_unlock(monitor);
}

typedef struct {
    void (*work)(void *context, int thread);
    void *context;
} shared_work;

static void do_share(void *context) {
    const shared_work *shared = context;
    shared->work(shared->context, omp_get_thread_num());
}

void monitor_share(monitor *monitor, int threads, void (*work)(void *context, int thread), void *context) {
    atomic_bool exhausted = false;
#pragma omp parallel num_threads(threads)
    if (!memory_guard(do_share, &(shared_work){work, context})) {
        exhausted = true;
        monitor->stop = true;
        monitor_unlock(monitor); /* the work may have held the lock when it was abandoned */
    }
    if (exhausted)
        memory_exhausted();
}
