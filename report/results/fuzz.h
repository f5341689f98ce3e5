/* The result of `fuzz`, with one cell for each epsilon. */
#pragma once
#include "report/results/sweep.h"

typedef struct {
    local_figures local;
    instance *instance;
} local_witness;

typedef struct {
    flow_figures flow;
    instance *instance;
} flow_witness;

/* The worst flow ratio with about this many jobs. */
typedef struct {
    uint64_t jobs;
    flow_witness witness;
} witness_by_jobs;

typedef struct {
    rational *eps;
    local_figures local;
    flow_figures flow;
    instance *instance;
} corpus_entry;

/* How much a search tried. That is its author's statement, which no replay can check. */
typedef struct {
    uint64_t instances, events, cross_checked, violations, estimates;
} search_counts;

typedef struct {
    claim *claim;
    char *family;  /* always "fuzz" */
    uint64_t jobs; /* the most in an instance */
    bool local_breakable;
    search_counts counts;
    bool starved; /* the workers got too little of the processor */
    local_witness worst_local;
    flow_witness worst_flow;
    LIST(witness_by_jobs) flow_by_jobs;
    reported_counterexample *counterexample; /* only if no entry of the corpus shows it */
    conclusion conclusion;
    bool vacuous; /* no policy could break the claim with so few jobs */
} fuzz_cell;

typedef struct {
    rational *eps;
    char *cause;
    instance *instance; /* that the worker had at the time, or NULL */
} worker_crash;

typedef LIST(instance *) instance_list;
typedef LIST(instance_list) instances_by_cell;

typedef struct {
    settings settings;
    instances_by_cell *starting_corpus; /* NULL unless the search counts runs, and so repeats */
} fuzz_config;

typedef struct {
    bool complete;
    fuzz_config config;
    index_ranges ranges; /* always empty */
    uint64_t jobs;
    search_counts counts;
    bool audited;
    audit_tally audit;
    reported_lemma *failed_lemma;
    LIST(fuzz_cell) cells;
    bool vacuous; /* as each of its cells is */
    LIST(corpus_entry) corpus;
    LIST(worker_crash) crashes;
    reported_findings findings;
    uint64_t digest;
} fuzz_result;

extern const shape local_witness_shape, flow_witness_shape, witness_by_jobs_shape, corpus_entry_shape,
    worker_crash_shape, fuzz_shape;

/* Each copies the jobs, whose outcome is given. */
local_witness local_witness_of(const instance *jobs, const outcome *outcome);
flow_witness flow_witness_of(const instance *jobs, const outcome *outcome);
witness_by_jobs witness_by_jobs_of(const instance *jobs, const outcome *outcome);
corpus_entry corpus_entry_of(const instance *jobs, const outcome *outcome, const claim *claim);

size_t fuzz_vacuous_cells(const fuzz_result *self);
