/* Chooses what to check next: a mutation of a known candidate, or the state of an annealing run.
 * It sees only scores, and knows no policy or claim by name. */
#pragma once
#include "fuzz/search/anneal.h"
#include "fuzz/search/judge.h"

typedef struct {
    const judge *judge;
    const archive *archive;
    bool flow_goal;    /* It climbs the flow ratio alone. */
    bool seeks_crowds; /* It has no violation to aim at, or a tail will turn a crowd into a flow ratio. */
    uint32_t most_opt; /* the most jobs that OPT can hold at a local violation; may be 0 */
    rng rng;
    mutator mutator;
    annealer annealer;
    uint64_t proposals, annealing_runs; /* so far */
    candidate other;                    /* the second parent of a splice */
} strategy;

/* The caller keeps `archive` up to date. */
void strategy_init(strategy *self, const judge *judge, const archive *archive, size_t most_jobs,
                   bool flow_goal, uint64_t seed);

/* `candidate` is libFuzzer's choice from its corpus, or has no jobs. It becomes the next to check. */
void strategy_propose(strategy *self, candidate *candidate);

/* The same, by splicing in `other`. */
void strategy_cross(strategy *self, candidate *candidate, const struct candidate *other);
