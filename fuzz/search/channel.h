/* What passes between a search and one worker, a process of the libFuzzer target.
 *
 * The claim and the search's settings go by the variables that a user of the target sets. SLFCHECK_CHANNEL
 * adds two open files: a `channel` to map, and a socket of which each message is one candidate. The search
 * sends the starting corpus and closes its side; the worker sends each candidate that wins a kept niche,
 * before it counts it. So a worker may be killed at any moment, and writes no file. */
#pragma once
#include "fuzz/search/candidate.h"
#include "verify/audit/audit.h"

typedef struct {
    uint64_t instances, jobs, events, cross_checked, violations; /* checked exactly */
    uint64_t estimates;                                          /* runs in doubles */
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
    candidate current;
    candidate unproved; /* the first on which a lemma failed; no jobs while there is none */
} channel;

/* Of each variable, before a key in capitals. */
#define CHANNEL_PREFIX "SLFCHECK_"

enum { CHANNEL_VERSION = 1 << 24 | sizeof(channel) };

/* max(16, 4k), up to the most that a candidate holds; 32 at eps = 0, where there is no k. */
static inline size_t channel_usual_jobs(const claim *claim) {
    if (!mpq_sgn(claim->policy.eps))
        return 32;
    SCOPED(mpq_t, k);
    claim_theorem_bound(k, claim->policy.eps);
    size_t jobs =
        mpq_cmp_ui(k, CANDIDATE_MOST_JOBS / 4, 1) > 0 ? CANDIDATE_MOST_JOBS : 4 * mpz_get_ui(mpq_numref(k));
    return jobs > 16 ? jobs : 16;
}
