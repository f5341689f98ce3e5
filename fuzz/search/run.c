/* Starts the workers, takes their finds, runs the exact stage in between, and decides when to end. */
#include "fuzz/search/run.h"
#include "base/memory.h"
#include "fuzz/random.h"
#include "fuzz/search/exact_stage.h"

#include <poll.h>

/* The search waits this long at most for a message, before it looks around again. */
enum { POLL_MILLISECONDS = 20 };

/* A timed search gives these parts of its time to the adversary and to the exact steps. A counted one takes
 * an exact step for every so many runs. */
#define ADVERSARY_SHARE (1.0 / 2)
#define STEPS_SHARE (1.0 / 3)
enum { RUNS_A_STEP = 256 };

/* The workers have had a real share of a search once they have checked FEWEST_INSTANCES beyond the starting
 * corpus or, where instances are large, used LEAST_BUSY_SECONDS each. However short its budget, a timed
 * search waits up to 30 s more for that. It counts that time in polls, which stand still while a job is
 * suspended. */
enum { FEWEST_INSTANCES = 200, MOST_OVERDUE_POLLS = 30000 / POLL_MILLISECONDS };
#define LEAST_BUSY_SECONDS 0.5

typedef struct {
    worker *workers;
    struct pollfd *sockets;
    int count, running;
    uint64_t starting_instances; /* that the workers were given, and only check again */
    bool overdue;                /* The time is up. */
    int overdue_polls;           /* that brought no message since then */
    bool ending;                 /* Something has given the search cause to end. */
} worker_pool;

static bool is_timed(const search *self) { return self->plan.runs == 0; }

/* A worker ends itself when it checks a violation. None will see one that is not in the archive. */
static bool is_settled_by_exact_violation(const search *self) {
    return search_is_settled(self) && self->archive->best[NICHE_VIOLATION] == NULL;
}

/* The runs of all workers together; 0 for no limit. If the search is settled before they start, they only
 * check the starting corpus. */
static uint64_t runs_of_workers(const search *self, size_t entries) {
    uint64_t few = (entries + 1) * self->plan.workers;
    if (is_settled_by_exact_violation(self) && (is_timed(self) || self->plan.runs > few))
        return few;
    return self->plan.runs;
}

static worker_orders orders_for(const search *self, int index, uint64_t runs) {
    const search_plan *plan = &self->plan;
    uint32_t words[4];
    random_block(words, plan->seed, index, 0);
    return (worker_orders){
        .program = plan->program,
        .settings = {self->judge.claim, plan->most_jobs, plan->flow_goal, plan->audit},
        .keep_going = plan->keep_going,
        .seed = (words[0] >> 1) | 1, /* libFuzzer reads an int, and takes 0 for none. */
        .runs =
            (runs + plan->workers - 1 - index) / plan->workers, /* The first workers take the remainder. */
    };
}

static void start_workers(search *self, worker_pool *pool) {
    const candidate *corpus[NICHES_KEPT];
    size_t entries = archive_corpus(self->archive, corpus);
    uint64_t runs = runs_of_workers(self, entries);
    for (int i = 0; i < self->plan.workers; i++) {
        worker_orders orders = orders_for(self, i, runs);
        if (runs > 0 && orders.runs == 0) /* There are more workers than runs. */
            return;
        if (!worker_start(&pool->workers[i], &orders, corpus, entries, &self->cause)) {
            self->fault = VERDICT_INCOMPLETE;
            pool->ending = true;
            return;
        }
        pool->count++;
        pool->running++;
        pool->starting_instances += entries;
    }
}

static void keep_smallest_unproved(search *self, const candidate *unproved) {
    if (unproved->jobs == 0)
        return;
    if (self->unproved.jobs == 0 || candidate_compare(unproved, &self->unproved) < 0)
        candidate_copy(&self->unproved, unproved);
}

/* Whether it crashed, other than by a signal that stops the search too. A terminal or a cluster signals the
 * whole group, and the worker may be the first to get it, so this waits a moment. */
static bool was_lost(const search *self, const worker *worker, failure *how) {
    if (!worker_crashed(worker, how))
        return false;
    if (!monitor_stopped(self->plan.monitor))
        poll(NULL, 0, 5 * POLL_MILLISECONDS);
    bool stopped_together = monitor_stopped(self->plan.monitor) && worker_was_stopped(worker);
    return !stopped_together;
}

/* Only the first fault is kept. The worker may have died while it wrote its input, so that is not trusted. */
static void note_fault(search *self, worker_pool *pool, const worker *worker, verdict fault,
                       const char *cause) {
    if (self->fault != VERDICT_HOLDS)
        return;
    pool->ending = true;
    self->fault = fault;
    failure_format(&self->cause, "%s", cause);
    if (worker->channel->current.jobs <= CANDIDATE_MOST_JOBS)
        candidate_copy(&self->faulty, &worker->channel->current);
    candidate_tidy(&self->faulty);
}

static void note_end(search *self, worker_pool *pool, const worker *worker) {
    pool->running--;
    if (is_timed(self))
        pool->ending = true;
    keep_smallest_unproved(self, &worker->channel->unproved);
    failure how;
    if (worker->channel->state == WORKER_MISMATCH) {
        const char *cause = "the reference engine or GLPK disagrees with a worker";
        note_fault(self, pool, worker, VERDICT_MISMATCH, cause);
    } else if (was_lost(self, worker, &how)) {
        failure_prepend(&how, "a worker crashed: ");
        note_fault(self, pool, worker, VERDICT_INCOMPLETE, how.message);
    }
}

static void take_message(search *self, worker_pool *pool, worker *worker) {
    candidate found;
    if (worker_receive(worker, &found))
        search_take(self, &found);
    else if (worker->pid == 0)
        note_end(self, pool, worker);
}

/* Waits briefly, takes one message from each worker that has any, and adds up their tallies anew. */
static void poll_workers(search *self, worker_pool *pool) {
    for (int i = 0; i < pool->count; i++)
        pool->sockets[i] = (struct pollfd){.fd = pool->workers[i].socket, .events = POLLIN};
    int ready = poll(pool->sockets, pool->count, POLL_MILLISECONDS);
    if (ready == 0 && pool->overdue)
        pool->overdue_polls++;
    self->tally = (search_tally){0};
    for (int i = 0; i < pool->count; i++) {
        worker *worker = &pool->workers[i];
        worker_update(worker);
        if (pool->sockets[i].revents != 0)
            take_message(self, pool, worker);
        search_tally_add(&self->tally, &worker->channel->tally);
    }
}

static bool workers_have_had_a_share(const search *self, const worker_pool *pool) {
    if (self->tally.instances >= pool->starting_instances + FEWEST_INSTANCES)
        return true;
    double busy = 0;
    for (int i = 0; i < pool->count; i++)
        busy += pool->workers[i].busy_before;
    return self->tally.instances > (uint64_t)pool->count && busy >= LEAST_BUSY_SECONDS * pool->count;
}

/* `seconds` have passed since the start. */
static bool goes_on(search *self, worker_pool *pool, double seconds) {
    const search_plan *plan = &self->plan;
    self->interrupted = monitor_stopped(plan->monitor);
    if (self->interrupted || pool->ending)
        return false;
    if (plan->watch != NULL && !plan->watch(plan->context, self))
        return false;
    pool->overdue = is_timed(self) && seconds >= plan->seconds;
    if (!pool->overdue)
        return true;
    if (workers_have_had_a_share(self, pool))
        return false;
    self->starved = pool->overdue_polls >= MOST_OVERDUE_POLLS;
    return !self->starved;
}

typedef struct {
    uint64_t count;
    double seconds;
} exact_steps;

/* Takes exact steps until they have had their share of the time so far, but for no longer than a poll. */
static void take_timed_steps(search *self, exact_steps *steps, double started) {
    double began = monitor_seconds();
    double owed = (began - started) * STEPS_SHARE - steps->seconds;
    while (!search_is_settled(self)) {
        double spent = monitor_seconds() - began;
        if (spent >= owed || spent >= POLL_MILLISECONDS / 1000.0)
            break;
        exact_stage_step(self, steps->count, started + self->plan.seconds);
        steps->count++;
    }
    steps->seconds += monitor_seconds() - began;
}

static void watch_workers(search *self, worker_pool *pool, double started) {
    exact_steps steps = {0};
    while (goes_on(self, pool, monitor_seconds() - started) && pool->running > 0) {
        poll_workers(self, pool);
        if (!is_timed(self))
            continue;
        if (is_settled_by_exact_violation(self) && self->tally.instances > 0)
            pool->ending = true;
        if (!pool->overdue)
            take_timed_steps(self, &steps, started);
    }
}

/* All that they sent before they were killed is still taken. */
static void end_workers(search *self, worker_pool *pool) {
    for (int i = 0; i < pool->count; i++)
        worker_kill(&pool->workers[i]);
    while (pool->running > 0)
        poll_workers(self, pool);
    for (int i = 0; i < pool->count; i++)
        worker_clear(&pool->workers[i]);
}

static void take_counted_steps(search *self, worker_pool *pool) {
    for (uint64_t step = 0; step < self->plan.runs / RUNS_A_STEP; step++) {
        if (search_is_settled(self) || !goes_on(self, pool, 0))
            break;
        exact_stage_step(self, step, NO_DEADLINE);
    }
    if (monitor_stopped(self->plan.monitor))
        self->interrupted = true;
}

/* A worker sends each violation that it counts, or a smaller one. So one must have reached the archive. */
static void demand_counted_violation(search *self) {
    if (self->fault != VERDICT_HOLDS || self->tally.violations == 0)
        return;
    if (self->archive->best[NICHE_VIOLATION] == NULL) {
        self->fault = VERDICT_MISMATCH;
        failure_format(&self->cause, "a worker's violation does not stand when it is checked again");
    }
}

void search_run(search *self) {
    double started = monitor_seconds();
    search_try_tails(self);
    exact_stage_start(self, is_timed(self) ? started + self->plan.seconds * ADVERSARY_SHARE : NO_DEADLINE);

    owned worker *workers = memory_new(self->plan.workers, sizeof *workers);
    owned struct pollfd *sockets = memory_new(self->plan.workers, sizeof *sockets);
    worker_pool pool = {.workers = workers, .sockets = sockets};
    start_workers(self, &pool);
    watch_workers(self, &pool, started);
    end_workers(self, &pool);
    if (!is_timed(self))
        take_counted_steps(self, &pool);
    demand_counted_violation(self);
}
