/* What each engine earns: the time that the next best would take on the same work, over its own. */
#include "base/memory.h"
#include "fuzz/family/family.h"
#include "sim/approximate.h"
#include "sim/checker.h"
#include "sim/watch.h"
#include "verify/claim.h"

#define AMOUNT_BITS 64
#include "sim/ranker.h"
#include "sim/srpt.h"

#include <stdlib.h>
#include <time.h>

enum { ROUNDS = 5 };

/* Twice SLF's ranks give SLF's schedule, but only the ranker takes them. */
#define SLF_FOR_THE_RANKER "unknown = 2*eps/(1-eps)*elapsed; known = 2*remaining"

/* Instances that are drawn beforehand, so that only the engines are timed. */
typedef struct {
    claim claim, ranker_claim;
    size_t count, jobs;
    instance *instances;
    instance_batch *batches; /* The same instances, where the checker takes batches. Otherwise it is NULL. */
} workload;

typedef void contender(const workload *work);

typedef struct {
    const char *engine, *rival;
    contender *run_engine, *run_rival;
    const char *policy, *eps;
    family family;
    unsigned load_percent;
    size_t jobs, count;
} comparison;

static void check_each(const workload *work, const claim *claim, int narrowest) {
    checker *checker = checker_new(claim);
    checker_set_narrowest(checker, narrowest);
    SCOPED(outcome, outcome);
    for (size_t i = 0; i < work->count; i++)
        checker_run(checker, &outcome, &work->instances[i]);
    checker_free(checker);
}

static void by_checker(const workload *work) { check_each(work, &work->claim, WIDTH_64); }
static void on_128_bits(const workload *work) { check_each(work, &work->claim, WIDTH_128); }
static void on_gmp(const workload *work) { check_each(work, &work->claim, WIDTH_GMP); }
static void slf_by_ranker(const workload *work) { check_each(work, &work->ranker_claim, WIDTH_64); }

static void in_batches(const workload *work) {
    checker *checker = checker_new(&work->claim);
    SCOPED(outcome, outcome);
    batch_outcomes outcomes = {0};
    for (size_t i = 0; i < work->count; i++) {
        int place = (int)(i % BATCH_INSTANCES);
        if (place == 0 && work->batches != NULL)
            checker_run_batch(checker, &outcomes, &work->batches[i / BATCH_INSTANCES]);
        if (!batch_finished(&outcomes, place))
            checker_run(checker, &outcome, &work->instances[i]);
    }
    checker_free(checker);
}

static void by_reference(const workload *work) {
    SCOPED(outcome, outcome);
    for (size_t i = 0; i < work->count; i++)
        outcome_of_reference(&outcome, &work->claim, &work->instances[i]);
}

static void in_doubles(const workload *work) {
    approximator *approximator = approximator_new(&work->claim.policy, work->jobs);
    owned double *alg = memory_new(work->jobs, sizeof *alg);
    owned double *opt = memory_new(work->jobs, sizeof *opt);
    approximate_schedules schedules = {.alg = alg, .opt = opt};
    for (size_t i = 0; i < work->count; i++)
        approximator_run(approximator, &schedules, &work->instances[i], work->jobs);
    approximator_free(approximator);
}

/* Makes SRPT's schedule alone. The workload's policy is SRPT, which needs no finer clock than ticks. */
static void schedule_srpt(const workload *work, bool by_ranker) {
    resolution resolution;
    resolution_init(&resolution, &work->claim.policy);
    ranker ranker;
    ranker_init(&ranker, work->jobs, &resolution);
    srpt srpt;
    srpt_init(&srpt, work->jobs);
    completions done;
    completions_init(&done, work->jobs);
    arrivals arrivals = {.count = (uint32_t)work->jobs, .scale = 1, .release = amounts_new(work->jobs + 1)};
    arrivals.release[work->jobs] = INT64_MAX;
    for (size_t i = 0; i < work->count; i++) {
        arrivals.instance = &work->instances[i];
        arrivals_read_releases(&arrivals);
        if (by_ranker)
            ranker_run(&ranker, &done, &arrivals, NULL);
        else
            srpt_run(&srpt, &done, &arrivals);
        assert(done.count == work->jobs);
    }
    free(arrivals.release);
    completions_clear(&done, work->jobs);
    srpt_clear(&srpt);
    ranker_clear(&ranker);
    resolution_clear(&resolution);
}

static void srpt_alone(const workload *work) { schedule_srpt(work, false); }
static void srpt_by_ranker(const workload *work) { schedule_srpt(work, true); }

static bool ignore_step(void *context, const engine *engine, mpq_srcptr end) {
    (void)context;
    (void)engine;
    (void)end;
    return true;
}

/* Reaches the step at the last release, as a picture of that moment must. */
static void reach_last_release(const workload *work, bool skips) {
    SCOPED(mpq_t, last);
    for (size_t i = 0; i < work->count; i++) {
        instance_release(last, &work->instances[i], work->jobs - 1);
        watch_steps(&work->claim.policy, &work->instances[i], skips ? last : NULL, last, ignore_step, NULL);
    }
}

static void by_skipping(const workload *work) { reach_last_release(work, true); }
static void by_stepping(const workload *work) { reach_last_release(work, false); }

static const comparison comparisons[] = {
    {"Lanes", "kernel", in_batches, by_checker, "slf", "1/2", POISSON, 90, 32, 40000},
    {"Lanes", "kernel", in_batches, by_checker, "slf", "2/5", POISSON, 90, 1000, 1280},
    {"Kernel", "ranker", by_checker, slf_by_ranker, "slf", "1/2", POISSON, 90, 32, 20000},
    {"Kernel", "ranker", by_checker, slf_by_ranker, "slf", "2/5", POISSON, 90, 1000, 640},
    {"Kernel", "ranker", by_checker, slf_by_ranker, "slf", "99/100", POISSON, 90, 32, 20000},
    {"Kernel", "ranker", by_checker, slf_by_ranker, "slf", "1/2", NESTED, 90, 1000, 640},
    {"Kernel", "ranker", by_checker, slf_by_ranker, "slf", "1/2", POISSON, 120, 1000000, 1},
    {"SRPT", "ranker", srpt_alone, srpt_by_ranker, "srpt", "1", POISSON, 90, 1000, 1280},
    {"SRPT", "ranker", srpt_alone, srpt_by_ranker, "srpt", "1", POISSON, 120, 1000000, 1},
    {"Ranker", "reference", by_checker, by_reference, "setf", "1/2", POISSON, 90, 32, 1000},
    {"Ranker", "reference", by_checker, by_reference, "setf", "1/2", POISSON, 150, 1000, 2},
    {"64 bits", "128 bits", by_checker, on_128_bits, "slf", "1/2", POISSON, 90, 1000, 640},
    {"128 bits", "GMP", on_128_bits, on_gmp, "slf", "99/100", POISSON, 90, 1000, 160},
    {"Doubles", "exact", in_doubles, by_checker, "slf", "2/5", POISSON, 90, 12, 40000},
    {"Doubles", "exact", in_doubles, by_checker, "ps", "1/2", POISSON, 150, 100, 400},
    {"Skipping", "steps", by_skipping, by_stepping, "slf", "1/2", POISSON, 150, 8000, 1},
};

static void parse_or_exit(claim *claim, const char *policy, const char *eps) {
    failure failure;
    claim_init(claim);
    if (claim_parse(claim, &(claim_text){.eps = eps, .policy = policy, .bound = "none"}, &failure))
        return;
    fprintf(stderr, "%s\n", failure.message);
    exit(EXIT_FAILURE);
}

static size_t batch_count(const workload *work) {
    return (work->count + BATCH_INSTANCES - 1) / BATCH_INSTANCES;
}

static void draw_batches(workload *work, const sampler *sampler) {
    SCOPED(instance, scratch);
    work->batches = memory_new(batch_count(work), sizeof *work->batches);
    for (size_t i = 0; i < batch_count(work); i++) {
        instance_batch *batch = &work->batches[i];
        batch->gap = memory_new(work->jobs + 1, sizeof *batch->gap);
        batch->size = memory_new(work->jobs + 1, sizeof *batch->size);
        sampler_draw_batch(sampler, batch, i * BATCH_INSTANCES, &scratch);
    }
}

static void workload_init(workload *self, const comparison *row) {
    *self = (workload){.count = row->count, .jobs = row->jobs};
    parse_or_exit(&self->claim, row->policy, row->eps);
    parse_or_exit(&self->ranker_claim, SLF_FOR_THE_RANKER, row->eps);
    SCOPED(mpq_t, load);
    mpq_set_ui(load, row->load_percent, 100);
    mpq_canonicalize(load);
    sampler sampler;
    sampler_init(&sampler, row->family, row->jobs, self->claim.policy.eps, load, 1);
    self->instances = memory_new(self->count, sizeof *self->instances);
    for (size_t i = 0; i < self->count; i++) {
        instance_init(&self->instances[i]);
        sampler_draw(&sampler, &self->instances[i], i);
    }
    checker *checker = checker_new(&self->claim);
    if (row->run_engine == in_batches && checker_takes_batches(checker))
        draw_batches(self, &sampler);
    checker_free(checker);
}

static void workload_clear(workload *self) {
    for (size_t i = 0; self->batches != NULL && i < batch_count(self); i++) {
        free(self->batches[i].gap);
        free(self->batches[i].size);
    }
    for (size_t i = 0; i < self->count; i++)
        instance_clear(&self->instances[i]);
    free(self->batches);
    free(self->instances);
    claim_clear(&self->claim);
    claim_clear(&self->ranker_claim);
}

static double processor_time(contender *run, const workload *work) {
    clock_t started = clock();
    run(work);
    return (double)(clock() - started);
}

static int compare_ratios(const void *left, const void *right) {
    double a = *(const double *)left;
    double b = *(const double *)right;
    if (a == b)
        return 0;
    return a < b ? -1 : 1;
}

static void print_row(const comparison *row) {
    workload work;
    workload_init(&work, row);
    double ratios[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
        double own = processor_time(row->run_engine, &work);
        ratios[round] = processor_time(row->run_rival, &work) / own;
    }
    qsort(ratios, ROUNDS, sizeof *ratios, compare_ratios);
    printf("| %s, against %s | `%s`, ε = %s, `%s`, load %.1f, %zu jobs | %.2f | %.2f to %.2f |\n",
           row->engine, row->rival, row->policy, row->eps, family_name(row->family),
           row->load_percent / 100.0, row->jobs, ratios[ROUNDS / 2], ratios[0], ratios[ROUNDS - 1]);
    workload_clear(&work);
}

int main(void) {
    puts("| Times as fast | Work | Median | Range |\n|---|---|---|---|");
    for (size_t i = 0; i < COUNT(comparisons); i++)
        print_row(&comparisons[i]);
    return EXIT_SUCCESS;
}
