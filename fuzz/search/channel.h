/* What passes between a search and one worker, a process of the libFuzzer target.
 *
 * The claim and the search's settings go by the variables of fuzz/search/worker_settings.h. SLFCHECK_CHANNEL
 * adds two open files: a `channel` to map, and a socket of which each message is one candidate. The search
 * sends the starting corpus and closes its side; the worker sends each candidate that wins a kept niche,
 * before it counts it. So a worker may be killed at any moment, and writes no file. */
#pragma once
#include "fuzz/search/candidate.h"
#include "verify/audit/audit.h"

typedef struct {
    uint64_t instances, jobs, events, cross_checked, violations; /* checked exactly */
    uint64_t estimates;                                          /* runs of the estimate */
    audit_tally audit;
} search_tally;

typedef enum { WORKER_RUNNING, WORKER_FINISHED, WORKER_MISMATCH } worker_state;

typedef struct {
    uint64_t version;
    uint64_t runs; /* 0 for no limit */
    bool keep_going;

    /* The worker writes these. Until it has ended they serve only to show progress. */
    worker_state state;
    search_tally tally;
    candidate current;  /* the one being checked */
    candidate unproved; /* the first on which a lemma failed; no jobs while there is none */
} channel;

/* The size is part of the version, so that a worker of another build is most likely refused. */
enum { CHANNEL_VERSION = (1 << 24) | sizeof(channel) };
