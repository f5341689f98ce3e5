/* A sweep goes in rounds, each the next indices in every cell, shared out among the threads. A round counts
 * only once it is whole, so that the totals always cover one range, the same in all cells. */
#include "base/memory.h"
#include "fuzz/sweep/sweeper.h"
#include "opt/optimum.h"

#include <math.h>
#include <stdlib.h>

enum {
    FIRST_ROUND_JOBS = 4096,
    TASKS_A_THREAD = 48, /* In one round. Small tasks let the threads end together. */
    MOST_GROWTH = 16,    /* From one round to the next. */
};

#define SHORTEST_ROUND_SECONDS 0.1
#define LONGEST_ROUND_SECONDS 1.5
#define SHORTEST_LAST_ROUND_SECONDS 0.02
#define MOST_INDICES 0x1p52

typedef struct {
    size_t cell;
    range range;
} task;

typedef struct {
    sweep *sweep;
    const sweep_options *options;
    sweeper **sweepers;   /* By thread. */
    double jobs_an_index; /* The jobs of one index in all cells together. */

    /* These are about this round. */
    totals *totals; /* By cell. */
    task *tasks;
    size_t task_count, task_capacity;
    atomic_size_t next_task;
} rounds;

/* Rounds a number of indices to at least 1, and down to whole batches if it fills one. */
static uint64_t round_to_batches(double indices) {
    uint64_t count = (uint64_t)fmin(fmax(indices, 1), MOST_INDICES);
    return count < BATCH_INSTANCES ? count : count - count % BATCH_INSTANCES;
}

/* The `count` indices from `from`, or as many as there are before `end`. */
static range next_indices(uint64_t from, uint64_t count, uint64_t end) {
    return (range){from, end - from < count ? end : from + count};
}

static void add_task(rounds *rounds, task added) {
    rounds->tasks =
        memory_reserve(rounds->tasks, &rounds->task_capacity, rounds->task_count + 1, sizeof(task));
    rounds->tasks[rounds->task_count++] = added;
}

/* A task is a small part of a thread's share, but a whole batch unless that is over half the share. */
static void list_tasks(rounds *rounds, range round) {
    double jobs_a_thread = (double)(round.to - round.from) * rounds->jobs_an_index / rounds->options->threads;
    rounds->task_count = 0;
    rounds->next_task = 0;
    for (size_t i = 0; i < rounds->sweep->cell_count; i++) {
        double share = jobs_a_thread / (double)rounds->sweep->cells[i].sampler.jobs; /* In such instances. */
        double fewest = fmin(share / 2, BATCH_INSTANCES);
        uint64_t count = round_to_batches(fmax(share / TASKS_A_THREAD, fewest));
        for (uint64_t from = round.from; from < round.to; from += count)
            add_task(rounds, (task){.cell = i, .range = next_indices(from, count, round.to)});
    }
}

static void do_tasks(void *context, int thread) {
    rounds *rounds = context;
    if (rounds->sweepers[thread] == NULL)
        rounds->sweepers[thread] = sweeper_new(rounds->sweep, rounds->options);
    for (;;) {
        size_t taken = atomic_fetch_add(&rounds->next_task, 1);
        if (taken >= rounds->task_count)
            break;
        task task = rounds->tasks[taken];
        const totals *part =
            sweeper_run(rounds->sweepers[thread], &rounds->sweep->cells[task.cell], task.range);
        monitor_lock(rounds->options->monitor);
        totals_add(&rounds->totals[task.cell], part);
        monitor_unlock(rounds->options->monitor);
    }
    optimum_leave_thread();
}

static void commit_round(rounds *rounds, range round) {
    sweep *sweep = rounds->sweep;
    monitor_lock(rounds->options->monitor);
    for (size_t i = 0; i < sweep->cell_count; i++) {
        totals_add(&sweep->cells[i].totals, &rounds->totals[i]);
        totals_reset(&rounds->totals[i]);
    }
    sweep_add_range(sweep, round);
    monitor_unlock(rounds->options->monitor);
}

static bool has_deadline(const sweep_options *options) { return options->deadline != 0; }

static void describe_worst(progress *progress, const sweep *sweep) {
    double local = 0;
    double flow = 0;
    bool violated = false;
    for (const cell *cell = sweep->cells; cell < sweep->cells + sweep->cell_count; cell++) {
        local = fmax(local, mpq_get_d(cell->totals.worst_local.ratio));
        flow = fmax(flow, mpq_get_d(cell->totals.worst_flow.ratio));
        if (cell->totals.sums.violations > 0)
            violated = true;
    }
    snprintf(progress->detail, sizeof progress->detail, "%sworst local %.4g, flow %.4g",
             violated ? "VIOLATED, " : "", local, flow);
}

static void tell_progress(const rounds *rounds, range wanted, uint64_t reached) {
    const sweep_options *options = rounds->options;
    double cells = (double)rounds->sweep->cell_count;
    progress progress = {.done = (double)(reached - wanted.from) * cells, .unit = "instances"};
    if (!rounds->sweep->endless || !has_deadline(options))
        progress.total = (double)(wanted.to - wanted.from) * cells;
    if (has_deadline(options))
        progress.seconds_left = options->deadline - monitor_seconds();
    describe_worst(&progress, rounds->sweep);
    monitor_tell(options->monitor, &progress);
}

/* Rounds are short at first, for a lively start. Then they grow, since threads wait for each other at each
 * end.
 */
static double seconds_for_round(const sweep_options *options, double started, double now) {
    double seconds = fmin(fmax((now - started) / 2, SHORTEST_ROUND_SECONDS), LONGEST_ROUND_SECONDS);
    if (!has_deadline(options))
        return seconds;
    return fmin(seconds, fmax(options->deadline - now, SHORTEST_LAST_ROUND_SECONDS));
}

/* The indices that should fill `seconds`, when the last round took `took` for `count` of them. */
static double indices_for_round(uint64_t count, double took, double seconds) {
    double indices = (double)count * fmin(seconds / took, MOST_GROWTH);
    /* A whole batch may be much quicker than its instances one by one, so it is tried if it fits in a second.
     */
    bool batch_fits_a_second = took * BATCH_INSTANCES < (double)count;
    if (count < BATCH_INSTANCES && batch_fits_a_second)
        return fmax(indices, BATCH_INSTANCES);
    return indices;
}

/* Returns false, and counts nothing, if it was asked to stop. */
static bool run_round(rounds *rounds, range round) {
    const sweep_options *options = rounds->options;
    list_tasks(rounds, round);
    monitor_share(options->monitor, options->threads, do_tasks, rounds);
    if (monitor_stopped(options->monitor))
        return false;
    commit_round(rounds, round);
    return true;
}

static bool run_rounds(rounds *rounds, range wanted) {
    const sweep_options *options = rounds->options;
    double fewest =
        ceil(options->threads / (double)rounds->sweep->cell_count); /* It gives each thread a task. */
    double indices = FIRST_ROUND_JOBS / rounds->jobs_an_index;
    double started = monitor_seconds();
    double now = started;
    uint64_t from = wanted.from;
    while (from < wanted.to) {
        uint64_t count = round_to_batches(fmax(indices, fewest));
        range round = next_indices(from, count, wanted.to);
        if (!run_round(rounds, round))
            return false;
        double took = monitor_seconds() - now;
        from = round.to;
        tell_progress(rounds, wanted, from);
        if (options->after_round != NULL)
            options->after_round(options->context);
        now = monitor_seconds();
        if (has_deadline(options) && now >= options->deadline)
            break;
        indices = indices_for_round(count, took, seconds_for_round(options, started, now));
    }
    return true;
}

static void rounds_init(rounds *self, sweep *sweep, const sweep_options *options) {
    *self = (rounds){.sweep = sweep, .options = options};
    self->sweepers = memory_new(options->threads, sizeof(sweeper *));
    self->totals = memory_new(sweep->cell_count, sizeof(totals));
    for (size_t i = 0; i < sweep->cell_count; i++) {
        totals_init(&self->totals[i]);
        self->jobs_an_index += (double)sweep->cells[i].sampler.jobs;
    }
}

static void rounds_clear(rounds *self) {
    for (size_t i = 0; i < self->sweep->cell_count; i++)
        totals_clear(&self->totals[i]);
    for (int thread = 0; thread < self->options->threads; thread++)
        if (self->sweepers[thread] != NULL)
            sweeper_free(self->sweepers[thread]);
    free(self->totals);
    free(self->tasks);
    free(self->sweepers);
}

bool sweep_run(sweep *sweep, range wanted, const sweep_options *options) {
    rounds rounds;
    rounds_init(&rounds, sweep, options);
    bool finished = run_rounds(&rounds, wanted);
    rounds_clear(&rounds);
    return finished;
}
