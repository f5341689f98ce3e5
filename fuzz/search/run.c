#include "fuzz/search/run.h"
#include "base/memory.h"
#include "fuzz/random.h"
#include "fuzz/search/exact_stage.h"

#include <poll.h>
#include <stdlib.h>

enum { TICK_MILLISECONDS = 20 };

/* The exact stage's part of a budget: of the time, for the adversary and then for the steps; or of the runs.
 */
#define ADVERSARY_SHARE (1.0 / 2)
#define STEPS_SHARE (1.0 / 3)
enum { RUNS_A_STEP = 256 };

/* A real share of a search is this many instances beyond the starting corpus; or, where they are large, this
 * much processor time. However short its budget, a timed search waits some more ticks for that. Ticks stand
 * still while a job is suspended. */
enum { FEWEST_INSTANCES = 200, MOST_EXTRA_TICKS = 30000 / TICK_MILLISECONDS };
#define LEAST_BUSY_SECONDS 0.5

typedef struct {
    worker *workers;
    struct pollfd *sockets;
    int count, running;
    uint64_t starting; /* instances that the workers only take up */
    int extra_ticks;
    bool overdue;
    bool ending; /* some worker has given the search cause to end */
} crew;

static bool is_settled(const search *self) { return !self->plan.keep_going && search_has_fallen(self); }

/* Where the claim fell before they start, the workers only take up what was found. */
static void start_workers(search *self, crew *crew) {
    const search_plan *plan = &self->plan;
    const candidate *corpus[NICHES_KEPT];
    size_t entries = archive_corpus(self->archive, corpus);
    uint64_t runs = plan->runs, few = (entries + 1) * plan->workers;
    if (is_settled(self) && !self->archive->best[NICHE_BREACH] && (!runs || runs > few))
        runs = few;
    for (int i = 0; i < plan->workers && (!runs || (uint64_t)i < runs); i++) {
        uint32_t words[4];
        random_block(words, plan->seed, i, 0);
        worker_orders orders = {.program = plan->program,
                                .claim = self->judge.claim,
                                .most_jobs = plan->most_jobs,
                                .flow_goal = plan->flow_goal,
                                .keep_going = plan->keep_going,
                                .audit = plan->audit,
                                .seed = words[0] >> 1 | 1,
                                .runs = (runs + plan->workers - 1 - i) / plan->workers};
        if (!worker_start(&crew->workers[i], &orders, corpus, entries, &self->cause)) {
            self->fault = VERDICT_INCOMPLETE;
            crew->ending = true;
            return;
        }
        crew->count = ++crew->running, crew->starting += entries;
    }
}

static void note_end(search *self, crew *crew, const worker *worker) {
    crew->running--;
    crew->ending |= !self->plan.runs;
    const candidate *unproved = &worker->channel->unproved;
    if (unproved->jobs && (!self->unproved.jobs || candidate_compare(unproved, &self->unproved) < 0))
        candidate_copy(&self->unproved, unproved);
    failure how;
    bool crashed = worker_crashed(worker, &how), mismatch = worker->channel->state == WORKER_MISMATCH;
    /* A terminal or a cluster signals the whole group, and the worker may be the first to get it. */
    if (crashed && !monitor_stopped(self->plan.monitor))
        poll(NULL, 0, 5 * TICK_MILLISECONDS);
    if (self->fault ||
        !(mismatch || (crashed && !(monitor_stopped(self->plan.monitor) && worker_was_stopped(worker)))))
        return;
    crew->ending = true;
    self->fault = mismatch ? VERDICT_MISMATCH : VERDICT_INCOMPLETE;
    if (mismatch)
        failure_format(&self->cause, "the reference engine or GLPK disagrees with a worker");
    else
        failure_format(&self->cause, "a worker crashed: %s", how.message);
    if (worker->channel->current.jobs <= CANDIDATE_MOST_JOBS)
        candidate_copy(&self->faulty, &worker->channel->current);
    candidate_tidy(&self->faulty);
}

/* Waits for one tick at most, and takes one message from each worker that has any. */
static void hear(search *self, crew *crew) {
    for (int i = 0; i < crew->count; i++)
        crew->sockets[i] = (struct pollfd){.fd = crew->workers[i].socket, .events = POLLIN};
    crew->extra_ticks += !poll(crew->sockets, crew->count, TICK_MILLISECONDS) && crew->overdue;
    self->tally = (search_tally){0};
    for (int i = 0; i < crew->count; i++) {
        worker *worker = &crew->workers[i];
        candidate found;
        worker_look(worker);
        if (crew->sockets[i].revents && worker_receive(worker, &found))
            search_take(self, &found);
        else if (crew->sockets[i].revents && !worker->pid)
            note_end(self, crew, worker);
        search_tally_add(&self->tally, &worker->channel->tally);
    }
}

static bool has_had_a_share(const search *self, const crew *crew) {
    double busy = 0;
    for (int i = 0; i < crew->count; i++)
        busy += crew->workers[i].busy_before;
    return self->tally.instances >= crew->starting + FEWEST_INSTANCES ||
           (self->tally.instances > (uint64_t)crew->count && busy >= LEAST_BUSY_SECONDS * crew->count);
}

static bool goes_on(search *self, crew *crew, double seconds) {
    const search_plan *plan = &self->plan;
    self->interrupted = monitor_stopped(self->plan.monitor);
    if (self->interrupted || crew->ending || (plan->watch && !plan->watch(plan->context, self)))
        return false;
    crew->overdue = !plan->runs && seconds >= plan->seconds;
    if (!crew->overdue || has_had_a_share(self, crew))
        return !crew->overdue;
    self->starved = crew->extra_ticks >= MOST_EXTRA_TICKS;
    return !self->starved;
}

static void work_beside(search *self, crew *crew, double started) {
    double stepping = 0;
    for (uint64_t step = 0; goes_on(self, crew, monitor_seconds() - started) && crew->running;) {
        hear(self, crew);
        double now = monitor_seconds();
        if (self->plan.runs)
            continue;
        crew->ending |= is_settled(self) && self->tally.instances && !self->archive->best[NICHE_BREACH];
        while (!is_settled(self) && !crew->overdue &&
               stepping + monitor_seconds() - now < (now - started) * STEPS_SHARE &&
               monitor_seconds() - now < TICK_MILLISECONDS / 1000.0)
            exact_stage_step(self, step++, started + self->plan.seconds);
        stepping += monitor_seconds() - now;
    }
}

void search_run(search *self) {
    double started = monitor_seconds();
    search_try_tails(self);
    exact_stage_start(self, self->plan.runs ? 0 : started + self->plan.seconds * ADVERSARY_SHARE);
    crew crew = {.workers = memory_new(self->plan.workers, sizeof(worker)),
                 .sockets = memory_new(self->plan.workers, sizeof(struct pollfd))};
    start_workers(self, &crew);
    work_beside(self, &crew, started);
    for (int i = 0; i < crew.count; i++)
        worker_kill(&crew.workers[i]);
    while (crew.running)
        hear(self, &crew);
    for (int i = 0; i < crew.count; i++)
        worker_clear(&crew.workers[i]);
    for (uint64_t step = 0;
         step < self->plan.runs / RUNS_A_STEP && !is_settled(self) && goes_on(self, &crew, 0);)
        exact_stage_step(self, step++, 0);
    self->interrupted |= self->plan.runs && monitor_stopped(self->plan.monitor);
    free(crew.workers);
    free(crew.sockets);
    if (!self->fault && self->tally.violations && !self->archive->best[NICHE_BREACH]) {
        self->fault = VERDICT_MISMATCH;
        failure_format(&self->cause, "a worker's violation does not stand when it is checked again");
    }
}
